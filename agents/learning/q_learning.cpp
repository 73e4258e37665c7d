#include "agents/learning/q_learning.hpp"

#include <bit>

#include "agents/learning/context.hpp"
#include "agents/learning/tabular.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/q_learning.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class QLearning final : public TabularLearner {
 public:
  explicit QLearning(const LearnerSetup& setup)
      : TabularLearner(setup, Context(setup.settings).count()),
        context_(setup.settings),
        epsilon_(setup.parameter("epsilon")),
        recency_(setup.parameter("recency")),
        discount_(static_cast<float>(setup.settings.number_or("discount", 0))),
        contexts_(cells_.width),
        expected_(cells_, context_.count() * options_.size()),
        tries_(expected_),
        column_(chosen_),
        step_(cells_.array<float>()),
        cost_(step_),
        gathered_(step_) {}

  const double* choose(const Situation& situation) override {
    context_.observe(situation, cells_.width, contexts_);
    if (discount_ > 0) finish_update();
    const float epsilon = epsilon_ * exploration();
    const std::size_t count = options_.size();
    const Rows weights(weights_);
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      weigh_greedily(weights[cell], costs_in_context(cell), count, epsilon);
    }
    return TabularLearner::choose(situation);
  }

  void exchange(const StateExchange& state) override {
    TabularLearner::exchange(state);
    std::vector<double> signature = context_.signature();  // for a later run to check, not to take over
    state.array("context", signature);
    state.table("expected_cost", expected_, cells_);
    state.table("tries", tries_, cells_);
    state.cells("last_column", column_, cells_);
    state.cells("pending_step", step_, cells_);
    state.cells("last_cost", cost_, cells_);
  }

  // Each context's policy, weighted by how often the context came up.
  void policy(std::span<double> probabilities) override {
    const std::size_t count = options_.size();
    const Rows weights(weights_);
    CellTable greedy(cells_, count);
    const CellTable next_choice = weights_;
    for (std::size_t cell = 0; cell < cells_.padded(); cell += float_lanes) {
      for (std::size_t k = 0; k < count; ++k) weights[cell].set(k, all(0.0F));
      for (std::size_t context = 0; context < context_.count(); ++context) {
        const Row part = Rows(greedy)[cell];
        weigh_greedily(part, of_context(expected_, cell, context), count, epsilon_ * exploration());
        const Floats visits = total_of(of_context(tries_, cell, context), count) + 1e-6F;
        for (std::size_t k = 0; k < count; ++k) weights[cell].set(k, weights[cell][k] + visits * part[k]);
      }
    }
    TabularLearner::policy(probabilities);
    weights_ = next_choice;
  }

 private:
  void update(const Feedback& feedback) override {
    const Ints count = all(static_cast<std::int32_t>(options_.size()));
    const std::size_t end = cells_.padded();
    for (std::size_t cell = 0; cell < end; cell += float_lanes) {
      store(&column_[cell], load(contexts_.by_cell() + cell) * count + load(&chosen_[cell]));
    }
    const float* felt = risk_.felt(feedback.cost_rate, column_.data());
    tries_.gather(column_.data(), gathered_.data());
    for (std::size_t cell = 0; cell < end; cell += float_lanes) {
      const Floats tries = load(&gathered_[cell]) + 1.0F;
      store(&gathered_[cell], tries);
      store(&step_[cell], hn::Max(all(recency_), 1.0F / tries));
      store(&cost_[cell], load(felt + cell));
    }
    tries_.scatter(column_.data(), gathered_.data());
    if (discount_ == 0) finish_update();
  }

  // With a discount, this has to wait until the next context is known.
  void finish_update() {
    expected_.gather(column_.data(), gathered_.data());
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      Floats target = load(&cost_[cell]);
      if (discount_ > 0) target = target + discount_ * lowest(costs_in_context(cell), options_.size());
      const Floats before = load(&gathered_[cell]);
      store(&gathered_[cell], flushed(before + load(&step_[cell]) * (target - before)));
      store(&step_[cell], all(0.0F));
    }
    expected_.scatter(column_.data(), gathered_.data());
  }

  HWY_INLINE Row of_context(CellTable& table, std::size_t cell, std::size_t context) const {
    return {Rows(table)[cell].first + context * options_.size() * tile_size};
  }

  // Where the lanes are in different contexts, their costs are merged in the place of the weights.
  HWY_INLINE Row costs_in_context(std::size_t cell) {
    if (context_.count() == 1) return Rows(expected_)[cell];
    const std::int32_t* contexts = contexts_.by_cell() + cell;
    std::uint64_t present = 0;
    for (std::size_t i = 0; i < float_lanes; ++i) present |= std::uint64_t{1} << contexts[i];
    if (std::has_single_bit(present)) return of_context(expected_, cell, contexts[0]);
    const Row merged = Rows(weights_)[cell];
    const std::size_t count = options_.size();
    for (; present != 0; present &= present - 1) {
      const auto context = static_cast<std::size_t>(std::countr_zero(present));
      const Mask here = equals(load(contexts), context);
      const Row costs = of_context(expected_, cell, context);
      for (std::size_t k = 0; k < count; ++k) merged.set(k, select(here, costs[k], merged[k]));
    }
    return merged;
  }

  Context context_;
  float epsilon_;
  float recency_;
  float discount_;
  LaneValues<std::int32_t> contexts_;
  CellTable expected_;
  CellTable tries_;
  Array<std::int32_t> column_;
  Array<float> step_;
  Array<float> cost_;
  Array<float> gathered_;
};

std::unique_ptr<Learner> make_q_learning(const LearnerSetup& setup) { return std::make_unique<QLearning>(setup); }

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_q_learning);

LearnerType q_learning_learner() {
  return {spec::record("q_learning", "Like epsilon_greedy, with a table of costs for each context", Context::keys())
              .with({epsilon_key(0.1), recency_key("the expected cost of an option", 0.0005),
                     spec::number("discount", "Weight of the next round, in the context that follows")
                         .at_least(0)
                         .below(1)
                         .or_default(0)}),
          LearnerType::Options::chosen_from,
          [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_q_learning)(setup); }};
}

LearnerType epsilon_greedy_learner() {
  LearnerType type = q_learning_learner();
  type.declaration =
      spec::record("epsilon_greedy", "Picks the option that has cost least, and now and then a random one",
                   {epsilon_key(0.1), recency_key("the expected cost of an option", 0.0005)});
  return type;
}

}  // namespace brpsim
#endif
