#include "engine/base/files.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "engine/base/error.hpp"

namespace panelscope {
namespace fs = std::filesystem;
namespace {

std::string last_error() { return std::generic_category().message(errno); }

}  // namespace

void FileCloser::operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }

File open_file(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw Error("{}: is a folder, not a file", path.string());
  File file(std::fopen(path.c_str(), "rbe"));
  if (!file) throw Error("{}: cannot open: {}", path.string(), last_error());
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
  if (std::ferror(file.get()) != 0) throw Error("{}: cannot read: {}", path.string(), last_error());
  return bytes;
}

OutputFile::OutputFile(fs::path path) : path_(std::move(path)), target_(path_) {
  std::error_code ignored;  // Opening the file reports whatever these calls run into.
  if (fs::is_regular_file(path_, ignored)) target_ = fs::canonical(path_, ignored);
  if (fs::is_regular_file(path_, ignored) || !fs::exists(path_, ignored)) {
    if (target_.has_parent_path()) fs::create_directories(target_.parent_path(), ignored);
    temporary_ = target_.parent_path() / fmt::format(".{}.{}.tmp", target_.filename().string(), getpid());
  }
  file_.reset(std::fopen((temporary_.empty() ? target_ : temporary_).c_str(), "wbe"));
  if (!file_) fail();
}

OutputFile::~OutputFile() {
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void OutputFile::fail() const { throw Error("{}: cannot write: {}", path_.string(), last_error()); }

void OutputFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail();
}

void OutputFile::commit() {
  if (std::fflush(file_.get()) != 0) fail();
  if (temporary_.empty()) return;
  if (fsync(fileno(file_.get())) != 0 || std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void write_file(const fs::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace panelscope
