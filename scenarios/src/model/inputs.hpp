#pragma once

#include <map>
#include <set>

#include "engine/parameters/value.hpp"
#include "scenarios/src/data/data_file.hpp"
#include "scenarios/src/model/model.hpp"

namespace brpsim {

struct InputFile {
  std::string name;  // as the scenario gives it
  std::filesystem::path path;
  std::string checksum;
  bool is_log = false;
  std::shared_ptr<const std::string> bytes;  // as they were read, unless it is a log
};

// Where a scenario's files are.
struct InputPlaces {
  std::filesystem::path folder;                                   // what paths are relative to
  std::multimap<std::string, std::filesystem::path> copies = {};  // read instead of the files of these names
};

// Finds a scenario's files, and keeps what was read from them for all its cases. Not thread-safe.
class Inputs {
 public:
  explicit Inputs(InputPlaces places) : places_(std::move(places)) {}

  // The files under the key `file`, with the settings beside it. `scenario` gives the default time zone.
  std::vector<DataFile> open(const Value& settings, const Value& scenario);
  std::filesystem::path earlier_log(const Value& name) { return locate(name, true).front(); }

  template <class Result, class Load>
  std::shared_ptr<const Result> cached(const std::string& key, Load load) {
    std::shared_ptr<const void>& entry = cache_[typeid(Result).name() + key];
    if (!entry) entry = std::make_shared<const Result>(load());
    return std::static_pointer_cast<const Result>(entry);
  }

  void warn(const Location& where, const std::string& message);

  [[nodiscard]] const std::filesystem::path& folder() const { return places_.folder; }
  [[nodiscard]] const std::vector<InputFile>& files() const { return files_; }
  [[nodiscard]] const std::set<std::string>& warnings() const { return warnings_; }

 private:
  std::vector<std::filesystem::path> locate(const Value& name, bool is_log);

  InputPlaces places_;
  std::vector<InputFile> files_;
  std::set<std::string> warnings_;
  std::map<std::string, std::shared_ptr<const void>> cache_;
};

}  // namespace brpsim
