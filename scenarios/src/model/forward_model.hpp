#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace brpsim {

// The forward market that opens each round, where a scenario has one.
struct ForwardModel {
  struct Generators {
    double count = 0;
    double cost_slope = 1;  // of one generator's marginal cost
    double risk_aversion = 0;
  };
  struct Buyers {
    std::size_t group = 0;  // of BRPs, whose size is their expected demand
    double risk_aversion = 0;
  };

  double retail_price = 0;
  Generators flexible;
  Generators inflexible;
  std::vector<Buyers> retailers;
  std::int64_t warm_up = 0;
  double recency = 0;
  bool frozen = false;
};

}  // namespace brpsim
