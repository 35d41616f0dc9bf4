#include "engine/base/file_guard.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"

namespace panelscope {
namespace {

/// Permissions tell too little: root has them all, even where a file system takes no new file.
void try_writing(const std::filesystem::path& output) {
  const auto refuse = [&](int cause) {
    errno = cause;
    throw Error("{}: cannot write: {}", output.string(), last_system_error());
  };
  struct stat status {};
  const bool exists = stat(output.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) refuse(errno);
  if (exists ? S_ISDIR(status.st_mode) : !output.has_filename()) refuse(EISDIR);
  if (exists && !S_ISREG(status.st_mode)) {
    // Opening a named pipe would wait for its reader.
    if (access(output.c_str(), W_OK) != 0) refuse(errno);
    return;
  }
  std::error_code ignored;
  std::filesystem::path folder =
      (exists ? std::filesystem::canonical(output, ignored) : std::filesystem::absolute(output, ignored))
          .parent_path();
  while (folder.has_relative_path() && !std::filesystem::exists(folder, ignored))
    folder = folder.parent_path();
  const HeldSignals held;
  std::string name = (folder / ".panelscope.XXXXXX").string();
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) refuse(errno);
  close(descriptor);
  unlink(name.c_str());
}

}  // namespace

std::optional<FileGuard::Identity> FileGuard::identity(const std::filesystem::path& path,
                                                       int dash_descriptor) {
  struct stat status {};
  const int failed = path == "-" ? fstat(dash_descriptor, &status) : stat(path.c_str(), &status);
  if (failed != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return Identity{status.st_dev, status.st_ino};
}

void FileGuard::reads(const std::filesystem::path& input) {
  if (const auto found = identity(input, STDIN_FILENO))
    inputs_.emplace(*found, input == "-" ? "on standard input" : input);
}

void FileGuard::reads(std::span<const std::filesystem::path> inputs) {
  for (const std::filesystem::path& input : inputs) reads(input);
}

void FileGuard::refuse_input(const std::filesystem::path& output) const {
  const auto found = identity(output, STDOUT_FILENO);
  if (!found || !inputs_.contains(*found)) return;
  throw Error("{}: writing it would replace the input {}; name another output",
              output == "-" ? "standard output" : output.string(), inputs_.at(*found).string());
}

void FileGuard::will_write(const std::filesystem::path& output) {
  if (output.empty()) return;
  refuse_input(output);
  if (output == "-") return;
  try_writing(output);
  std::error_code ignored;
  if (std::filesystem::is_other(output, ignored)) return;
  const std::filesystem::path place =
      std::filesystem::weakly_canonical(std::filesystem::absolute(output, ignored), ignored);
  if (!outputs_.insert(place).second)
    throw Error("{}: two outputs would go to this one file; name another for one of them", output.string());
}

}  // namespace panelscope
