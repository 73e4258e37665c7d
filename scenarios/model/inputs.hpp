#pragma once

#include <map>
#include <set>

#include "engine/parameters/value.hpp"
#include "scenarios/data/data_file.hpp"
#include "scenarios/model/model.hpp"

namespace brpsim {

struct InputFile {
  std::string name;  // as the scenario gives it
  std::filesystem::path path;
  std::string checksum;
};

// Reads a scenario's data files, each once however many cases use it. Not thread-safe.
class Inputs {
 public:
  explicit Inputs(std::filesystem::path folder) : folder_(std::move(folder)) {}

  // `settings` holds the file's keys, and `scenario` gives the default time zone.
  std::shared_ptr<const GridValues> series(const Value& settings, const Value& scenario, const TimeGrid& grid);
  const Bids& ladder(const Value& settings, const Value& scenario);
  const std::vector<Bid>& ladder_side(const Value& settings, const Value& scenario, Direction direction);

  void warn(const Location& where, const std::string& message);

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] const std::vector<InputFile>& files() const { return files_; }
  [[nodiscard]] const std::set<std::string>& warnings() const { return warnings_; }

 private:
  DataFile open(const Value& settings, const Value& scenario);

  std::filesystem::path folder_;
  std::vector<InputFile> files_;
  std::set<std::string> warnings_;
  std::map<std::string, std::shared_ptr<const GridValues>> series_;
  std::map<std::string, Bids> ladders_;
  std::map<std::string, std::vector<Bid>> sides_;
};

}  // namespace brpsim
