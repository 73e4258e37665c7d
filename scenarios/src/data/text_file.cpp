#include "scenarios/src/data/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <vector>

#include "engine/core/names.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

struct Signature {
  std::string_view bytes;
  const char* meaning;
};

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
constexpr std::array<Signature, 5> byte_order_marks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                     {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                     {"\xFF\xFE", "UTF-16LE"},
                                                     {"\xFE\xFF", "UTF-16BE"},
                                                     {utf8_mark, "UTF-8"}}};
constexpr std::array<Signature, 5> binary_formats{{{"PK\x03\x04", "a zip archive or an xlsx workbook"},
                                                   {"\xD0\xCF\x11\xE0", "an xls workbook"},
                                                   {"\x1F\x8B", "a gzip archive"},
                                                   {"\x89HDF", "an HDF5 file"},
                                                   {"%PDF", "a PDF document"}}};

std::string advice_for_missing(const fs::path& path) {
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  std::error_code error;
  std::vector<std::string> names;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (entry->is_regular_file(error)) names.push_back(entry->path().filename().string());
  }
  if (names.empty()) {
    return fmt::format("check the path: the folder '{}' {}", folder.string(),
                       fs::is_directory(folder, error) ? "holds no files" : "does not exist");
  }
  std::sort(names.begin(), names.end());
  if (const auto close = close_name(path.filename().string(), names))
    return fmt::format("did you mean '{}'?", (path.parent_path() / *close).string());
  if (constexpr std::size_t most_listed = 10; names.size() > most_listed) {
    names.resize(most_listed);
    names.emplace_back("...");
  }
  return fmt::format("check the path: the folder '{}' holds {}", folder.string(), fmt::join(names, ", "));
}

// Text that is mostly ASCII has its zero bytes at fixed places in UTF-16 and UTF-32.
std::string wide_encoding(std::string_view bytes) {
  bytes = bytes.substr(0, 4096);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 4] += bytes[i] == '\0' ? 1 : 0;
  const auto zero = [&](std::size_t place) { return zeros[place] * 8 > bytes.size(); };
  if (zero(1) && zero(2) && zero(0) != zero(3)) return zero(3) ? "UTF-32LE" : "UTF-32BE";
  if (zero(1) && zero(3) && !zero(0)) return "UTF-16LE";
  if (zero(0) && zero(2) && !zero(1)) return "UTF-16BE";
  return "";
}

// Appends as much as is valid in `encoding`, and says whether that was all.
bool convert(std::string& bytes, const std::string& encoding, const std::string& file, std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError({file}, fmt::format("unknown encoding '{}'", encoding),
                     "set `encoding` to a name such as utf-8, utf-16 or windows-1250, or leave it out");
  }
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  std::array<char, 16384> buffer{};
  bool valid = true;
  while (in_left > 0 && valid) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    valid = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1) || errno == E2BIG;
    text.append(buffer.data(), out);
  }
  iconv_close(converter);
  return valid;
}

// Also drops the byte-order marks of files that were joined, and the end mark of DOS.
void normalise_lines(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == utf8_mark.front() && text.compare(i, utf8_mark.size(), utf8_mark) == 0) {
      i += utf8_mark.size() - 1;
    } else if (text[i] == '\r') {
      if (text.compare(i, 3, "\r\r\n") == 0) ++i;  // \r\n written through a Windows text stream
      if (text[i + 1] == '\n') ++i;
      text[kept++] = '\n';
    } else {
      text[kept++] = text[i];
    }
  }
  text.resize(kept);
  if (text.ends_with('\x1A')) text.pop_back();
}

int line_at(std::string_view text, std::size_t position) {
  text = text.substr(0, position);
  return 1 + static_cast<int>(std::count(text.begin(), text.end(), '\n'));
}

}  // namespace

std::string read_bytes(const fs::path& path, const Location& named_at) {
  const auto refuse = [&](std::string_view cause, const std::string& fix) {
    return InputError(named_at, fmt::format("'{}' {}", path.string(), cause), fix);
  };
  const auto too_large = [&] {
    return refuse(fmt::format("is larger than the limit of {} MB", largest_file_bytes >> 20),
                  "keep only the rows and columns that you need");
  };
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) throw refuse("does not exist", advice_for_missing(path));
  if (fs::is_directory(status)) throw refuse("is a folder", "name a file in it");
  if (fs::is_regular_file(status) && fs::file_size(path, error) > largest_file_bytes) throw too_large();

  std::ifstream stream(path, std::ios::binary);
  std::string bytes;
  std::array<char, 65536> buffer{};
  while (stream.read(buffer.data(), buffer.size()) || stream.gcount() > 0) {
    bytes.append(buffer.data(), stream.gcount());
    if (bytes.size() > largest_file_bytes) throw too_large();  // a pipe has no size to ask for
  }
  if (!stream.eof()) throw refuse(fmt::format("cannot be read: {}", std::strerror(errno)), "check its permissions");
  return bytes;
}

std::string decode_text(std::string bytes, const std::string& file, const std::string& encoding) {
  for (const Signature& format : binary_formats) {
    if (!bytes.starts_with(format.bytes)) continue;
    throw InputError({file}, fmt::format("this is {}, not text", format.meaning),
                     "unpack it or save it as text (CSV for data)");
  }
  const auto* mark = std::find_if(byte_order_marks.begin(), byte_order_marks.end(),
                                  [&](const Signature& candidate) { return bytes.starts_with(candidate.bytes); });
  std::string known = mark != byte_order_marks.end() ? mark->meaning : encoding;
  if (known.empty()) known = wide_encoding(bytes);

  std::string text;
  text.reserve(bytes.size());
  bool valid = convert(bytes, known.empty() ? "UTF-8" : known, file, text);
  // Once a file has shown UTF-8 letters, a stray byte is damage, and another code page would garble them.
  if (!valid && known.empty() && std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) {
    text.clear();
    valid = convert(bytes, "WINDOWS-1252", file, text);
  }
  normalise_lines(text);
  if (!valid) {
    throw InputError({file, line_at(text, text.size())},
                     fmt::format("the text is not valid {}", known.empty() ? "UTF-8 or Windows-1252" : known),
                     "save the file as UTF-8, or name a data file's `encoding`, such as `encoding: windows-1250`");
  }
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw InputError({file, line_at(text, zero)}, "the file holds a zero byte, so it is damaged or not text",
                     "save it as UTF-8 text");
  }
  return text;
}

std::string read_text(const fs::path& path, const Location& named_at, const std::string& encoding) {
  return decode_text(read_bytes(path, named_at), path.string(), encoding);
}

}  // namespace brpsim
