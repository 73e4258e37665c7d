#include "engine/store/file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "engine/core/error.hpp"

#include "engine/platform/platform.hpp"

namespace brpsim {
namespace {

int flags_of(File::Mode mode) {
  if (mode == File::Mode::read) return O_RDONLY | O_CLOEXEC;
  return O_RDWR | O_CREAT | O_CLOEXEC | (mode == File::Mode::create ? O_TRUNC : 0);
}

}  // namespace

File::File(std::filesystem::path path, Mode mode)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags_of(mode), 0666)) {
  if (descriptor_ < 0) fail("open");
}

File::~File() { ::close(descriptor_); }

void File::fail(const char* doing) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), std::string("cannot ") + doing + " " + path_.string());
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail("write");
    if (written > 0) bytes.remove_prefix(written);
  }
}

void File::read(std::uint64_t offset, std::span<char> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t got =
        ::pread(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done));
    if (got == 0) errno = EIO;
    if (got <= 0 && errno != EINTR) fail("read");
    if (got > 0) done += got;
  }
}

void File::sync() {
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail("write");
}

void File::start_sync() {
  start_writing_out(descriptor_);  // only a hint; sync reports failures
}

bool File::try_lock() {
  // Some cluster file systems have no locks at all, which is no reason to refuse to run there.
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0) return errno != EWOULDBLOCK;
  // The last holder may have removed the file between our opening and locking it.
  struct stat held {};
  struct stat named {};
  return ::fstat(descriptor_, &held) == 0 && ::stat(path_.c_str(), &named) == 0 && held.st_ino == named.st_ino;
}

void check_destination(const std::filesystem::path& path, const std::vector<std::filesystem::path>& inputs,
                       bool force) {
  namespace fs = std::filesystem;
  const Location where{path.string()};
  if (path.empty() || !fs::is_directory(fs::absolute(path).parent_path())) {
    throw InputError(where, "the folder to write in does not exist", "create it, or choose another place with -o");
  }
  if (!fs::exists(path)) return;
  if (!fs::is_regular_file(path)) throw InputError(where, "this is not a file", "name a file with -o");
  for (const fs::path& input : inputs) {
    std::error_code missing;
    if (fs::equivalent(input, path, missing)) {
      throw InputError(where, "this would replace one of the command's own inputs", "choose another name with -o");
    }
  }
  if (!force) throw InputError(where, "the file already exists", "choose another name with -o, or pass --force");
}

void publish(const std::filesystem::path& finished, const std::filesystem::path& name) {
  File(finished, File::Mode::read).sync();
  std::filesystem::rename(finished, name);
  File(std::filesystem::absolute(name).parent_path(), File::Mode::read).sync();
}

}  // namespace brpsim
