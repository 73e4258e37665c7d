// What Python can ask for, in plain types.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace brpsim {

struct Model;

struct ScenarioSource {
  std::string path;                 // of the file, or with `text` the folder that its paths are relative to
  std::optional<std::string> text;  // YAML
  std::vector<std::string> overrides;
};

// Called several times a second with the share that is done. It throws to stop the work.
using ProgressCall = std::function<void(double)>;

// Returns the warnings. With 0 threads, every core is used.
std::vector<std::string> run_to_log(const ScenarioSource& source, const std::string& log, bool force,
                                    std::size_t threads, const ProgressCall& progress);
// Refuses a file that is not a whole, finished log.
std::vector<std::string> cases_in_log(const std::string& log);
// A result as "json", "text", "details", "html", "markdown" and "latex".
using Forms = std::map<std::string, std::string>;
Forms comparison_forms(const std::vector<std::string>& logs, const std::string& baseline,
                       const std::vector<std::string>& metrics, std::optional<std::int64_t> first_round,
                       std::optional<std::int64_t> end_round);
Forms audit_forms(const std::string& log, const std::vector<std::string>& cases, std::size_t threads,
                  const ProgressCall& progress);
// Without a name, the first case. Adds to `warnings`.
Model model_of_case(const ScenarioSource& source, const std::string& name, std::vector<std::string>& warnings);

}  // namespace brpsim
