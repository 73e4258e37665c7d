#include "scenarios/src/simulation/system_operator.hpp"

#include <algorithm>
#include <utility>

#include "markets/balancing/providers.hpp"

namespace brpsim {

SystemOperator::SystemOperator(ZoneSetup setup, const ZoneModel& model, bool has_neighbours)
    : zone(std::move(setup)),
      has_neighbours_(has_neighbours),
      model_(model),
      meter_(zone, has_neighbours),
      publisher_(zone, model.longest_delay_steps),
      ladders_(zone.lanes),
      undelivered_(zone.lanes),
      deliverable_(zone.lanes),
      refund_rates_(zone.lanes) {
  use(model.balancing);
  for (const auto& make : model.makers) make(zone);
  zone.signals.check_readers();
  brps = zone.all<BrpGroup>();
  balance_.emplace(zone.ledger, account::system_operator);
  if (!zone.real_time_parties.empty()) zone.imbalance.reactions_mw = {zone.steps, zone.lanes};
  if (!has_neighbours) return;
  zone.imbalance.follow_steps();
  zone.imbalance.interchange.resize(zone.steps * zone.lanes);
}

void SystemOperator::use(const Balancing& balancing) {
  balancing_ = &balancing;
  zone.balancing.use_rules(balancing.rules);
  moving_.reset();
  if (balancing.moves) moving_.emplace(zone, balancing);
}

std::span<const Ladder> SystemOperator::standing_ladders() const {
  if (has_sold_) return unsold_;
  return has_moved_ ? moving_->ladders() : std::span(&balancing_->standing->at(zone.round), 1);
}

void SystemOperator::take_out_sold_bids() {
  const std::span<const Ladder> standing = standing_ladders();
  unsold_.resize(zone.lanes);
  for (std::size_t lane = 0; lane < zone.lanes; ++lane) {
    for (const Direction direction : {Direction::up, Direction::down}) {
      std::vector<Bid>& bids = direction == Direction::up ? bids_.up : bids_.down;
      standing[lane % standing.size()].side(direction).list_bids(bids);
      // Moves keep the order of the bids, but may give several one price.
      const std::vector<double>& sold_mw = zone.ladder_sales.sold_mw[lane][static_cast<std::size_t>(direction)];
      for (std::size_t step = 0; step < sold_mw.size() && !bids.empty(); ++step)
        bids[std::min(step, bids.size() - 1)].mw -= sold_mw[step];
      std::erase_if(bids, [](const Bid& bid) { return bid.mw <= volume_tolerance_mw; });
    }
    unsold_[lane].assign(bids_);
  }
  has_sold_ = true;
}

void SystemOperator::choose_ladders() {
  if (zone.balancing_bidders.empty() && !has_moved_ && !has_sold_) {
    zone.balancing.use_ladders({&balancing_->ladders->at(zone.round), 1});
  } else if (zone.balancing_bidders.empty() && balancing_->ladders == balancing_->standing) {
    zone.balancing.use_ladders(standing_ladders());
  } else if (!zone.has_supply_curve || has_neighbours_ || !zone.real_time_parties.empty()) {
    // A supply curve is cut once the need is known. Before that, only these look at the ladder.
    build_ladders();
  }
}

void SystemOperator::collect_bids() {
  has_moved_ = moving_ && balancing_->moves->is_published;
  has_sold_ = false;
  if (has_moved_) moving_->move();
  if (!zone.ladder_sales.sold_mw.empty()) zone.ladder_sales.standing = standing_ladders();
  choose_ladders();
  if (zone.has_supply_curve) return;
  // The size of a recorded imbalance is not known ahead, so there the ladder's own volume sets the scale.
  publisher_.publish_ladder(std::max(std::sqrt(model_.imbalance_variance), 1.0),
                            model_.external_imbalance_is_recorded ? 0.1 : 0);
}

void SystemOperator::reveal_ladder() {
  const bool moves_now = moving_ && !std::exchange(has_moved_, true);
  if (moves_now) moving_->move();
  if (!zone.ladder_sales.sold_mw.empty()) take_out_sold_bids();
  if (moves_now || has_sold_) choose_ladders();
}

void SystemOperator::build_ladders() {
  const bool differ_by_lane = has_moved_ || has_sold_;
  for (std::size_t lane = 0; lane < zone.lanes; ++lane) {
    const Ladder& standing = differ_by_lane ? standing_ladders()[lane] : balancing_->ladders->at(zone.round);
    standing.up().list_bids(bids_.up);
    standing.down().list_bids(bids_.down);
    if (differ_by_lane) {
      std::ranges::copy(balancing_->strategies_bids.up, std::back_inserter(bids_.up));
      std::ranges::copy(balancing_->strategies_bids.down, std::back_inserter(bids_.down));
    }
    for (Party* bidder : zone.balancing_bidders) bidder->offer_balancing(lane, bids_);
    ladders_[lane].assign(bids_);
    for (std::vector<LikeBids>& like : bids_.like) like.clear();
  }
  zone.balancing.use_ladders(ladders_);
}

void SystemOperator::find_undelivered_bids() {
  for (std::size_t lane = 0; lane < zone.lanes && !zone.real_time_parties.empty(); ++lane) {
    Bids& bids = undelivered_[lane];
    bids.up.clear();
    bids.down.clear();
    for (const Party* party : zone.real_time_parties) party->list_undelivered(lane, bids);
    if (!has_neighbours_ || (bids.up.empty() && bids.down.empty())) continue;
    const Ladder& offered = zone.balancing.ladder_of(lane);
    deliverable_[lane].emplace(Bids{bids_without(offered.up(), bids.up), bids_without(offered.down(), bids.down)});
  }
}

ZoneStep SystemOperator::offer_to_neighbours(std::size_t lane, std::size_t step) const {
  const std::optional<Ladder>& deliverable = deliverable_[lane];
  return {.imbalance_mw = zone.imbalance.in_step(step, lane),
          .day_ahead_price = zone.day_ahead_price[lane],
          .ladder = deliverable ? &*deliverable : &zone.balancing.ladder_of(lane),
          .bid_offset = balancing_->rules.relative_to_day_ahead ? zone.day_ahead_price[lane] : 0,
          .remuneration = balancing_->rules.remuneration};
}

// What a provider does not deliver is its imbalance, so later bids are activated to cover that too.
void SystemOperator::cover_undelivered_bids() {
  if (zone.real_time_parties.empty()) return;
  for (std::size_t lane = 0; lane < zone.lanes; ++lane) {
    for (std::size_t step = 0; step < zone.steps; ++step) {
      const double mw = zone.imbalance.left_to_ladder(step, lane);
      const Direction direction = mw < 0 ? Direction::up : Direction::down;
      const std::vector<Bid>& failing = mw < 0 ? undelivered_[lane].up : undelivered_[lane].down;
      if (failing.empty()) continue;
      const double activated_for_mw =
          -outward(direction) *
          need_with_failures(zone.balancing.ladder_of(lane).side(direction), std::abs(mw), failing);
      zone.imbalance.reactions_mw[step][lane] = activated_for_mw - mw;
      for (Party* party : zone.real_time_parties) party->answer_activation(step, lane, activated_for_mw);
    }
  }
  zone.imbalance.absorb_reactions();
}

void SystemOperator::activate_and_price() {
  zone.need_is_known = true;
  if (zone.has_supply_curve) build_ladders();
  zone.balancing.clear(zone.facts());
  const bool stands_alone = zone.balancing_bidders.empty() && balancing_->ladders == balancing_->standing;
  meter_.read(stands_alone ? std::span<const Ladder>() : standing_ladders());
  publisher_.publish_round();
}

void SystemOperator::close_books() {
  balance_->write_to(tso_balance_);
  if (zone.balancing.rulebook().refund != Rulebook::Refund::none) {
    refund();
    balance_->write_to(tso_balance_);
  }
  for (std::size_t lane = 0; lane < zone.lanes; ++lane)
    surplus_[lane] = tso_balance_[lane] - meter_.unserved_value[lane];
}

void SystemOperator::refund() {
  double size_mw = 0;
  imbalance_mwh_.assign(zone.lanes, 0);
  for (BrpGroup* group : brps) {
    size_mw += group->settings().size_mw * static_cast<double>(group->settings().count);
    group->add_absolute_energy(imbalance_mwh_);
  }
  const bool by_imbalance = zone.balancing.rulebook().refund == Rulebook::Refund::by_imbalance;
  for (std::size_t lane = 0; lane < zone.lanes; ++lane) {
    // The operator paid nobody for energy that was not served, but that is a loss and no profit to hand out.
    const double balance = refund_[lane] = tso_balance_[lane] - meter_.priced_unserved_value[lane];
    // With no imbalance to go by, it goes by size.
    refund_rates_[lane] =
        by_imbalance && imbalance_mwh_[lane] > volume_tolerance_mw
            ? RefundRate{.per_mwh_of_imbalance = balance / imbalance_mwh_[lane], .goes_by_imbalance = true}
            : RefundRate{.per_mw_of_size = balance / size_mw};
    refund_rates_[lane].all_imbalance_mwh = imbalance_mwh_[lane];
  }
  for (BrpGroup* group : brps) group->refund(refund_rates_);
}

void SystemOperator::exchange(const StateExchange& state) {
  zone.exchange(state);
  publisher_.exchange(state);
  if (moving_) moving_->exchange(state.within("ladder_moves").where_saved());
}

}  // namespace brpsim
