#pragma once

#include <functional>
#include <mutex>

#include "scenarios/src/experiment/case_size.hpp"
#include "scenarios/src/log/case_layout.hpp"
#include "scenarios/src/model/inputs.hpp"
#include "scenarios/src/schema/sweep.hpp"

namespace brpsim {

// One design under one learner, at one point of the sweep.
struct CaseInfo {
  std::string name;
  std::string design;
  std::string learner;  // empty unless the scenario compares learners
  std::size_t design_index = 0;
  std::size_t learner_index = 0;
  std::size_t point = 0;
  std::int64_t rounds = 0;
  std::size_t replications = 0;
  std::size_t agents = 0;
  std::size_t groups = 0;
  std::size_t columns = 0;  // that the log streams
  std::int64_t log_every = 1;
  std::size_t layout = 0;  // among the experiment's
  CaseSize size = {};
};

// A checked scenario as a plan of cases. Making one builds every case once, so that nothing is found wrong midway.
class Experiment {
 public:
  // Whether `start_from` is read. Who restores a later state has no use for it.
  enum class Policies { load, skip };

  // Sees a long sweep before it is built: the cases of a few points, each of which stands for `scale` of them.
  using Preview = std::function<void(const Experiment& sample, double scale)>;

  Experiment(const Value& scenario, InputPlaces places, Policies policies = Policies::load,
             const Preview& preview = {});
  // With "KEY=VALUE" overrides applied.
  static Experiment from_file(const std::filesystem::path& path, const std::vector<std::string>& overrides = {},
                              const Preview& preview = {});

  // Checked; at the sweep's first point.
  [[nodiscard]] const Value& settings() const { return settings_; }
  [[nodiscard]] Value settings_of(std::size_t case_index) const;
  [[nodiscard]] std::string name() const { return settings_.text_or("name", "scenario"); }
  [[nodiscard]] const std::vector<CaseInfo>& cases() const { return cases_; }
  [[nodiscard]] const std::vector<CaseLayout>& layouts() const { return layouts_; }
  [[nodiscard]] const Sweep& sweep() const { return sweep_; }
  [[nodiscard]] const Inputs& inputs() const { return inputs_; }
  [[nodiscard]] std::string resolved_yaml() const;

  // Built on demand, so that memory does not grow with the number of cases. Safe from any thread. `edit` may
  // change the case's checked settings first.
  [[nodiscard]] Model model(std::size_t case_index, const std::function<void(Value&)>& edit = {}) const;
  // The same with some keys changed, each named by its path.
  [[nodiscard]] Model changed_model(std::size_t case_index, const std::vector<Value>& changes) const;

 private:
  [[nodiscard]] Value checked_at(std::size_t point, const std::vector<Value>& changes = {}) const;
  void show_sample(const Preview& preview);
  void add_cases(std::size_t point);
  [[nodiscard]] Model build(Value settings, const CaseInfo& info) const;

  Value written_;
  Value unswept_;
  Sweep sweep_;
  Value settings_;
  Policies policies_;
  std::vector<CaseInfo> cases_;
  std::vector<CaseLayout> layouts_;
  mutable Inputs inputs_;
  mutable std::mutex inputs_mutex_;
};

}  // namespace brpsim
