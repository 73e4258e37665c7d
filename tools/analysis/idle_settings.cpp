#include "tools/analysis/idle_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenarios/src/assembly/zone_parts.hpp"
#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {
namespace {

struct GivenNumber {
  IdleSetting setting;
  std::vector<std::size_t> places;  // among the items, from the root down
  std::vector<double> trials;
};

// What says how to run, and lists in which a deep or late entry is no mistake.
bool is_passed_over(const Value& value, const std::string& parent_key) {
  constexpr std::array keys{"version", "seed",        "rounds",          "burn_in",       "replications",
                            "log",     "optimize",    "replicate_until", "interventions", "up",
                            "down",    "daily_shape", "layout"};
  const bool is_of_strategy = value.key == "rounds" && !parent_key.empty();
  return (std::ranges::count(keys, value.key) > 0 && !is_of_strategy) || (value.is_record() && value.has("file")) ||
         (parent_key == "options" && value.key == "count");
}

// From mild to drastic, since a limit that is far off changes nothing until it is brought near.
std::vector<double> trials_for(const Value& value, const Spec& declared) {
  const double given = value.number;
  std::vector<double> trials{given + 1, given - 1, declared.min};
  if (declared.kind == Spec::Kind::number) trials = {given * 1.25 + 0.01, given / 2, 0, 1e-3, 1, 1e4, -1e4};
  std::erase_if(trials, [&](double other) {
    return other == given || other < declared.min || other > declared.max || std::abs(other) == Spec::largest ||
           (declared.min_excluded && other == declared.min) || (declared.max_excluded && other == declared.max);
  });
  return trials;
}

// The declaration of one item of a list or a record. Null if this form has none.
const Spec* declaration_of(const Value& item, const Value& holder, const Spec& declared) {
  const auto named = [](const std::vector<Spec>& specs, const std::string& name) {
    const auto found = std::ranges::find(specs, name, &Spec::name);
    return found == specs.end() ? nullptr : &*found;
  };
  if (declared.kind == Spec::Kind::one_of) {
    for (const Spec& form : declared.members) {
      if (const Spec* found = declaration_of(item, holder, form)) return found;
    }
  }
  if (declared.kind == (holder.is_list() ? Spec::Kind::list : Spec::Kind::map)) return &declared.members.front();
  if (holder.is_record() && declared.kind == Spec::Kind::record) return named(declared.members, item.key);
  if (!holder.is_record() || declared.kind != Spec::Kind::typed) return nullptr;
  const Spec* type = named(declared.members, holder.text_or("type", ""));
  const Spec* own = type != nullptr ? named(type->members, item.key) : nullptr;
  return own != nullptr ? own : named(declared.shared, item.key);
}

const Spec* numeric_form(const Spec& declared) {
  if (declared.kind == Spec::Kind::number || declared.kind == Spec::Kind::integer) return &declared;
  for (const Spec& form : declared.members) {
    if (const Spec* found = declared.kind == Spec::Kind::one_of ? numeric_form(form) : nullptr) return found;
  }
  return nullptr;
}

void list_numbers(const Value& holder, const Spec& declared, const GivenNumber& above,
                  std::vector<GivenNumber>& found) {
  for (std::size_t place = 0; place < holder.items.size(); ++place) {
    const Value& item = holder.items[place];
    const Spec* own = declaration_of(item, holder, declared);
    if (own == nullptr || is_passed_over(item, above.setting.key) || (holder.is_list() && item.is_scalar())) continue;
    GivenNumber number = above;
    const std::string step = holder.is_record() ? item.key
                             : item.is_record() ? item.text_or("name", item.text_or("type", std::to_string(place)))
                                                : std::to_string(place);
    number.setting.path += (above.places.empty() ? "" : ".") + step;
    number.setting.key = step;
    number.places.push_back(place);
    if (above.setting.path == "designs") number.setting.design = place;
    if (above.setting.path == "learners") number.setting.learner = place;
    const Spec* form = item.is_number() ? numeric_form(*own) : nullptr;
    if (form == nullptr) list_numbers(item, *own, number, found);
    if (form == nullptr || (own->fallback && own->fallback->number == item.number)) continue;
    number.trials = trials_for(item, *form);
    if (!number.trials.empty()) found.push_back(std::move(number));
  }
}

// A case's readings in its first rounds, which are simulated only as far as they are asked for.
class FirstRounds {
 public:
  explicit FirstRounds(Model model)
      : model_(std::move(model)),
        batch_(model_.seed, first_replications(std::min<std::size_t>(model_.replications, 8))),
        quantities_(quantities_of(model_).size()),
        simulation_(model_, batch_) {}

  std::size_t digest(std::int64_t round) {
    while (std::ssize(digests_) <= round) {
      simulation_.run_until(std::ssize(digests_) + 1);
      const std::size_t bytes = quantities_ * batch_.width() * sizeof(double);
      digests_.push_back(
          std::hash<std::string_view>()({reinterpret_cast<const char*>(simulation_.readings().data()), bytes}));
    }
    return digests_[round];
  }

 private:
  Model model_;
  Batch batch_;
  std::size_t quantities_;
  Simulation simulation_;
  std::vector<std::size_t> digests_;
};

bool changes_the_case(const Experiment& experiment, std::size_t index, const GivenNumber& number, double trial,
                      FirstRounds& as_given, std::int64_t rounds) try {
  FirstRounds changed(experiment.model(index, [&](Value& settings) {
    Value* value = &settings;
    for (const std::size_t place : number.places) value = &value->items.at(place);
    value->number = trial;
    value->text = fmt::format("{}", trial);
  }));
  for (std::int64_t round = 0; round < rounds; ++round) {
    if (changed.digest(round) != as_given.digest(round)) return true;
  }
  return false;
} catch (const InputError&) {
  return false;  // that value is not allowed, which shows nothing
}

std::vector<GivenNumber> numbers_of(const Value& settings) {
  std::vector<GivenNumber> numbers;
  list_numbers(settings, scenario_declaration(), {}, numbers);
  return numbers;
}

}  // namespace

std::vector<IdleSetting> find_idle_settings(const Experiment& experiment, std::int64_t rounds,
                                            const std::function<void()>& poll) {
  std::vector<GivenNumber> idle = numbers_of(experiment.settings());
  const std::vector<CaseInfo>& cases = experiment.cases();
  // A sweep often starts where some setting does not apply, so its last point is tried as well.
  for (std::size_t index = 0; index < cases.size() && !idle.empty(); ++index) {
    const CaseInfo& info = cases[index];
    if (info.point != 0 && info.point != cases.back().point) continue;
    const std::vector<GivenNumber> here = numbers_of(experiment.settings_of(index));
    FirstRounds as_given(experiment.model(index));
    std::erase_if(idle, [&](const GivenNumber& number) {
      if (number.setting.design.value_or(info.design_index) != info.design_index ||
          number.setting.learner.value_or(info.learner_index) != info.learner_index)
        return false;
      const auto same =
          std::ranges::find(here, number.setting.path, [](const GivenNumber& other) { return other.setting.path; });
      return same != here.end() && std::ranges::any_of(same->trials, [&](double trial) {
               poll();
               return changes_the_case(experiment, index, *same, trial, as_given, std::min(rounds, info.rounds));
             });
    });
  }
  std::vector<IdleSetting> settings;
  settings.reserve(idle.size());
  for (const GivenNumber& number : idle) settings.push_back(number.setting);
  return settings;
}

}  // namespace brpsim
