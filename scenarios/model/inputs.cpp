#include "scenarios/model/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/store/compression.hpp"
#include "scenarios/data/ladder_file.hpp"
#include "scenarios/data/series_file.hpp"
#include "scenarios/data/text_file.hpp"
#include "scenarios/schema/yaml.hpp"

namespace brpsim {
namespace {

Coverage coverage_of(const Value& settings) {
  Coverage coverage;
  if (const Value* fill = settings.find("fill")) {
    coverage.fill = fill->is_number() ? Fill::constant : fill->text == "linear" ? Fill::linear : Fill::previous;
    coverage.fill_value = fill->number;
  }
  if (const Value* repeat = settings.find("repeat")) {
    coverage.repeat = repeat->flag();
    if (repeat->kind != Value::Kind::flag) coverage.repeat_after = Duration(repeat->integer());
  }
  return coverage;
}

template <class Cache, class Load>
const auto& cached(Cache& cache, const Value& settings, const std::string& context, Load load) {
  const std::string key = to_yaml(settings) + context;
  auto entry = cache.find(key);
  if (entry == cache.end()) entry = cache.emplace(key, load()).first;
  return entry->second;
}

}  // namespace

DataFile Inputs::open(const Value& settings, const Value& scenario) {
  const Value& name = settings["file"];
  DataFile file;
  file.path = folder_ / name.text;
  if (name.text.find('\\') != std::string::npos && !std::filesystem::exists(file.path)) {
    std::string with_slashes = name.text;
    std::ranges::replace(with_slashes, '\\', '/');
    file.path = folder_ / with_slashes;
  }
  file.named_at = name.where;
  file.timezone = settings.text_or("timezone", scenario.text_or("timezone", ""));
  file.encoding = settings.text_or("encoding", "");
  if (const Value* order = settings.find("date_order")) {
    file.date_order = order->text == "day_first" ? DateOrder::day_first : DateOrder::month_first;
  }
  if (const Value* mark = settings.find("decimal")) {
    file.decimal = mark->text == "point" ? DecimalMark::point : DecimalMark::comma;
  }
  if (const Value* stamps = settings.find("stamps"))
    file.stamps = stamps->text == "start" ? Stamps::start : Stamps::end;

  if (std::ranges::find(files_, name.text, &InputFile::name) == files_.end()) {
    const std::string bytes = read_bytes(file.path, file.named_at);
    files_.push_back({name.text, file.path, fmt::format("crc32:{:08x} bytes:{}", checksum(bytes), bytes.size())});
  }
  return file;
}

std::shared_ptr<const GridValues> Inputs::series(const Value& settings, const Value& scenario, const TimeGrid& grid) {
  const std::string context = fmt::format("{} {} {} {}", scenario.text_or("timezone", ""), format_instant(grid.start),
                                          grid.step.count(), grid.steps);
  return cached(series_, settings, context, [&] {
    TimeSeries series = read_series(open(settings, scenario), settings.text_or("column", ""));
    const double scale = settings["scale"].number;
    for (Observation& observation : series.observations) {
      observation.value *= scale;
      if (std::abs(observation.value) > Spec::largest) {
        throw InputError({series.file, observation.line}, fmt::format("{:g} is too large a value", observation.value),
                         "correct it, or leave the cell empty if it stands for a missing value");
      }
    }
    auto values = std::make_shared<const GridValues>(put_on_grid(series, grid, coverage_of(settings), settings.where));
    if (values->filled_steps > 0) {
      warn(settings.where, fmt::format("{} periods of '{}' are filled in", values->filled_steps, series.name));
    }
    return values;
  });
}

const Bids& Inputs::ladder(const Value& settings, const Value& scenario) {
  return cached(ladders_, settings, "", [&] { return read_ladder(open(settings, scenario)); });
}

const std::vector<Bid>& Inputs::ladder_side(const Value& settings, const Value& scenario, Direction direction) {
  const bool up = direction == Direction::up;
  return cached(sides_, settings, up ? "up" : "down", [&] { return read_ladder_side(open(settings, scenario), up); });
}

void Inputs::warn(const Location& where, const std::string& message) {
  warnings_.insert(where.text() + ": " + message);
}

}  // namespace brpsim
