#include "tools/cli/round_span.hpp"

#include "engine/parameters/check.hpp"

namespace brpsim {

RoundSpan span_in(const Arguments& arguments, const std::string& option) {
  if (!arguments.has(option)) return {};
  const std::string text = arguments.text(option);
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos)
    throw InputError({option + " " + text}, "this is not FROM:TO",
                     "write, for example, 5000:10000, which leaves out round 10000");
  const auto round = [&](const std::string& part) {
    return part.empty() ? std::nullopt
                        : std::optional(check_value(Value::of(part), spec::integer().at_least(0), option).integer());
  };
  return {round(text.substr(0, colon)), round(text.substr(colon + 1))};
}

}  // namespace brpsim
