#include "scenarios/src/data/file_set.hpp"

#include <fmt/format.h>
#include <fnmatch.h>
#include <zlib.h>

#include <algorithm>
#include <array>

#include "engine/core/names.hpp"
#include "scenarios/src/data/text_file.hpp"
#include "scenarios/src/data/zip_archive.hpp"

namespace brpsim {
namespace {

// Beside the data, a folder or an archive often holds notes, results and what a file manager leaves.
bool may_hold_data(const std::filesystem::path& path) {
  constexpr std::array others{".md",  ".pdf", ".html",  ".htm",  ".png", ".jpg", ".h5",  ".yaml",
                              ".yml", ".py",  ".ipynb", ".docx", ".xsd", ".log", ".ini", ".db"};
  const std::string name = lower_case(path.filename().string());
  return !name.empty() && !name.starts_with('.') && !name.starts_with("~$") && !name.starts_with("readme") &&
         !name.starts_with("licen") && std::ranges::count(others, lower_case(path.extension().string())) == 0;
}

std::string gunzip(std::string_view packed, const std::string& file) {
  z_stream stream{};
  constexpr int gzip_header = 16;
  if (inflateInit2(&stream, MAX_WBITS + gzip_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ending(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
  stream.avail_in = static_cast<uInt>(packed.size());
  std::string bytes;
  std::array<char, 65536> piece;
  for (int status = Z_OK; status != Z_STREAM_END || stream.avail_in > 0;) {
    if (status == Z_STREAM_END) inflateReset(&stream);  // files that were joined follow each other
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = piece.size();
    status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      throw InputError({file}, "the compressed file is damaged or cut short", "download it again");
    if (bytes.size() + piece.size() > most_unpacked_bytes) throw unpacks_too_far(file);
    bytes.append(piece.data(), piece.size() - stream.avail_out);
  }
  return bytes;
}

void add_files_inside(const DataFile& file, std::size_t depth, std::size_t& unpacked_bytes,
                      std::vector<DataFile>& found) {
  constexpr std::size_t deepest = 2;
  const std::string name = file.path.string();
  const auto bytes =
      file.content ? file.content : std::make_shared<const std::string>(read_bytes(file.path, file.named_at));
  std::optional<ZipArchive> archive;
  if (bytes->starts_with("PK\x03\x04") || bytes->starts_with("PK\x05\x06")) archive.emplace(*bytes, name);
  if (!archive || archive->is_document()) {
    found.push_back(file);
    return;
  }
  if (depth == deepest)
    throw InputError({name}, "this archive lies within two others", "unpack the outer one, and name the files in it");
  std::vector<ZipArchive::Entry> entries = archive->entries();
  std::erase_if(entries,
                [](const auto& entry) { return !may_hold_data(entry.name) || entry.name.starts_with("__MACOSX"); });
  if (entries.empty()) throw InputError({name}, "the archive holds no data file", "download it again");
  std::ranges::sort(entries, {}, &ZipArchive::Entry::name);
  for (const ZipArchive::Entry& entry : entries) {
    if (entry.size > most_unpacked_bytes - unpacked_bytes) throw unpacks_too_far(name);
    unpacked_bytes += entry.size;
  }
  for (const ZipArchive::Entry& entry : entries) {
    DataFile inner = file;
    inner.path = name + "/" + entry.name;  // only for messages
    inner.content = std::make_shared<const std::string>(archive->unpack(entry.name).value_or(""));
    add_files_inside(inner, depth + 1, unpacked_bytes, found);
  }
}

}  // namespace

std::vector<std::filesystem::path> files_named(const std::filesystem::path& path, const Location& named_at) {
  std::error_code absent;
  const bool is_folder = std::filesystem::is_directory(path, absent);
  const bool is_pattern = path.filename().string().find_first_of("*?") != std::string::npos;
  if (!is_folder && (!is_pattern || std::filesystem::exists(path, absent))) return {path};
  const std::filesystem::path folder = is_folder ? path : path.has_parent_path() ? path.parent_path() : ".";
  std::vector<std::filesystem::path> found;
  for (const auto& entry : std::filesystem::directory_iterator(folder, absent)) {
    if (is_folder ? entry.is_regular_file(absent) && may_hold_data(entry.path())
                  : fnmatch(path.filename().c_str(), entry.path().filename().c_str(), FNM_PERIOD) == 0)
      found.push_back(entry.path());
  }
  if (found.empty() && is_folder)
    throw InputError(named_at, fmt::format("the folder '{}' holds no data file", path.string()),
                     "name the folder that has the files");
  if (found.empty())
    throw InputError(named_at, fmt::format("no file matches '{}'", path.string()),
                     "check the folder; only the file's name may hold * or ?");
  std::ranges::sort(found);
  return found;
}

std::vector<DataFile> files_inside(const DataFile& file) {
  std::vector<DataFile> found;
  std::size_t unpacked_bytes = 0;
  add_files_inside(file, 0, unpacked_bytes, found);
  return found;
}

std::vector<DataFile> expand(const DataFile& named) {
  std::vector<DataFile> all;
  DataFile file = named;
  for (const std::filesystem::path& path : files_named(named.path, named.named_at)) {
    file.path = path;
    // A pipe can be read only once.
    if (!std::filesystem::is_regular_file(path))
      file.content = std::make_shared<const std::string>(read_bytes(path, named.named_at));
    std::ranges::move(files_inside(file), std::back_inserter(all));
  }
  return all;
}

std::string content_of(const DataFile& file) {
  std::string bytes = file.content ? *file.content : read_bytes(file.path, file.named_at);
  if (bytes.starts_with("\x1F\x8B")) bytes = gunzip(bytes, file.path.string());
  constexpr std::size_t tar_mark_at = 257;
  if (bytes.size() > tar_mark_at && bytes.compare(tar_mark_at, 5, "ustar") == 0)
    throw InputError({file.path.string()}, "this is a tar archive", "unpack it, and name the folder");
  return bytes;
}

}  // namespace brpsim
