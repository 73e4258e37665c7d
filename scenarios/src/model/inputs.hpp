#pragma once

#include <map>
#include <set>
#include <utility>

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

// "crc32:0a1b2c3d bytes:120"
std::string checksum_of(const std::string& bytes);

// Where a scenario's files are.
struct InputPlaces {
  std::filesystem::path folder;                                   // what paths are relative to
  std::multimap<std::string, std::filesystem::path> copies = {};  // read instead of the files of these names
  // Values by round that stand in for the columns of these names, in whichever file.
  std::map<std::string, std::shared_ptr<const GridValues>> columns = {};
};

// Finds a scenario's files, and keeps what was read from them for all its cases. Not thread-safe.
class Inputs {
 public:
  explicit Inputs(InputPlaces places) : places_(std::move(places)) {}

  // The files under the key `file`, with the settings beside it. `scenario` gives the default time zone.
  std::vector<DataFile> open(const Value& settings, const Value& scenario);
  // Null unless the series' column is held in memory.
  [[nodiscard]] std::shared_ptr<const GridValues> column_in_memory(const Value& settings) const {
    const auto found = places_.columns.find(settings.text_or("column", ""));
    return found == places_.columns.end() ? nullptr : found->second;
  }
  std::filesystem::path earlier_log(const Value& name) { return locate(name, true).front(); }

  template <class Result, class Load>
  std::shared_ptr<const Result> cached(const std::string& key, Load load) {
    Cached& entry = cache_[typeid(Result).name() + key];
    if (entry.result) {
      notices_.insert(notices_.end(), entry.notices.begin(), entry.notices.end());
    } else {
      const auto earlier = std::ssize(notices_);
      entry.result = std::make_shared<const Result>(load());
      entry.notices.assign(notices_.begin() + earlier, notices_.end());
    }
    return std::static_pointer_cast<const Result>(entry.result);
  }

  // Before the run, and as a notice of the case that is being built.
  void warn(const Location& where, const std::string& message, Notice::Kind kind = Notice::Kind::assumed);
  void warn_unread(const Location& where, const std::string& message) { warn(where, message, Notice::Kind::unread); }
  // Only as a notice.
  void note(Notice notice) { notices_.push_back(std::move(notice)); }
  std::vector<Notice> take_notices() { return std::exchange(notices_, {}); }

  // Records the time that a file covers.
  void covers(const std::string& file, Instant from, Instant to);
  // By the file's name, without its folder.
  [[nodiscard]] const std::map<std::string, std::pair<Instant, Instant>>& spans() const { return spans_; }

  [[nodiscard]] const std::filesystem::path& folder() const { return places_.folder; }
  [[nodiscard]] const std::vector<InputFile>& files() const { return files_; }
  [[nodiscard]] const std::set<std::string>& warnings() const { return warnings_; }

 private:
  struct Cached {
    std::shared_ptr<const void> result;
    std::vector<Notice> notices;
  };

  std::vector<std::filesystem::path> locate(const Value& name, bool is_log);

  InputPlaces places_;
  std::vector<InputFile> files_;
  std::set<std::string> warnings_;
  std::vector<Notice> notices_;
  std::map<std::string, std::pair<Instant, Instant>> spans_;
  std::map<std::string, Cached> cache_;
};

}  // namespace brpsim
