#include "scenarios/src/data/zip_archive.hpp"

#include <fmt/format.h>
#include <zip.h>

#include "engine/core/error.hpp"

namespace brpsim {
namespace {

InputError damaged(const std::string& file) {
  return {{file}, "the workbook or archive is damaged, cut short or locked", "download it again, or save it anew"};
}

}  // namespace

ZipArchive::ZipArchive(std::string_view bytes, std::string file)
    : file_(std::move(file)), archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  throw damaged(file_);
}

InputError unpacks_too_far(const std::string& file) {
  return {{file},
          fmt::format("the file unpacks to more than the limit of {} MB", most_unpacked_bytes >> 20),
          "keep only the files, sheets and columns that you need"};
}

std::vector<ZipArchive::Entry> ZipArchive::entries() const {
  std::vector<Entry> all;
  for (zip_int64_t index = 0; index < zip_get_num_entries(archive_.get(), 0); ++index) {
    zip_stat_t status;
    if (zip_stat_index(archive_.get(), index, 0, &status) != 0) throw damaged(file_);
    all.push_back({status.name, status.size});
  }
  return all;
}

bool ZipArchive::is_document() const {
  const auto has = [this](const char* entry) { return zip_name_locate(archive_.get(), entry, ZIP_FL_NOCASE) >= 0; };
  return has("[Content_Types].xml") || has("_rels/.rels") || has("xl/workbook.xml") || has("mimetype");
}

std::optional<std::string> ZipArchive::unpack(const std::string& entry) {
  zip_stat_t status;
  if (zip_stat(archive_.get(), entry.c_str(), ZIP_FL_NOCASE, &status) != 0) return std::nullopt;
  if (status.size > most_unpacked_bytes - unpacked_bytes_) throw unpacks_too_far(file_);
  unpacked_bytes_ += status.size;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> stream(zip_fopen_index(archive_.get(), status.index, 0),
                                                                 zip_fclose);
  std::string bytes(status.size, '\0');
  char beyond = 0;  // reading past the end is what checks the stated size and the checksum
  if (!stream || zip_fread(stream.get(), bytes.data(), bytes.size()) != std::ssize(bytes) ||
      zip_fread(stream.get(), &beyond, 1) != 0) {
    throw damaged(file_);
  }
  return bytes;
}

}  // namespace brpsim
