#include "agents/party/stand_in.hpp"

namespace brpsim {

StandIn::StandIn(std::unique_ptr<Learner> rule, std::vector<std::size_t> cells)
    : rule_(std::move(rule)), cells_(std::move(cells)) {}

const float* StandIn::gathered(const float* of_group, Array<float>& own) const {
  if (of_group == nullptr) return nullptr;
  own.resize(Cells{1, cells_.size()}.padded());
  for (std::size_t lane = 0; lane < cells_.size(); ++lane) own[lane] = of_group[cells_[lane]];
  return own.data();
}

const double* StandIn::choose(Situation situation) {
  for (std::size_t k = 0; OwnFigure * figure : {&situation.forecast, &situation.signal_mw, &situation.last_error})
    figure->surprise = gathered(figure->surprise, surprises_[k++]);
  return rule_->choose(situation);
}

void StandIn::learn(const Feedback& feedback) {
  group_ = &feedback.hindsight;
  rule_->learn({.round = feedback.round,
                .cost_rate = gathered(feedback.cost_rate, cost_rates_),
                .tariff = feedback.tariff,
                .hindsight = *this});
}

Margins StandIn::margins() {
  Margins own = group_->margins();
  own.cost = gathered(own.cost, margins_);
  own.own_curvature = gathered(own.own_curvature, curvatures_);
  own.crowd = own.signal_crowd = nobody_.by_cell();  // nobody else is learning
  return own;
}

}  // namespace brpsim
