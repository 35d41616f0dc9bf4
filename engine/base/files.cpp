#include "engine/base/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "engine/base/error.hpp"

namespace panelscope {
namespace fs = std::filesystem;
namespace {

/// A file that replaces another keeps its mode and, where that is allowed, its owner.
void take_over_mode(const fs::path& replaced, const File& file) {
  struct stat old {};
  if (stat(replaced.c_str(), &old) != 0) return;
  const bool owned = fchown(fileno(file.get()), old.st_uid, old.st_gid) == 0;
  fchmod(fileno(file.get()), old.st_mode & (owned ? 07777 : 0777));
}

}  // namespace

std::string last_system_error() { return std::generic_category().message(errno); }

Pipe make_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw Error("cannot make a pipe: {}", last_system_error());
  Pipe pipe{File(fdopen(ends[0], "rb")), File(fdopen(ends[1], "wb"))};
  if (!pipe.reading || !pipe.writing) throw std::bad_alloc();
  return pipe;
}

HeldSignals::HeldSignals() {
  sigset_t held;
  sigemptyset(&held);
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM}) sigaddset(&held, signal);
  pthread_sigmask(SIG_BLOCK, &held, &before_);
}

HeldSignals::~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

void FileCloser::operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }

File open_file(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw Error("{}: is a folder, not a file", path.string());
  File file(std::fopen(path.c_str(), "rbe"));
  if (!file) throw Error("{}: cannot open: {}", path.string(), last_system_error());
  return file;
}

std::string read_file(const fs::path& path, std::size_t max_bytes, std::string_view kind) {
  const File file = open_file(path);
  const auto too_large = [&] {
    return Error("{}: too large: {} may have {} MiB at most", path.string(), kind, max_bytes >> 20);
  };
  std::error_code unknown_size;
  const std::uintmax_t size = fs::file_size(path, unknown_size);
  if (!unknown_size && size > max_bytes) throw too_large();

  std::string bytes;
  if (!unknown_size) bytes.reserve(size);
  std::array<char, 65536> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > max_bytes) throw too_large();
  }
  if (std::ferror(file.get()) != 0) throw Error("{}: cannot read: {}", path.string(), last_system_error());
  return bytes;
}

bool same_bytes(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  if (!fs::is_regular_file(a, ignored) || !fs::is_regular_file(b, ignored)) return false;
  const std::array files{File(std::fopen(a.c_str(), "rbe")), File(std::fopen(b.c_str(), "rbe"))};
  if (!files[0] || !files[1]) return false;
  const auto next_block = [](const File& file) {
    std::string block(65536, '\0');
    block.resize(std::fread(block.data(), 1, block.size(), file.get()));
    return block;
  };
  while (true) {
    const std::string block = next_block(files[0]);
    if (block != next_block(files[1])) return false;
    if (block.empty()) return std::ferror(files[0].get()) == 0 && std::ferror(files[1].get()) == 0;
  }
}

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
  std::error_code ignored;  // Opening the file reports whatever these calls run into.
  if (path_ == "-") {
    path_ = "standard output";
    file_.reset(fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "wb"));
  } else {
    if (fs::is_regular_file(path_, ignored)) target_ = fs::canonical(path_, ignored);
    if (!fs::exists(path_, ignored)) target_ = fs::absolute(path_, ignored);
    if (target_.empty()) {
      file_.reset(std::fopen(path_.c_str(), "wbe"));
    } else {
      open_unnamed();
    }
  }
  if (!file_) fail();
}

void OutputFile::open_unnamed() {
  std::error_code ignored;
  fs::create_directories(target_.parent_path(), ignored);
  const int descriptor = open(target_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor >= 0) return file_.reset(fdopen(descriptor, "w+b"));
  // Not every file system can do that. A file that has lost its name gets none again, so `commit` copies it.
  const HeldSignals held;
  const fs::path name = temporary_name();
  file_.reset(std::fopen(name.c_str(), "w+be"));
  if (file_) fs::remove(name, ignored);
}

fs::path OutputFile::temporary_name() const {
  return target_.parent_path() / fmt::format(".panelscope.{}.tmp", gettid());
}

bool OutputFile::link_to(const fs::path& name) const {
  const std::string self = fmt::format("/proc/self/fd/{}", fileno(file_.get()));
  return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

bool OutputFile::copy_to(const fs::path& name) const {
  const File copy(std::fopen(name.c_str(), "wbe"));
  if (!copy) return false;
  take_over_mode(target_, copy);
  std::rewind(file_.get());
  std::array<char, 65536> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file_.get())) {
    if (std::fwrite(block.data(), 1, count, copy.get()) != count) return false;
  }
  return std::ferror(file_.get()) == 0 && std::fflush(copy.get()) == 0 && fsync(fileno(copy.get())) == 0;
}

void OutputFile::fail() const { throw Error("{}: cannot write: {}", path_.string(), last_system_error()); }

void OutputFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail();
}

void OutputFile::commit() {
  if (std::fflush(file_.get()) != 0) fail();
  if (target_.empty()) return;
  take_over_mode(target_, file_);
  if (fsync(fileno(file_.get())) != 0) fail();
  if (link_to(target_)) return;

  // Only a rename replaces a file in one step, and that takes a name.
  const HeldSignals held;
  const fs::path name = temporary_name();
  if ((link_to(name) || copy_to(name)) && std::rename(name.c_str(), target_.c_str()) == 0) return;
  const int cause = errno;
  unlink(name.c_str());
  errno = cause;
  fail();
}

void write_file(const fs::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace panelscope
