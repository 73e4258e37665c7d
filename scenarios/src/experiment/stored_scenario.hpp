// A log carries its scenario and a copy of its data files, so that its model can be rebuilt anywhere.
#pragma once

#include "scenarios/src/experiment/experiment.hpp"
#include "scenarios/src/log/log_file.hpp"

namespace brpsim {

// A name with wildcards has a line for each file.
std::map<std::string, std::string> checksums_by_name(const Inputs& inputs);

void store_scenario(const Experiment& experiment, const hdf5::Group& root);

// Spells out what a scenario meant to release 0.1.0, where it would now mean something else. A run of that release
// then goes on as it began.
void keep_first_meaning(Value& scenario);

// A log's scenario, with its data files unpacked for as long as this exists.
class StoredScenario {
 public:
  explicit StoredScenario(const LogFile& log);
  ~StoredScenario();

  // Without the policies that it started from, which its states have replaced.
  [[nodiscard]] Experiment finished_experiment() const;

  StoredScenario(const StoredScenario&) = delete;
  StoredScenario& operator=(const StoredScenario&) = delete;

  Value scenario;
  InputPlaces places;

 private:
  std::filesystem::path unpacked_;
};

}  // namespace brpsim
