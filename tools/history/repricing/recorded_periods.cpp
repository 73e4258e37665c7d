#include "tools/history/repricing/recorded_periods.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "scenarios/src/data/collection.hpp"

namespace brpsim {
namespace {

enum Input : std::size_t {
  price_short,
  price_long,
  imbalance,
  up_price,
  down_price,
  state,
  mid_price,
  up_mw,
  down_mw,
  up_average,
  down_average,
  day_ahead,
  intraday,
  incentive,
  dominant,
  previous_imbalance,
  bids
};

struct InputKind {
  std::string name;
  Role role;
  Dimension dimension = Dimension::price;
};

const std::vector<InputKind> kinds = {{"price_short", Role::price_short},
                                      {"price_long", Role::price_long},
                                      {"system_imbalance_mw", Role::system_imbalance, Dimension::power},
                                      {"up_price", Role::up_price},
                                      {"down_price", Role::down_price},
                                      {"regulation_state", Role::regulation_state},
                                      {"mid_price", Role::mid_price},
                                      {"up_mw", Role::up_volume, Dimension::power},
                                      {"down_mw", Role::down_volume, Dimension::power},
                                      {"up_average_price", Role::up_average_price},
                                      {"down_average_price", Role::down_average_price},
                                      {"day_ahead_price", Role::day_ahead_price},
                                      {"intraday_price", Role::intraday_price},
                                      {"incentive_component", Role::incentive},
                                      {"direction", Role::direction}};

constexpr double rounding = 0.02;

// Far apart in size and sign, and different for every input.
double made_up(std::size_t input, int guess) {
  const double sizes[] = {3000, -3000, 31, input % 2 == 0 ? -700.0 : 700.0};
  return sizes[guess] * (1 + static_cast<double>(input) / 37);
}

}  // namespace

std::vector<std::string> recorded_input_names() { return names_of(kinds); }

RecordedPeriods::RecordedPeriods(const std::vector<DataFile>& files, const std::map<std::string, std::string>& columns,
                                 std::optional<bool> positive_is_short) {
  const Collection collection(files);
  ladders_ = collection.ladders();
  zone_ = TimeZone::named(collection.local_zone(), {"--timezone"});
  std::vector<std::optional<TimeSeries>> found;
  for (const InputKind& kind : kinds) {
    const std::string name = columns.contains(kind.name) ? columns.at(kind.name) : "";
    Collection::Wanted wanted{kind.role, kind.dimension, name, "--input " + kind.name + "=COLUMN"};
    if (kind.role == Role::system_imbalance) wanted.positive_is_short = positive_is_short;
    found.push_back(collection.find(wanted));
    if (!found.back() && found.size() - 1 <= price_long) {
      wanted.role = Role::imbalance_price;
      found.back() = collection.find(wanted);
    }
    if (!found.back()) absent_.push_back(kind.name);
    if (found.back()) sources_.push_back(kind.name + ": " + source_of(*found.back()));
  }
  const auto base =
      std::find_if(found.begin(), found.begin() + mid_price, [](const auto& series) { return series.has_value(); });
  if (base == found.begin() + mid_price) {
    throw InputError({files.front().path.string()},
                     "no file has a column that is known to be an imbalance or a balancing price",
                     "name the columns, as in --input system_imbalance_mw=COLUMN; 'brpsim data FILE' lists them");
  }
  rows_ = (*base)->observations;
  for (const auto& series : found) inputs_.push_back(series ? on_rows(*series) : std::vector<double>(size(), NAN));
  // A market document gives one price in the periods where both sides have the same.
  if (!columns.contains("price_short") && !columns.contains("price_long") && found[price_short] && found[price_long] &&
      found[price_short]->name != found[price_long]->name) {
    if (const auto single =
            collection.find({Role::imbalance_price, Dimension::price, "", "--input price_short=COLUMN"})) {
      const std::vector<double> prices = on_rows(*single);
      for (const Input side : {price_short, price_long})
        std::ranges::transform(inputs_[side], prices, inputs_[side].begin(),
                               [](double own, double both) { return std::isnan(own) ? both : own; });
    }
  }
  notes_ = collection.notes();
  check_units(found);
  // Some files write 0 for the price of a direction that was not dispatched.
  for (std::size_t i = 0; i < size(); ++i) {
    const double recorded = inputs_[state][i];
    if ((recorded == 0 || recorded == -1) && inputs_[up_price][i] == 0) inputs_[up_price][i] = NAN;
    if ((recorded == 0 || recorded == 1) && inputs_[down_price][i] == 0) inputs_[down_price][i] = NAN;
  }
  const bool has_direction = found[state] || found[dominant];
  direction_from_volumes_ = !has_direction && !found[imbalance] && found[up_mw] && found[down_mw];
  if (direction_from_volumes_) {
    notes_.emplace_back("the system's imbalance is taken to be the activated volume, downward less upward");
    for (std::size_t i = 0; i < size(); ++i)
      inputs_[imbalance][i] = std::abs(inputs_[down_mw][i]) - std::abs(inputs_[up_mw][i]);
  } else if (!has_direction && found[day_ahead] && found[up_price] && found[down_price]) {
    derive_direction_from_prices();
  }
  for (int guess = 0; guess < guesses; ++guess) {
    made_up_ladders_.emplace_back(
        Bids{{{1e4 / (1 + 30 * guess), made_up(20, guess)}}, {{1e4 / (1 + 30 * guess), made_up(21, guess)}}});
  }
}

void RecordedPeriods::check_units(const std::vector<std::optional<TimeSeries>>& found) {
  const auto series_of = [&](std::size_t input) { return found[input] ? &*found[input] : nullptr; };
  std::vector<const TimeSeries*> prices;
  for (std::size_t input = 0; input < kinds.size(); ++input) {
    if (kinds[input].dimension == Dimension::price) prices.push_back(series_of(input));
  }
  currency_ = common_currency(prices);
  if (const TimeSeries* recorded = series_of(imbalance)) {
    for (const auto& assumed : {check_sign(*recorded, series_of(found[price_short] ? price_short : up_price),
                                           "with --positive short or --positive long"),
                                assumed_unit(*recorded, Dimension::power)}) {
      if (assumed) notes_.push_back(*assumed);
    }
  }
}

// Nordic operators give the day-ahead price for a direction that was not regulated. The price is set for a wider area
// than the file's own imbalance, so only the prices tell the direction.
void RecordedPeriods::derive_direction_from_prices() {
  std::size_t known = 0;
  std::size_t at_day_ahead = 0;
  std::size_t agreeing = 0;
  std::size_t opposing = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const double nearest = std::min(std::abs(inputs_[up_price][i] - inputs_[day_ahead][i]),
                                    std::abs(inputs_[down_price][i] - inputs_[day_ahead][i]));
    known += std::isnan(nearest) ? 0 : 1;
    at_day_ahead += nearest <= rounding ? 1 : 0;
    const double lean = inputs_[up_price][i] + inputs_[down_price][i] - 2 * inputs_[day_ahead][i];
    agreeing += lean * inputs_[imbalance][i] < 0 ? 1 : 0;
    opposing += lean * inputs_[imbalance][i] > 0 ? 1 : 0;
  }
  imbalance_tells_direction_ = agreeing > 0 && agreeing >= 2 * opposing;
  direction_from_prices_ = 2 * at_day_ahead > known;
  if (direction_from_prices_)
    notes_.push_back(std::string(imbalance_tells_direction_ ? "under the Nordic rules, " : "") +
                     "the system's direction is taken from the regulating price that lies further from day-ahead");
}

std::vector<double> RecordedPeriods::on_rows(const TimeSeries& series) const {
  std::vector<double> means;
  auto first = series.observations.begin();
  for (const Observation& row : rows_) {
    while (first != series.observations.end() && first->end <= row.start) ++first;
    double mean = 0;
    Duration covered{};
    for (auto part = first; part != series.observations.end() && part->start < row.end; ++part) {
      const Duration overlap = std::min(part->end, row.end) - std::max(part->start, row.start);
      mean += part->value * (in_hours(overlap) / in_hours(row.end - row.start));
      covered += overlap;
    }
    means.push_back(covered == row.end - row.start ? mean : NAN);
  }
  return means;
}

Prices RecordedPeriods::published(std::size_t index) const {
  return {inputs_[price_short][index], inputs_[price_long][index]};
}
double RecordedPeriods::day_ahead_price(std::size_t index) const { return inputs_[day_ahead][index]; }
double RecordedPeriods::intraday_price(std::size_t index) const { return inputs_[intraday][index]; }
double RecordedPeriods::system_imbalance_mw(std::size_t index) const { return inputs_[imbalance][index]; }
double RecordedPeriods::incentive_component(std::size_t index) const { return inputs_[incentive][index]; }

const Ladder* RecordedPeriods::ladder_at(Instant instant) {
  std::vector<const TimedBids*> now = periods_covering(ladders_, instant);
  if (now.empty()) return nullptr;
  if (now != ladder_of_) recorded_ladder_ = Ladder(stacked(now));
  ladder_of_ = std::move(now);
  return &recorded_ladder_;
}

bool RecordedPeriods::follows_a_known_row(std::size_t index) const {
  return index > 0 && rows_[index - 1].end == rows_[index].start && !std::isnan(inputs_[imbalance][index - 1]);
}

InputSet RecordedPeriods::missing(std::size_t index) {
  InputSet lacking;
  for (std::size_t input = imbalance; input < kinds.size(); ++input) lacking[input] = std::isnan(inputs_[input][index]);
  lacking[previous_imbalance] = !follows_a_known_row(index);
  lacking[bids] = ladder_at(rows_[index].start) == nullptr;
  return lacking;
}

std::string RecordedPeriods::name_of_input(std::size_t input) {
  return input == bids                 ? "the bids"
         : input == previous_imbalance ? "the imbalance of the period before"
                                       : kinds.at(input).name;
}

int RecordedPeriods::direction(std::size_t index) const {
  for (const Input input : {dominant, state}) {
    if (std::abs(inputs_[input][index]) <= 2) return static_cast<int>(inputs_[input][index]);
  }
  return static_cast<int>(inputs_[imbalance][index] < 0) - static_cast<int>(inputs_[imbalance][index] > 0);
}

const Period& RecordedPeriods::period(std::size_t index, int guess, InputSet given) {
  constexpr int modest_guess = 2;
  const auto is_recorded = [&](Input input) { return !std::isnan(inputs_[input][index]); };
  const auto known = [&](Input input) { return is_recorded(input) || given[input]; };
  const auto value_or = [&](Input input, double absent) {
    if (is_recorded(input) || !given[input]) return is_recorded(input) ? inputs_[input][index] : absent;
    return input == state || input == dominant ? 1 : made_up(input, modest_guess);
  };
  const auto value = [&](Input input) { return value_or(input, made_up(input, guess)); };

  period_ = {};
  period_.round = static_cast<std::int64_t>(index);
  period_.hours = in_hours(rows_[index].end - rows_[index].start);
  period_.day_ahead_price = value(day_ahead);
  period_.intraday_price =
      value_or(intraday, std::ranges::count(absent_, "intraday_price") > 0 ? value(day_ahead) : value(intraday));
  period_.previous_imbalance_mw = follows_a_known_row(index)
                                      ? inputs_[imbalance][index - 1]
                                      : made_up(30, given[previous_imbalance] ? modest_guess : guess);
  period_.system_imbalance_mw = value(imbalance);
  const double recorded_state = value_or(state, NAN);
  const double size_mw = std::max(std::abs(value(imbalance)), 1e-6);
  if (is_recorded(dominant)) {
    period_.system_imbalance_mw = value(dominant) == 0 ? 0 : std::copysign(size_mw, -value(dominant));
  } else if (direction_from_prices_ &&
             (follows_nordic_rule_ || !imbalance_tells_direction_ || !is_recorded(imbalance))) {
    const double lean = value(up_price) + value(down_price) - 2 * value(day_ahead);
    period_.system_imbalance_mw = lean == 0 ? 0 : std::copysign(size_mw, -lean);
  } else if (!known(imbalance) && std::abs(recorded_state) <= 1) {
    period_.system_imbalance_mw = -recorded_state * std::abs(value(imbalance));
  }
  period_.prices_are_recorded = known(up_price) && known(down_price);
  period_.averages_are_recorded = known(period_.is_long() ? down_average : up_average);

  // The bids, or made-up ones, give all that the record does not.
  const Ladder* ladder = ladder_at(rows_[index].start);
  if (ladder == nullptr && given[bids]) ladder = &made_up_ladders_.front();
  clear_period(ladder != nullptr ? *ladder : made_up_ladders_[guess], {Remuneration::as_bid, false, {}, {}}, period_);
  for (const bool down : {false, true}) {
    Regulation& side = period_.sides[down ? 1 : 0];
    side.price = value_or(down ? down_price : up_price, side.price);
    side.average = value_or(down ? down_average : up_average, side.average);
    side.mw = std::abs(value_or(down ? down_mw : up_mw, side.mw));
  }
  if (known(mid_price)) {
    const double shift = value(mid_price) - period_.mid_price();
    for (Regulation& side : period_.sides) side.best_price += shift;
    if (ladder == nullptr) {
      period_.sides[0].best_price += made_up(40, guess);
      period_.sides[1].best_price -= made_up(40, guess);
    }
  }
  if (period_.is_short() || period_.is_long()) {
    period_.marginal_price = period_.sides[period_.is_long() ? 1 : 0].price;
    period_.average_price = period_.sides[period_.is_long() ? 1 : 0].average;
  }
  period_.provider_payment =
      (period_.up().mw * period_.up().average - period_.down().mw * period_.down().average) * period_.hours;
  if (recorded_state == 2 || std::abs(recorded_state) <= 1) period_.regulation_state = static_cast<int>(recorded_state);
  return period_;
}

}  // namespace brpsim
