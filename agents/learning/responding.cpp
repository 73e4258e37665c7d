#include "agents/learning/responding.hpp"

#include <algorithm>

namespace brpsim {
namespace {

class Responding final : public Learner, private Hindsight {
 public:
  Responding(const LearnerType& type, const LearnerSetup& setup)
      : cells_(setup.cells),
        close_forecast_(setup.settings.number_or("close_forecast", 0)),
        against_signal_(setup.settings.number_or("against_signal", 0)),
        freeze_from_(setup.settings.number_or("freeze_from", Spec::largest)) {
    terms_.push_back({.rule = type.make(setup), .weights = cells_.array(1.0)});
    for (const Value& name : setup.settings.items_of("responds_to")) {
      const auto figure = static_cast<Observed>(std::ranges::find(observed_names, name.text) - observed_names.begin());
      if (std::ranges::count(terms_, figure, &Term::figure) > 0)
        throw InputError(name.where, "'" + name.text + "' is listed twice", "list each figure once");
      LearnerSetup own = setup;
      own.name += "/" + name.text;
      terms_.push_back({.rule = type.make(own), .figure = figure, .weights = cells_.array(0.0)});
    }
  }

  const double* choose(const Situation& situation) override {
    if (terms_.size() > 1) scores_.observe(situation);
    const double per_signal_mw = against_signal_ / situation.size_mw;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
      positions_[cell] = -close_forecast_ * situation.forecast.at(cell) - per_signal_mw * situation.signal_mw.at(cell);
    for (Term& term : terms_) {
      const double* options = term.rule->choose(situation);
      if (term.figure) {
        const StandardScores::ByCell scores = scores_.of(*term.figure);
        for (std::size_t cell = 0; cell < cells_.size(); ++cell) term.weights[cell] = *(scores + cell) / 3.0;
      }
      term.added.resize(cells_.size());
      for (std::size_t cell = 0; cell < cells_.size(); ++cell)
        positions_[cell] += term.added[cell] = options[cell] * term.weights[cell];
    }
    return positions_.data();
  }

  void learn(const Feedback& feedback) override {
    if (terms_.size() > 1 && static_cast<double>(feedback.round) < freeze_from_) scores_.adapt(++observations_);
    party_ = &feedback.hindsight;
    for (const Term& term : terms_) {
      learning_ = &term;
      term.rule->learn({.round = feedback.round,
                        .cost_rate = feedback.cost_rate,
                        .imbalance_mw = feedback.imbalance_mw,
                        .tariff = feedback.tariff,
                        .hindsight = *this});
    }
  }

  void policy(std::span<double> probabilities) override { terms_.front().rule->policy(probabilities); }

  void exchange(const StateExchange& state) override {
    for (const Term& term : terms_) {
      const auto scope = [&] { return "response/" + std::string(observed_names[static_cast<int>(*term.figure)]); };
      term.rule->exchange(term.figure ? state.within(scope()) : state);
    }
    if (terms_.size() == 1) return;
    scores_.exchange(state.within("scores"));
    state.value("observations", observations_);
  }

 private:
  struct Term {
    std::unique_ptr<Learner> rule;
    std::optional<Observed> figure = {};  // none for the constant
    Array<double> weights;                // what its option is multiplied by
    Array<double> added = {};             // to the position
  };

  // For the rule that is learning, while the others keep their choices.
  void cost_rates(std::span<const double> options, bool price_impact, CellTable& rates) override {
    for (std::size_t k = 0; k < options.size(); ++k) {
      for (std::size_t cell = 0; cell < cells_.size(); ++cell)
        other_positions_[cell] = positions_[cell] - learning_->added[cell] + options[k] * learning_->weights[cell];
      party_->cost_rates_at(other_positions_.data(), price_impact, rates, k);
    }
  }

  Cells cells_;
  double close_forecast_;
  double against_signal_;
  double freeze_from_;
  std::vector<Term> terms_;
  StandardScores scores_{cells_};
  std::int64_t observations_ = 0;
  Array<double> positions_ = cells_.array<double>();
  Array<double> other_positions_ = cells_.array<double>();
  Hindsight* party_ = nullptr;
  const Term* learning_ = nullptr;
};

}  // namespace

std::vector<Spec> responding_keys() {
  using namespace spec;
  return {
      number(
          "close_forecast",
          "The share of its forecast that a BRP trades away before its rule adds a choice. With `information`, 1 for "
          "the built-in rules but `fixed` and `best_response`; otherwise 0")
          .between(-10, 10)
          .optional(),
      number("against_signal", "Likewise, the MW that it sells for each MW of external imbalance that it expects")
          .between(-10, 10)
          .optional(),
      list("responds_to",
           "Figures to which the rule learns a response, each with a copy of its own. With `information`, the forecast "
           "and the signal for the built-in rules that can; otherwise none",
           choice("", "", {observed_names.begin(), observed_names.end()}))
          .optional(),
  };
}

std::unique_ptr<Learner> make_responding(const LearnerType& type, const LearnerSetup& setup) {
  const Value& settings = setup.settings;
  const bool responds = !settings.items_of("responds_to").empty();
  if (responds && type.observation != LearnerType::Observation::through_copies &&
      type.observation != LearnerType::Observation::unknown) {
    throw InputError(settings["responds_to"].where, settings["type"].text + " cannot use 'responds_to'",
                     "remove it; best_response learns a response to every figure anyway");
  }
  const bool has_line = settings.number_or("close_forecast", 0) != 0 || settings.number_or("against_signal", 0) != 0;
  if (type.observation == LearnerType::Observation::whole || !(responds || has_line)) return type.make(setup);
  return std::make_unique<Responding>(type, setup);
}

}  // namespace brpsim
