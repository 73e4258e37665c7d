#include "scenarios/model/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/store/compression.hpp"
#include "engine/store/file.hpp"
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

std::string checksum_text(std::uint32_t crc, std::size_t bytes) {
  return fmt::format("crc32:{:08x} bytes:{}", crc, bytes);
}

// In pieces, because a log may be larger than memory.
std::string file_checksum(const std::filesystem::path& path) {
  const File file(path, File::Mode::read);
  const std::size_t size = std::filesystem::file_size(path);
  std::uint32_t crc = 0;
  std::string piece;
  for (std::size_t done = 0; done < size; done += piece.size()) {
    piece.resize(std::min<std::size_t>(size - done, 1U << 20U));
    file.read(done, piece);
    crc = checksum(piece, crc);
  }
  return checksum_text(crc, size);
}

}  // namespace

std::filesystem::path Inputs::locate(const Value& name, bool is_log) {
  if (const auto known = std::ranges::find(files_, name.text, &InputFile::name); known != files_.end())
    return known->path;
  std::filesystem::path path = places_.folder / name.text;
  if (const auto copy = places_.copies.find(name.text); copy != places_.copies.end()) {
    path = copy->second;
  } else if (name.text.find('\\') != std::string::npos && !std::filesystem::exists(path)) {
    std::string with_slashes = name.text;
    std::ranges::replace(with_slashes, '\\', '/');
    path = places_.folder / with_slashes;
  }
  InputFile file{name.text, path, "", is_log, nullptr};
  if (is_log && std::filesystem::is_regular_file(path)) {
    file.checksum = file_checksum(path);
  } else {
    file.bytes = std::make_shared<const std::string>(read_bytes(path, name.where));
    file.checksum = checksum_text(checksum(*file.bytes), file.bytes->size());
  }
  files_.push_back(file);
  return path;
}

DataFile Inputs::open(const Value& settings, const Value& scenario) {
  DataFile file;
  file.path = locate(settings["file"], false);
  file.named_at = settings["file"].where;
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

  return file;
}

std::shared_ptr<const GridValues> Inputs::series(const Value& settings, const Value& scenario, const TimeGrid& grid) {
  const std::string context = fmt::format("{} {} {} {}", scenario.text_or("timezone", ""), format_instant(grid.start),
                                          grid.step.count(), grid.steps);
  return cached<GridValues>(to_yaml(settings) + context, [&] {
    TimeSeries series = read_series(open(settings, scenario), settings.text_or("column", ""));
    const double scale = settings["scale"].number;
    for (Observation& observation : series.observations) {
      observation.value *= scale;
      if (std::abs(observation.value) > Spec::largest) {
        throw InputError({series.file, observation.line}, fmt::format("{:g} is too large a value", observation.value),
                         "correct it, or leave the cell empty if it stands for a missing value");
      }
    }
    GridValues values = put_on_grid(series, grid, coverage_of(settings), settings.where);
    if (values.filled_steps > 0) {
      warn(settings.where, fmt::format("{} periods of '{}' are filled in", values.filled_steps, series.name));
    }
    return values;
  });
}

std::shared_ptr<const Bids> Inputs::ladder(const Value& settings, const Value& scenario) {
  return cached<Bids>(to_yaml(settings), [&] { return read_ladder(open(settings, scenario)); });
}

std::shared_ptr<const std::vector<Bid>> Inputs::ladder_side(const Value& settings, const Value& scenario,
                                                            Direction direction) {
  const bool up = direction == Direction::up;
  return cached<std::vector<Bid>>(to_yaml(settings) + (up ? "up" : "down"),
                                  [&] { return read_ladder_side(open(settings, scenario), up); });
}

void Inputs::warn(const Location& where, const std::string& message) {
  warnings_.insert(where.text() + ": " + message);
}

}  // namespace brpsim
