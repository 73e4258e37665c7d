#pragma once

#include <string>
#include <string_view>

namespace brpsim {

// The unit in a header such as "Price [EUR/MWh]", "ACE_MW" or "price_eur_per_mwh"; empty if there is none.
std::string unit_in(std::string_view header);

}  // namespace brpsim
