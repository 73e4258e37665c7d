#include "tools/cli/design_option.hpp"

#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {

GivenDesigns read_design_option(const std::string& given) {
  const bool is_file = given.ends_with(".yaml") || given.ends_with(".yml");
  const bool is_type = given.find(':') == std::string::npos;
  const Value read = is_file ? read_yaml(given) : parse_yaml(is_type ? "type: " + given : given, "--design");
  return {read.where, (read.has("designs") ? read["designs"] : read).one_or_many()};
}

}  // namespace brpsim
