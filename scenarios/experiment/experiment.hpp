#pragma once

#include <mutex>

#include "scenarios/model/inputs.hpp"

namespace brpsim {

struct CaseInfo {
  std::string name;
  std::string design;
};

// A checked scenario as a plan of cases. Making one builds every case once, so that nothing is found wrong midway.
class Experiment {
 public:
  // Data files are relative to `folder`.
  Experiment(const Value& scenario, const std::filesystem::path& folder);
  // With "KEY=VALUE" overrides applied.
  static Experiment from_file(const std::filesystem::path& path, const std::vector<std::string>& overrides = {});

  [[nodiscard]] const Value& settings() const { return settings_; }
  [[nodiscard]] std::string name() const { return settings_.text_or("name", "scenario"); }
  [[nodiscard]] const std::vector<CaseInfo>& cases() const { return cases_; }
  [[nodiscard]] const Inputs& inputs() const { return inputs_; }
  [[nodiscard]] std::string resolved_yaml() const;

  // Built on demand, so that memory does not grow with the number of cases. Safe from any thread.
  [[nodiscard]] Model model(std::size_t case_index) const;

 private:
  Value settings_;
  std::vector<CaseInfo> cases_;
  mutable Inputs inputs_;
  mutable std::mutex inputs_mutex_;
};

}  // namespace brpsim
