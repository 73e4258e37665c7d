#include "tools/history/assessment/regime.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>
#include <utility>

#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/assembly/zone_parts.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"

namespace brpsim {
namespace {

// A reform's files lie beside it, and not beside the scenario that is made of it.
void anchor_files(Value& keys) {
  for (Value& key : keys.items) {
    if (lower_case(key.key) != "file") {
      anchor_files(key);
      continue;
    }
    const auto anchor = [](Value& name) {
      name.text = std::filesystem::absolute(std::filesystem::path(name.where.file).parent_path() / name.text).string();
    };
    if (key.is_scalar()) anchor(key);
    for (Value& name : key.items) anchor(name);
  }
}

void check_ladder_change(Regime& regime, bool is_today) {
  Value& keys = regime.balancing;
  const auto member = [](const Spec& holder, const char* name) {
    return *std::ranges::find(holder.members, name, &Spec::name);
  };
  check_value(keys, member(member(scenario_declaration(), "interventions").members.front(), "balancing"), "balancing");
  const bool gives_up = regime.gives_bids("up");
  const bool gives_down = regime.gives_bids("down");
  if (is_today && (gives_up || gives_down || keys.has("moves") || keys.has("relative_to_day_ahead")))
    throw InputError(keys.where, "today's ladder is fitted to the record", "give files of bids beside the other files");
  if (gives_up && gives_down) {
    if (!keys.has("relative_to_day_ahead")) keys.set("relative_to_day_ahead", Value::of("false"));
  } else if (const Value* given = keys.find("relative_to_day_ahead");
             given != nullptr ? !check_value(*given, spec::flag("", ""), given->key).flag() : gives_up || gives_down) {
    throw InputError(keys.where, "the fitted bids, which this reform keeps, are offsets from the day-ahead price",
                     "give offsets and add 'relative_to_day_ahead: true', or give both 'up' and 'down'");
  }
  anchor_files(keys);
}

}  // namespace

Regime regime_from(const Value& written, const Regime* today) {
  const bool is_wrapped = !written.has("type") && (written.has("design") || written.has("balancing"));
  Value design = written;
  if (is_wrapped) {
    for (const Value& key : written.items) {
      const std::vector<std::string> known{"name", "design", "balancing"};
      if (std::ranges::count(known, lower_case(key.key)) == 0)
        throw InputError(key.where, fmt::format("unknown key '{}'", key.key), suggest_name(key.key, known));
    }
    if (!written.has("design") && today == nullptr)
      throw InputError(written.where, "today's rules lack the key 'design'",
                       "add, for example, design: {type: single}");
    design = written.has("design") ? written["design"] : today->written_design;
  }
  if (design.is_scalar()) {
    const Value type = std::exchange(design, Value::record());
    design.where = type.where;
    design.set("type", type);
  }
  Regime regime{
      .name = {}, .design = check_value(design, named_design_declaration(), "design"), .written_design = design};
  regime.written_design.erase("name");
  const bool keeps_design = is_wrapped && !written.has("design");
  regime.name =
      written.text_or("name", keeps_design ? "balancing" : regime.design.text_or("name", regime.design["type"].text));
  if (written.has("name")) check_name(written["name"], "reform");
  if (is_wrapped && written.has("balancing")) regime.balancing = written["balancing"];
  check_ladder_change(regime, today == nullptr);
  return regime;
}

void name_reforms(std::vector<Regime>& reforms) {
  std::set<std::string> taken{"today"};
  for (Regime& reform : reforms) {
    const std::string stem = reform.name;
    for (int count = 2; !taken.insert(lower_case(reform.name)).second; ++count)
      reform.name = fmt::format("{}-{}", stem, count);
  }
}

}  // namespace brpsim
