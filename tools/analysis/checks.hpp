// The reasons to doubt a case's result. Every case has the same list, wherever it is shown.
#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "engine/parameters/value.hpp"

namespace brpsim {

enum class CheckKind : std::uint8_t {
  settled,
  equilibrium,
  edge,
  swings,
  ladder,
  ranking,
  unread,
  identical,
  assumptions
};

struct CheckName {
  const char* key;
  const char* question;
  const char* when_passed;
};
// In the order of CheckKind.
const std::array<CheckName, 9>& check_names();

struct Check {
  enum class Status : std::uint8_t { not_checked, ok, warning };

  Status status = Status::not_checked;
  std::string message = {};  // what it means, with no capital and no full stop; empty for a plain pass
  std::string fix = {};

  static Check passed(std::string message = {}) { return {Status::ok, std::move(message)}; }
  static Check raised(std::string message, std::string fix) {
    return {Status::warning, std::move(message), std::move(fix)};
  }
  static Check skipped(std::string why, std::string fix) {
    return {Status::not_checked, std::move(why), std::move(fix)};
  }
  [[nodiscard]] bool is_raised() const { return status == Status::warning; }
  bool operator==(const Check&) const = default;
};

class CheckList {
 public:
  const Check& operator[](CheckKind kind) const;
  void set(CheckKind kind, Check check);

  // Whether the case's figures tell more about its learners than about its design.
  [[nodiscard]] bool casts_doubt() const;

  [[nodiscard]] Value as_json() const;
  static CheckList from_json(const std::string& text);

 private:
  std::array<std::shared_ptr<const Check>, 9> checks_;  // null until set
};

std::vector<CheckKind> all_check_kinds();
const CheckName& name_of(CheckKind kind);

}  // namespace brpsim
