#include "scenarios/src/data/ladder_history.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "scenarios/src/data/ladder_layouts.hpp"

namespace brpsim {
namespace {

bool same_bids(std::vector<Bid> a, std::vector<Bid> b) {
  const auto both = [](const Bid& bid) { return std::pair(bid.price, bid.mw); };
  std::ranges::sort(a, {}, both);
  std::ranges::sort(b, {}, both);
  return std::ranges::equal(a, b, {}, both, both);
}

// Where two files hold one period, each side must be in only one of them, or the same in both.
bool merge_side(std::vector<Bid>& kept, std::vector<Bid>& other) {
  if (kept.empty()) kept.swap(other);
  return other.empty() || same_bids(kept, other);
}

void put_in_order(LadderHistory& history) {
  std::ranges::stable_sort(history.periods, {}, &TimedBids::start);
  std::vector<TimedBids> periods;
  for (TimedBids& period : history.periods) {
    if (periods.empty() || periods.back().end <= period.start) {
      periods.push_back(std::move(period));
      continue;
    }
    TimedBids& kept = periods.back();
    if (kept.start == period.start && kept.end == period.end && merge_side(kept.bids.up, period.bids.up) &&
        merge_side(kept.bids.down, period.bids.down)) {
      continue;
    }
    throw InputError(
        period.where,
        fmt::format("the bids for {} differ from those at {}", format_instant(period.start), kept.where.text()),
        "keep one ladder for each period and product");
  }
  history.periods = std::move(periods);
}

}  // namespace

std::vector<LadderHistory> read_ladder_histories(const DataFile& file) {
  CellGrid grid = read_cells(file);
  for (const LadderLayout& layout : ladder_layouts()) {
    const auto sample_end = grid.rows.begin() + std::min<std::ptrdiff_t>(std::ssize(grid.rows), sample_rows);
    const auto header = std::find_if(grid.rows.begin(), sample_end, layout.is_header);
    if (header == sample_end) continue;
    DataFile with_zone = file;
    if (!layout.zone.empty()) with_zone.timezone = layout.zone;
    const std::size_t header_row = header - grid.rows.begin();
    std::vector<LadderHistory> histories = layout.read({std::move(grid), header_row, with_zone});
    for (LadderHistory& history : histories) {
      history.layout = layout.name;
      history.zone = with_zone.timezone;
      if (history.product.empty()) history.product = layout.name;
      put_in_order(history);
    }
    return histories;
  }
  return {};
}

std::vector<LadderHistory> join_by_product(std::vector<LadderHistory> histories) {
  std::vector<LadderHistory> joined;
  for (LadderHistory& history : histories) {
    const auto same = std::ranges::find(joined, lower_case(history.product),
                                        [](const LadderHistory& kept) { return lower_case(kept.product); });
    if (same == joined.end()) {
      joined.push_back(std::move(history));
    } else {
      std::ranges::move(history.periods, std::back_inserter(same->periods));
    }
  }
  for (LadderHistory& history : joined) put_in_order(history);
  return joined;
}

const TimedBids* period_at(const LadderHistory& history, Instant instant) {
  const auto after = std::ranges::upper_bound(history.periods, instant, {}, &TimedBids::start);
  return after == history.periods.begin() ? nullptr : &*std::prev(after);
}

std::vector<const TimedBids*> periods_covering(const std::vector<LadderHistory>& histories, Instant instant) {
  std::vector<const TimedBids*> periods;
  for (const LadderHistory& history : histories) {
    periods.push_back(period_at(history, instant));
    if (periods.back() == nullptr || periods.back()->end <= instant) return {};
  }
  return periods;
}

Bids stacked(const std::vector<const TimedBids*>& periods) {
  Bids all;
  for (const TimedBids* period : periods) {
    all.up.insert(all.up.end(), period->bids.up.begin(), period->bids.up.end());
    all.down.insert(all.down.end(), period->bids.down.begin(), period->bids.down.end());
  }
  return all;
}

}  // namespace brpsim
