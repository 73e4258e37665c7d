#include "scenarios/src/model/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/store/compression.hpp"
#include "engine/store/file.hpp"
#include "scenarios/src/data/file_set.hpp"
#include "scenarios/src/data/layout_keys.hpp"
#include "scenarios/src/data/text_file.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;

std::string checksum_text(std::uint32_t crc, std::size_t bytes) {
  return fmt::format("crc32:{:08x} bytes:{}", crc, bytes);
}

// In pieces, because a log may be larger than memory.
std::string file_checksum(const fs::path& path) {
  const File file(path, File::Mode::read);
  const std::size_t size = fs::file_size(path);
  std::uint32_t crc = 0;
  std::string piece;
  for (std::size_t done = 0; done < size; done += piece.size()) {
    piece.resize(std::min<std::size_t>(size - done, 1U << 20U));
    file.read(done, piece);
    crc = checksum(piece, crc);
  }
  return checksum_text(crc, size);
}

// A scenario written on Windows may have backslashes in its paths.
fs::path path_of(const fs::path& folder, std::string name) {
  if (!fs::exists(folder / name)) std::ranges::replace(name, '\\', '/');
  return folder / name;
}

}  // namespace

std::string checksum_of(const std::string& bytes) { return checksum_text(checksum(bytes), bytes.size()); }

std::vector<fs::path> Inputs::locate(const Value& name, bool is_log) {
  std::vector<fs::path> paths;
  for (const InputFile& file : files_) {
    if (file.name == name.text) paths.push_back(file.path);
  }
  if (!paths.empty()) return paths;
  for (auto [copy, end] = places_.copies.equal_range(name.text); copy != end; ++copy) paths.push_back(copy->second);
  if (paths.empty())
    paths = is_log ? std::vector{path_of(places_.folder, name.text)}
                   : files_named(path_of(places_.folder, name.text), name.where);
  for (const fs::path& path : paths) {
    InputFile file{name.text, path, "", is_log, nullptr};
    if (is_log && fs::is_regular_file(path)) {
      file.checksum = file_checksum(path);
    } else {
      file.bytes = std::make_shared<const std::string>(read_bytes(path, name.where));
      file.checksum = checksum_of(*file.bytes);
    }
    files_.push_back(file);
  }
  return paths;
}

std::vector<DataFile> Inputs::open(const Value& settings, const Value& scenario) {
  DataFile file;
  file.timezone = settings.text_or("timezone", scenario.text_or("timezone", ""));
  file.encoding = settings.text_or("encoding", "");
  file.sheet = settings.text_or("sheet", "");
  file.country = settings.text_or("country", "");
  if (const Value* length = settings.find("resolution")) file.resolution = Duration(length->integer());
  if (const Value* order = settings.find("date_order"))
    file.date_order = order->text == "day_first" ? DateOrder::day_first : DateOrder::month_first;
  if (const Value* mark = settings.find("decimal"))
    file.decimal = mark->text == "point" ? DecimalMark::point : DecimalMark::comma;
  if (const Value* stamps = settings.find("stamps"))
    file.stamps = stamps->text == "start" ? Stamps::start : Stamps::end;
  if (const Value* layout = settings.find("layout"))
    file.layouts = {std::make_shared<FileLayout>(layout_from(*layout))};
  for (const Value& wanted : settings.items_of("where")) {
    Condition& condition = file.where.emplace_back(Condition{wanted.key, {}});
    for (const Value& value : wanted.one_or_many()) condition.values.push_back(value.text);
  }
  std::set<fs::path> seen;
  std::vector<DataFile> opened;
  for (const Value& name : settings["file"].one_or_many()) {
    for (const fs::path& path : locate(name, false)) {
      file.path = path;
      file.named_at = name.where;
      if (seen.insert(path).second) std::ranges::move(files_inside(file), std::back_inserter(opened));
    }
  }
  return opened;
}

void Inputs::warn(const Location& where, const std::string& message, Notice::Kind kind) {
  warnings_.insert(where.text() + ": " + message);
  note({kind, message});
}

void Inputs::covers(const std::string& file, Instant from, Instant to) {
  for (const InputFile& input : files_) {
    // A file in an archive is named as if the archive were a folder.
    if (file != input.path.string() && !file.starts_with(input.path.string() + "/")) continue;
    auto& [first, last] = spans_.try_emplace(input.path.filename().string(), from, to).first->second;
    first = std::min(first, from);
    last = std::max(last, to);
  }
}

}  // namespace brpsim
