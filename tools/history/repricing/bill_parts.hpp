// A party's bill by hour, day or month, and by its causes.
#pragma once

#include "tools/history/repricing/repricing_output.hpp"

namespace brpsim {

// These add up to the bill's cost against day-ahead.
struct BillCauses {
  double bias = 0;         // of leaning one way on average, at the mean price
  double correlation = 0;  // of erring when the system does
  double noise = 0;        // of the gap between the short and the long price, which any imbalance pays
};

// A table of every bill's causes, and with `by` one of its parts in time.
Document describe_bill_parts(const SettledHistory& settled, const PartyRecord& party, const std::string& by);
// To each bill in the result of as_json.
void add_bill_parts(const SettledHistory& settled, const PartyRecord& party, const std::string& by, Value& json);
std::string bills_as_csv(const SettledHistory& settled, const PartyRecord& party, const std::string& by);

}  // namespace brpsim
