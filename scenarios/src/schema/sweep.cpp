#include "scenarios/src/schema/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/core/names.hpp"
#include "engine/random/space_filling.hpp"
#include "scenarios/src/schema/key_path.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

constexpr std::size_t most_points = 1'000'000;

// To so many digits that 0.1 + 0.2 is 0.3, and that the C library's last digit does not show.
Value rounded(double number, int digits, const Location& where) {
  Value value = Value::of(fmt::format("{:.{}g}", number, digits));
  value.where = where;
  return value;
}

std::vector<Value> values_of(const Value& settings) {
  if (settings.is_list()) return settings.items;
  if (settings.has("count") == settings.has("step") || (settings.has("step") && settings["scale"].text == "log")) {
    throw InputError(settings.where, "a range needs either 'count' or, on a linear scale, 'step'", "give one of them");
  }
  const double span = settings["to"].number - settings["from"].number;
  const double intervals =
      settings.has("count") ? settings["count"].number - 1 : std::abs(span) / settings["step"].number;
  if (intervals >= most_points)
    throw InputError(settings.where, "the range has over a million values", "take a larger step");
  std::vector<Value> values;
  for (int i = 0; i <= intervals + 1e-9; ++i) {
    const double number = value_in_range(settings, i == 0 ? 0 : i / intervals);
    values.push_back(rounded(std::abs(number) < 1e-12 * std::abs(span) && settings["scale"].text != "log" ? 0 : number,
                             12, settings.where));
  }
  return values;
}

std::string as_text(const Value& value) { return value.is_scalar() ? value.text : to_yaml(value, true); }

}  // namespace

Spec range_declaration() {
  using namespace spec;
  return record("", "A range",
                {number("from", "One end"), number("to", "The other"),
                 choice("scale", "How values spread over it", {"linear", "log"}).or_default("linear"),
                 flag("whole", "Rounds to whole numbers")});
}

double value_in_range(const Value& range, double share) {
  const double from = range["from"].number;
  const double to = range["to"].number;
  const bool logarithmic = range["scale"].text == "log";
  if (logarithmic && !(from > 0 && to > 0))
    throw InputError(range.where, "a log scale needs ends above 0", "use a linear scale");
  const double value = logarithmic ? from * std::pow(to / from, share) : from + (to - from) * share;
  return range["whole"].flag() ? std::round(value) : value;
}

Spec Sweep::declaration() {
  using namespace spec;
  const Spec values = one_of("", "",
                             {list("", "Any values", anything()).at_least(1),
                              range_declaration().with({integer("count", "How many values").at_least(1).optional(),
                                                        number("step", "Or their spacing").above(0).optional()})});
  return record(
             "sweep", "Runs every design at each point; its keys are written as for --set",
             {map("grid", "Keys and their values, in every combination", values).optional(),
              map("zip", "Keys and their values, which change together", values).optional(),
              record(
                  "sample", "Points spread over ranges",
                  {choice("method", "How they are spread", {"latin_hypercube", "sobol"}).or_default("latin_hypercube"),
                   integer("count", "How many").between(1, most_points),
                   map("ranges", "Keys and their ranges", range_declaration()).between(1, 1000)})
                  .optional()})
      .optional();
}

Sweep::Sweep(const Value& settings, std::uint64_t seed) {
  for (const Value& entry : settings.items_of("grid")) add_dimension({{entry.key, values_of(entry)}}, entry.where);
  std::vector<Axis> zipped;
  for (const Value& entry : settings.items_of("zip")) zipped.push_back({entry.key, values_of(entry)});
  if (!zipped.empty()) add_dimension(zipped, settings["zip"].where);
  if (const Value* sample = settings.find("sample")) {
    const std::vector<Value>& ranges = (*sample)["ranges"].items;
    const std::size_t count = (*sample)["count"].integer();
    const UnitPoints points = (*sample)["method"].text == "sobol" ? sobol_points(count, ranges.size())
                                                                  : latin_hypercube(count, ranges.size(), seed);
    std::vector<Axis> sampled;
    for (const Value& range : ranges) {
      Axis axis{range.key, {}, 1, true};
      for (const std::vector<double>& point : points)
        axis.values.push_back(rounded(value_in_range(range, point[sampled.size()]), 9, range.where));
      sampled.push_back(std::move(axis));
    }
    add_dimension(sampled, sample->where);
  }
  if (axes_.empty())
    throw InputError(settings.where, "the sweep has no keys", "add 'grid', 'zip' or 'sample', or remove it");
}

void Sweep::add_dimension(std::vector<Axis> axes, const Location& where) {
  const std::size_t length = axes.front().values.size();
  for (Axis& earlier : axes_) earlier.stride *= length;
  for (Axis& axis : axes) {
    const std::string top = lower_case(axis.key.substr(0, axis.key.find_first_of(".[")));
    if (std::set<std::string>{"sweep", "extends", "optimize", "replicate_until", "version"}.contains(top)) {
      throw InputError(where, fmt::format("'{}' governs the whole experiment, so it cannot be swept", top),
                       "remove it from the sweep");
    }
    if (std::ranges::count(axes_, axis.key, &Axis::key) > 0)
      throw InputError(where, fmt::format("'{}' is swept twice", axis.key), "keep one");
    if (axis.values.size() != length) {
      throw InputError(
          where, fmt::format("'{}' has {} values, but the key before it has {}", axis.key, axis.values.size(), length),
          "zip lists of one length, or use 'grid'");
    }
    axes_.push_back(std::move(axis));
  }
  size_ *= length;
  if (size_ > most_points)
    throw InputError(where, "the sweep has over a million points", "use fewer values, or a 'sample'");
}

std::vector<std::string> Sweep::keys() const {
  std::vector<std::string> all(axes_.size());
  std::ranges::transform(axes_, all.begin(), &Axis::key);
  return all;
}

std::vector<std::string> Sweep::values_at(std::size_t point) const {
  std::vector<std::string> all(axes_.size());
  std::ranges::transform(axes_, all.begin(),
                         [&](const Axis& axis) { return as_text(axis.values[axis.index_at(point)]); });
  return all;
}

// The key's last step, if that tells it from the others.
std::string Sweep::short_key(const Axis& axis) const {
  const auto last_step = [](const Axis& any) { return any.key.substr(any.key.rfind('.') + 1); };
  return std::ranges::count(axes_, last_step(axis), last_step) == 1 ? last_step(axis) : axis.key;
}

std::string Sweep::label(std::size_t point) const {
  std::vector<std::string> parts;
  for (const Axis& axis : axes_) {
    const std::size_t index = axis.index_at(point);
    if (axis.sampled) {
      parts.push_back(fmt::format("sample={}", index));
      break;
    }
    const Value& value = axis.values[index];
    const auto is_plain = [](unsigned char letter) { return letter >= ' ' && letter != '/'; };
    const bool fits = value.is_scalar() && value.text.size() <= 24 && std::ranges::all_of(value.text, is_plain);
    parts.push_back(short_key(axis) + "=" + (fits ? value.text : fmt::format("#{}", index)));
  }
  std::string text = fmt::format("{}", fmt::join(parts, ","));
  std::ranges::replace(text, '/', '_');
  return text;
}

void Sweep::apply(std::size_t point, Value& scenario) const {
  for (const Axis& axis : axes_) set_at_path(scenario, axis.key, axis.values[axis.index_at(point)]);
}

}  // namespace brpsim
