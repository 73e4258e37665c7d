#include "scenarios/src/schema/block_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"

namespace brpsim {
namespace {

std::vector<double> volumes_of(const Value& mw, const std::string& name, std::size_t periods) {
  std::vector<double> volumes = mw.is_list() ? mw.numbers() : std::vector{mw.number};
  if (volumes.size() == 1) volumes.resize(periods, double{volumes.front()});
  if (volumes.size() != periods) {
    throw InputError(mw.where, fmt::format("block '{}' has {} volumes for {} periods", name, volumes.size(), periods),
                     "give one for each period, and 0 where it does not trade");
  }
  if (std::ranges::max(volumes) == 0)
    throw InputError(mw.where, "block '" + name + "' has no volume", "give it some, or remove it");
  return volumes;
}

// A block without a name goes by its party's, with a number from the second on.
std::vector<std::string> block_names(const Value& blocks) {
  std::vector<std::string> names;
  for (const Value& entry : blocks.items) {
    const std::string name = entry.text_or("name", "");
    if (!name.empty() && std::ranges::count(names, name) > 0)
      throw InputError(entry.where, "there are two blocks '" + name + "'", "rename one");
    names.push_back(name);
  }
  for (std::size_t b = 0; b < names.size(); ++b) {
    const std::string& party = blocks.items[b]["party"].text;
    for (int number = 1; names[b].empty(); ++number) {
      const std::string name = number == 1 ? party : fmt::format("{} {}", party, number);
      if (std::ranges::count(names, name) == 0) names[b] = name;
    }
  }
  return names;
}

void refuse_cycles(const std::vector<Block>& blocks, const Value& given) {
  for (std::size_t first = 0; first < blocks.size(); ++first) {
    std::vector<std::string> line{blocks[first].name};
    for (auto at = blocks[first].parent; at && line.size() <= blocks.size(); at = blocks[*at].parent) {
      line.push_back(blocks[*at].name);
      if (*at != first) continue;
      throw InputError(given.items[first]["parent"].where,
                       fmt::format("the blocks' parents form a cycle: '{}'", fmt::join(line, "' has the parent '")),
                       "remove 'parent' from one of them");
    }
  }
}

}  // namespace

Spec blocks_key(const Spec& node) {
  using namespace spec;
  const Spec block =
      record("", "A block",
             {text("party", "Whose it is"), choice("side", "Whether it sells or buys", {"sell", "buy"}),
              number("price", "Its limit for the mean price over its volume").in("per MWh"),
              one_or_many("mw", "Its volume in each period, or one for all", number().at_least(0)).in("MW"),
              text("name", "Names it in results and for its children; its party's name if left out").optional(),
              number("min_acceptance_ratio", "The least share of it that may be accepted").between(0, 1).or_default(1),
              text("parent", "A block without which it is not accepted").optional(),
              text("exclusive_group", "At most one block of this group is accepted").optional(), node});
  return list("blocks", "Orders that are accepted in all their periods or in none", block).optional();
}

std::vector<Block> read_blocks(const Value& blocks, std::size_t periods, const AuctionRules& rules,
                               const std::function<std::size_t(const Value& entry)>& node_of) {
  const std::vector<std::string> names = block_names(blocks);
  std::vector<Block> read;
  for (const Value& entry : blocks.items) {
    const std::string& name = names[read.size()];
    Block& block = read.emplace_back(Block{.name = name,
                                           .party = entry["party"].text,
                                           .sells = entry["side"].text == "sell",
                                           .price = entry["price"].number,
                                           .mw = volumes_of(entry["mw"], name, periods),
                                           .node = node_of(entry),
                                           .least_ratio = std::max(entry["min_acceptance_ratio"].number, 1e-4),
                                           .exclusive_group = entry.text_or("exclusive_group", "")});
    if (block.price < rules.price_floor || block.price > rules.price_cap) {
      throw InputError(entry["price"].where,
                       fmt::format("the price of block '{}' is outside the market's range of {} to {}", name,
                                   rules.price_floor, rules.price_cap),
                       "change it, or 'price_floor' or 'price_cap'");
    }
    const Value* parent = entry.find("parent");
    if (parent == nullptr) continue;
    const auto found = std::ranges::find(names, parent->text);
    if (found == names.end()) {
      throw InputError(parent->where, fmt::format("the parent '{}' of block '{}' does not exist", parent->text, name),
                       suggest_name(parent->text, names));
    }
    block.parent = found - names.begin();
  }
  refuse_cycles(read, blocks);
  return read;
}

}  // namespace brpsim
