#include "scenarios/src/model/inputs.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>

#include "engine/store/compression.hpp"
#include "engine/store/file.hpp"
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

// The file of that name, or the files that its wildcards match.
std::vector<fs::path> files_named(const fs::path& folder, const Value& name) {
  if (fs::exists(folder / name.text)) return {folder / name.text};
  std::string with_slashes = name.text;
  std::ranges::replace(with_slashes, '\\', '/');
  const fs::path path = folder / with_slashes;
  if (path.filename().string().find_first_of("*?") == std::string::npos) return {path};
  std::vector<fs::path> matches;
  std::error_code no_folder;
  for (const auto& entry : fs::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", no_folder)) {
    if (fnmatch(path.filename().c_str(), entry.path().filename().c_str(), FNM_PERIOD) == 0)
      matches.push_back(entry.path());
  }
  if (matches.empty()) {
    throw InputError(name.where, fmt::format("no file matches '{}'", path.string()),
                     "check the folder; only the file's name may hold * or ?");
  }
  std::ranges::sort(matches);
  return matches;
}

}  // namespace

std::vector<fs::path> Inputs::locate(const Value& name, bool is_log) {
  std::vector<fs::path> paths;
  for (const InputFile& file : files_) {
    if (file.name == name.text) paths.push_back(file.path);
  }
  if (!paths.empty()) return paths;
  for (auto [copy, end] = places_.copies.equal_range(name.text); copy != end; ++copy) paths.push_back(copy->second);
  if (paths.empty()) paths = files_named(places_.folder, name);
  for (const fs::path& path : paths) {
    InputFile file{name.text, path, "", is_log, nullptr};
    if (is_log && fs::is_regular_file(path)) {
      file.checksum = file_checksum(path);
    } else {
      file.bytes = std::make_shared<const std::string>(read_bytes(path, name.where));
      file.checksum = checksum_text(checksum(*file.bytes), file.bytes->size());
    }
    files_.push_back(file);
  }
  return paths;
}

std::vector<DataFile> Inputs::open(const Value& settings, const Value& scenario) {
  std::vector<DataFile> opened;
  for (const Value& name : settings["file"].one_or_many()) {
    for (const fs::path& path : locate(name, false)) {
      if (std::ranges::find(opened, path, &DataFile::path) != opened.end()) continue;
      DataFile& file = opened.emplace_back();
      file.path = path;
      file.named_at = name.where;
      file.timezone = settings.text_or("timezone", scenario.text_or("timezone", ""));
      file.encoding = settings.text_or("encoding", "");
      file.sheet = settings.text_or("sheet", "");
      file.country = settings.text_or("country", "");
      if (const Value* length = settings.find("resolution")) file.resolution = Duration(length->integer());
      if (const Value* order = settings.find("date_order")) {
        file.date_order = order->text == "day_first" ? DateOrder::day_first : DateOrder::month_first;
      }
      if (const Value* mark = settings.find("decimal"))
        file.decimal = mark->text == "point" ? DecimalMark::point : DecimalMark::comma;
      if (const Value* stamps = settings.find("stamps"))
        file.stamps = stamps->text == "start" ? Stamps::start : Stamps::end;
    }
  }
  return opened;
}

void Inputs::warn(const Location& where, const std::string& message) {
  warnings_.insert(where.text() + ": " + message);
}

}  // namespace brpsim
