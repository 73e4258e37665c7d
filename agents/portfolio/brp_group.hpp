#pragma once

#include "agents/portfolio/book_trades.hpp"
#include "agents/portfolio/brp_hindsight.hpp"
#include "agents/portfolio/error_draws.hpp"
#include "agents/portfolio/imbalance_split.hpp"
#include "agents/portfolio/information.hpp"

namespace brpsim {

// What the operator hands back in one lane.
struct RefundRate {
  double per_mw_of_size = 0;
  double per_mwh_of_imbalance = 0;
  bool goes_by_imbalance = false;
  double all_imbalance_mwh = 0;  // of all BRPs, whatever its sign
};

// A group of BRPs. Each buys a position at gate closure, on what it knows by then. Its forecast error is added to that,
// and it pays for the imbalance.
class BrpGroup final : public Party {
 public:
  BrpGroup(Zone& zone, const GroupSettings& settings);

  void open_round() override;
  void close_gate() override;
  void deliver() override;
  void settle() override;
  void report() override;
  void learn() override;
  void exchange(const StateExchange& state) override;

  // Adds the members' imbalances, whatever their sign, to `mwh`. A refund may go by them.
  void add_absolute_energy(ByLane<double> mwh);
  void refund(std::span<const RefundRate> rates);

  // For its assets: what they did off their schedules, once the last step is over, and then what else they cost.
  void add_reactions(const ImbalancePath& reactions);
  void add_asset_costs(ByCell<const double> costs);

  // Until it is repaired, the member is short by this much more.
  void lose_plant(std::size_t member, double mw) { outages_.emplace_back(member, mw); }
  void repair_plant(std::size_t member, double mw);

  [[nodiscard]] const GroupSettings& settings() const { return settings_; }
  [[nodiscard]] Cells cells() const { return cells_; }
  [[nodiscard]] ByCell<const double> chosen_positions() const { return decision_.choices(); }
  // A book may leave some of those unfilled.
  [[nodiscard]] ByCell<const double> positions() const {
    return book_ ? ByCell<const double>(book_->trades.positions) : chosen_positions();
  }
  // Only for a group that trades in a book.
  [[nodiscard]] BookTrades& book_trades() { return book_->trades; }
  [[nodiscard]] const BookTrades& book_trades() const { return book_->trades; }
  [[nodiscard]] ByCell<const double> imbalances_mw() const { return imbalances_mw_; }
  [[nodiscard]] ByCell<const double> costs() const { return costs_; }  // with intraday trade, less any refund
  [[nodiscard]] ByLane<const double> total_imbalance_mw() const { return total_imbalance_mw_; }
  [[nodiscard]] const PartyImbalances& accounts() const { return split_.party(); }
  [[nodiscard]] Situation situation() const;
  [[nodiscard]] bool has_refund() const { return !refunds_.empty(); }
  [[nodiscard]] std::span<const RefundRate> refund_rates() const { return refund_rates_; }
  [[nodiscard]] double refund_of(std::size_t cell) const { return refunds_.empty() ? 0 : refunds_[cell]; }

 private:
  // Its part in the intraday market.
  struct Trading {
    Trading(Zone& zone, const std::string& name);
    ByLane<double> payment, all_purchases_mw, all_volume_mw;
    std::vector<double> purchase_mw, volume_mw;
    LaneValues<double> premium;  // of the intraday price over the day-ahead price
    Tariff tariff;               // of an imbalance, against having closed it there
  };

  struct BookTrading {
    BookTrades trades;
    Tariff tariff;  // against the index
  };

  void sum_up_costs();
  // Leaves their cost, with the bill, in `lane_sums_`.
  void pay_for_trades(Trading& trading);
  void pay_for_trades(BookTrading& book);
  void set_tariff(Tariff& tariff, std::size_t lane, double premium) const;

  Zone& zone_;
  const GroupSettings& settings_;
  ImbalanceMarket& market_ = zone_.balancing;
  Decision& decision_ = zone_.decision(settings_.name);
  Cells cells_ = decision_.cells();
  double per_portfolio_mwh_ = 1 / (settings_.size_mw * zone_.hours);
  ErrorDraws errors_;
  const float* drawn_errors_ = nullptr;  // this round's, in standard deviations
  Array<float> last_errors_;             // kept only where this round's are drawn early
  std::optional<Information> information_;
  std::optional<Trading> trading_;
  std::unique_ptr<BookTrading> book_;
  BrpHindsight hindsight_{zone_, *this};
  ImbalanceSplit split_;
  std::vector<std::pair<std::size_t, double>> outages_;

  Array<double> imbalances_mw_ = cells_.array<double>();
  Array<double> costs_ = cells_.array<double>();
  Array<float> cost_rates_ = cells_.array<float>();
  Array<double> asset_costs_;  // empty without assets
  Array<double> absolute_mwh_;
  Array<double> refunds_;  // empty if there are none this round
  std::span<const RefundRate> refund_rates_;

  Array<double> total_position_ = Array<double>(zone_.lanes);
  Array<double> total_imbalance_mw_ = Array<double>(zone_.lanes);
  Array<double> lane_sums_ = Array<double>(zone_.lanes);
  ByLane<double> bill_ = zone_.ledger.open({settings_.name, account::system_operator, "imbalance cost, less refund"});
  ByLane<double> energy_ =
      zone_.ledger.open({account::imbalance_energy, settings_.name, "imbalance at the day-ahead price"});
  ByLane<double> brp_cost_ = zone_.total("brp_cost");
  ByLane<double> mean_position_ = zone_.metric(settings_.name + "/position");
  ByLane<double> mean_cost_ = zone_.metric(settings_.name + "/cost");
  ByLane<double> cost_per_mwh_ = zone_.metric(settings_.name + "/cost_per_mwh");
};

}  // namespace brpsim
