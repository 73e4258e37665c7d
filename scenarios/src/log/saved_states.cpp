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

std::vector<LoggedDecision> read_decisions(const LogFile& log, const std::string& case_name) {
  return log.reading([&] {
    const bool is_listed = log.case_group(case_name).has("decisions");
    const hdf5::Group table = log.case_group(case_name).group(is_listed ? "decisions" : "groups");
    std::vector<LoggedDecision> all;
    for (const std::string& name : table.dataset("group").read_texts())
      all.push_back({name, name, "position", "", "brps/" + name + "/learner"});
    const auto fill = [&](const char* column, std::string LoggedDecision::*field) {
      if (!table.has(column)) return;
      for (std::size_t row = 0; const std::string& text : table.dataset(column).read_texts())
        all.at(row++).*field = text;
    };
    fill("label", &LoggedDecision::label);
    fill("choice", &LoggedDecision::choice);
    fill("learner", &LoggedDecision::learner);
    fill("state", &LoggedDecision::state);
    const std::vector<double> counts = table.dataset("count").read();
    const std::vector<double> sizes_mw = table.dataset("size_mw").read();
    for (std::size_t row = 0; row < all.size(); ++row) all[row].total_mw = counts.at(row) * sizes_mw.at(row);
    return all;
  });
}

SavedPolicies read_policies(const LogFile& log, const std::string& case_name, const LoggedDecision& decision) {
  SavedPolicies saved{decision, {}, {}};
  log.reading([&] {
    const hdf5::Group policies = log.case_group(case_name).group("policies");
    if (policies.has(decision.label)) saved.options = policies.dataset(decision.label + "/option").read();
  });
  const std::string prefix = decision.state + "/";
  for (std::size_t row = 0, rows = replications_in(log, case_name); row < rows; ++row) {
    State& policy = saved.states.emplace_back();
    for (auto& [name, values] : read_final_state(log, case_name, row)) {
      if (name.starts_with(prefix)) policy[name.substr(prefix.size())] = std::move(values);
    }
  }
  return saved;
}

}  // namespace brpsim
