#pragma once

#include "agents/intraday/forecast_steps.hpp"
#include "agents/intraday/forgone_profit.hpp"
#include "agents/intraday/stand_in_terms.hpp"

namespace brpsim {

struct BookSettings {
  SessionRules session;
  double Session::Figures::*index = &Session::Figures::id1;  // that designs read
  double ladder_share = 0;                                   // of each balancing bid that may trade in the book
  Bids slow_plants;  // which are in no ladder. Their prices are offsets from the price at which the book opens
};

// The continuous intraday market of a zone. BRPs buy their positions in it from each other and from those who quote.
class IntradayBook final : public Market {
 public:
  IntradayBook(Zone& zone, const BookSettings& settings);

  void clear() override;
  void exchange(const StateExchange& state) override;

 private:
  void collect_quotes(std::size_t lane);
  void settle_brps(std::size_t lane);
  void settle_offers(std::size_t lane, std::size_t quotes);

  Zone& zone_;
  const BookSettings& settings_;
  ForgoneProfit& forgone_ = zone_.add<ForgoneProfit>();
  std::deque<ForecastSteps> groups_;
  std::vector<ByLane<double>> groups_payments_;
  std::vector<StandInTerms> stand_ins_{zone_.lanes};
  Session session_{settings_.session};
  std::vector<BookOffer> offers_;
  std::vector<Session::Step> steps_;

  ByLane<double> price_ = zone_.signals.revise("intraday_price", stage);
  ByLane<double> to_others_ =
      zone_.running_payment({account::intraday, "system/intraday counterparty", "intraday energy"});
  ByLane<double> system_cost_ = zone_.total("system_cost");
  ByLane<double> purchase_mw_ = zone_.total("intraday_purchase_mw");
  ByLane<double> volume_mw_ = zone_.total("intraday_volume_mw");
  ByLane<double> cost_ = zone_.total("intraday_cost");
  ByLane<double> surplus_ = zone_.total("intraday_surplus");
  ByLane<double> unfilled_mw_ = zone_.total("book_unfilled_mw");
  ByLane<double> from_ladder_mw_ = zone_.total("book_from_ladder_mw");
  ByLane<double> logged_price_ = zone_.metric("intraday_price");
  ByLane<double> id1_ = zone_.metric("intraday_id1");
  ByLane<double> id3_ = zone_.metric("intraday_id3");
  ByLane<double> traded_mw_ = zone_.metric("book_volume_mw");
  ByLane<double> spread_ = zone_.metric("book_spread");
  ByLane<double> depth_mw_ = zone_.metric("book_depth_mw");
  ByLane<double> impact_ = zone_.metric("book_impact");
  ByLane<double> half_spread_ = zone_.metric("book_half_spread");
};

}  // namespace brpsim
