#include "engine/store/journal.hpp"

#include <bit>
#include <stdexcept>

#include "engine/store/compression.hpp"

namespace brpsim {
namespace {

static_assert(std::endian::native == std::endian::little, "journals are little-endian");

constexpr std::uint32_t record_mark = 0x314A5242;  // "BRJ1"

struct Header {
  std::uint32_t mark = record_mark;
  std::uint32_t crc = 0;  // of everything after it, the payload included
  RecordLabel label{};
  std::uint64_t size = 0;

  [[nodiscard]] std::string_view bytes() const { return {reinterpret_cast<const char*>(this), sizeof(Header)}; }
  [[nodiscard]] std::uint32_t crc_with(std::string_view payload) const {
    return checksum(payload, checksum(bytes().substr(offsetof(Header, label))));
  }
};

}  // namespace

JournalWriter::JournalWriter(const std::filesystem::path& path) : file_(path, File::Mode::create) {}

void JournalWriter::append(const RecordLabel& label, std::string_view payload) {
  Header header{record_mark, 0, label, payload.size()};
  header.crc = header.crc_with(payload);
  const std::scoped_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  try {
    file_.write(header.bytes());
    file_.write(payload);
  } catch (...) {
    failure_ = std::current_exception();
    throw;
  }
}

JournalReader::JournalReader(const std::filesystem::path& path)
    : file_(path, File::Mode::read), size_(std::filesystem::file_size(path)) {}

bool JournalReader::try_read(std::uint64_t offset, Record& record) const {
  Header header;
  if (size_ - offset < sizeof header) return false;
  file_.read(offset, {reinterpret_cast<char*>(&header), sizeof header});
  if (header.mark != record_mark || header.size > size_ - offset - sizeof header) return false;
  record.label = header.label;
  record.offset = offset;
  record.payload.resize(header.size);
  file_.read(offset + sizeof header, record.payload);
  return header.crc == header.crc_with(record.payload);
}

void JournalReader::scan(const std::function<void(const Record&)>& visit) const {
  Record record;
  for (std::uint64_t offset = 0; try_read(offset, record); offset += sizeof(Header) + record.payload.size()) {
    visit(record);
  }
}

JournalReader::Record JournalReader::read(std::uint64_t offset) const {
  Record record;
  if (!try_read(offset, record)) throw std::runtime_error("a journal changed while it was read");
  return record;
}

}  // namespace brpsim
