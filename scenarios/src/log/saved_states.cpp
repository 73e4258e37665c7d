#include "scenarios/src/log/saved_states.hpp"

namespace brpsim {

std::size_t replications_in(const LogFile& log, const std::string& case_name) {
  return log.reading([&] { return log.case_group(case_name).dataset("state/values").shape().at(0); });
}

State read_final_state(const LogFile& log, const std::string& case_name, std::size_t row) {
  return log.reading([&] {
    const hdf5::Dataset values = log.case_group(case_name).dataset("state/values");
    return unflatten({values.text_attribute("layout"), values.read({row, 0}, {1, values.shape().at(1)})});
  });
}

std::vector<std::string> group_names(const LogFile& log, const std::string& case_name) {
  return log.reading([&] { return log.case_group(case_name).dataset("groups/group").read_texts(); });
}

SavedPolicies read_policies(const LogFile& log, const std::string& case_name, const std::string& group) {
  SavedPolicies saved;
  log.reading([&] {
    const hdf5::Group results = log.case_group(case_name);
    const std::vector<std::string> names = group_names(log, case_name);
    saved.learner = results.dataset("groups/learner").read_texts().at(std::ranges::find(names, group) - names.begin());
    if (results.group("policies").has(group)) saved.options = results.dataset("policies/" + group + "/option").read();
  });
  const std::string prefix = "brps/" + group + "/learner/";
  for (std::size_t row = 0, rows = replications_in(log, case_name); row < rows; ++row) {
    State& policy = saved.states.emplace_back();
    for (auto& [name, values] : read_final_state(log, case_name, row)) {
      if (name.starts_with(prefix)) policy[name.substr(prefix.size())] = std::move(values);
    }
  }
  return saved;
}

}  // namespace brpsim
