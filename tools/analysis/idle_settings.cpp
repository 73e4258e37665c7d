#include "tools/analysis/idle_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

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

constexpr std::size_t most_trials = 7;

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

// Tries other values of some numbers in one case.
class CaseTrials {
 public:
  using Numbers = std::span<const GivenNumber* const>;

  CaseTrials(const Experiment& experiment, std::size_t index, const std::function<void()>& poll)
      : experiment_(experiment), index_(index), poll_(poll), as_given_(experiment.model(index)) {}

  // Adds those whose value in that trial changes a reading. Numbers that change nothing take longest to try, so they
  // are tried together, and split up only if something does change.
  void find_read(Numbers numbers, std::size_t trial, std::int64_t rounds, std::set<std::string>& read) {
    if (numbers.empty()) return;
    const Outcome outcome = outcome_of(numbers, trial, rounds);
    if (outcome == Outcome::same) return;
    if (numbers.size() > 1) {
      find_read(numbers.first(numbers.size() / 2), trial, rounds, read);
      find_read(numbers.subspan(numbers.size() / 2), trial, rounds, read);
    } else if (outcome == Outcome::changed) {
      read.insert(numbers.front()->setting.path);
    }
  }

 private:
  enum class Outcome { same, changed, refused };

  Outcome outcome_of(Numbers numbers, std::size_t trial, std::int64_t rounds) try {
    poll_();
    FirstRounds changed(experiment_.model(index_, [&](Value& settings) {
      for (const GivenNumber* number : numbers) {
        Value* value = &settings;
        for (const std::size_t place : number->places) value = &value->items.at(place);
        value->number = number->trials[trial];
        value->text = fmt::format("{}", value->number);
      }
    }));
    for (std::int64_t round = 0; round < rounds; ++round) {
      if (changed.digest(round) != as_given_.digest(round)) return Outcome::changed;
    }
    return Outcome::same;
  } catch (const InputError&) {
    return Outcome::refused;
  }

  const Experiment& experiment_;
  std::size_t index_;
  const std::function<void()>& poll_;
  FirstRounds as_given_;
};

std::vector<GivenNumber> numbers_of(const Value& settings) {
  std::vector<GivenNumber> numbers;
  list_numbers(settings, scenario_declaration(), {}, numbers);
  return numbers;
}

}  // namespace

std::vector<IdleSetting> find_idle_settings(const Experiment& experiment, std::int64_t rounds,
                                            const std::function<void()>& poll) {
  constexpr std::int64_t at_a_glance = 20;  // rounds, in which most numbers show
  const std::vector<GivenNumber> given = numbers_of(experiment.settings());
  const std::vector<CaseInfo>& cases = experiment.cases();
  std::set<std::string> read;
  const auto is_open = [&](const GivenNumber& number) {
    return !read.contains(number.setting.path) &&
           std::ranges::count(given, number.setting.path, [](const GivenNumber& one) { return one.setting.path; }) > 0;
  };
  for (const bool is_thorough : {false, true}) {
    // A sweep often starts where some setting does not apply, so its last point is tried as well.
    for (std::size_t index = 0; index < cases.size() && read.size() < given.size(); ++index) {
      const CaseInfo& info = cases[index];
      if (info.point != 0 && info.point != cases.back().point) continue;
      std::vector<GivenNumber> here = numbers_of(experiment.settings_of(index));
      std::erase_if(here, [&](const GivenNumber& number) {
        return number.setting.design.value_or(info.design_index) != info.design_index ||
               number.setting.learner.value_or(info.learner_index) != info.learner_index || !is_open(number);
      });
      if (here.empty()) continue;
      CaseTrials trials(experiment, index, poll);
      if (!is_thorough) {
        for (const GivenNumber& number : here)
          trials.find_read(std::array{&number}, 0, std::min({at_a_glance, rounds, info.rounds}), read);
      }
      for (std::size_t trial = 0; is_thorough && trial < most_trials; ++trial) {
        std::vector<const GivenNumber*> open;
        for (const GivenNumber& number : here) {
          if (trial < number.trials.size() && is_open(number)) open.push_back(&number);
        }
        trials.find_read(open, trial, std::min(rounds, info.rounds), read);
      }
    }
  }
  std::vector<IdleSetting> settings;
  for (const GivenNumber& number : given) {
    if (!read.contains(number.setting.path)) settings.push_back(number.setting);
  }
  return settings;
}

}  // namespace brpsim
