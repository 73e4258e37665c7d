// What a cleared period means for one provider's bid. Prices of bids are the ladder's, without the period's offset.
#pragma once

#include "markets/balancing/period.hpp"

namespace brpsim {

// The price that providers get under marginal remuneration: never the scarcity price.
double providers_price(const Period& period, Direction direction);

// How much of a bid at this price is activated, from 0 to 1: at a need, or on average over a period.
double activated_share(const MeritOrder& order, double bid_price, double need_mw);
double activated_share(const Period& period, Direction direction, double bid_price);

// The price of the furthest bid that gets any share, as the ladder has it. Nothing if none does.
std::optional<double> furthest_price(const Period& period, Direction direction);

// The part of a need that falls to `own`, whose bids are among those of `all`.
Activation own_part(const MeritOrder& all, const MeritOrder& own, Direction direction, double need_mw);
// What the operator pays for the bids of `own`, which are among those of the period's ladder.
double payment_for(const Ladder& own, const Period& period, Remuneration remuneration);

// A ladder's bids, less these parts of them.
std::vector<Bid> bids_without(const MeritOrder& order, std::span<const Bid> undelivered);

// How far the ladder is activated to meet a need, if these parts of its bids are not delivered.
double need_with_failures(const MeritOrder& order, double need_mw, std::span<const Bid> undelivered);

}  // namespace brpsim
