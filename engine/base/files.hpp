// Reading files within a size limit, and writing them so that none is ever left half done.
#pragma once

#include <csignal>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace panelscope {

struct FileCloser {
  void operator()(std::FILE* file) const;
};
using File = std::unique_ptr<std::FILE, FileCloser>;

/// What `errno` says, in words.
std::string last_system_error();

struct Pipe {
  File reading;
  File writing;
};
Pipe make_pipe();

/// While it lives, the signals that ask the program to end wait. A thread that starts meanwhile never takes
/// them, which every thread should see to, or it would cut short the wait of another.
class HeldSignals {
 public:
  HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals();

 private:
  sigset_t before_{};
};

/// Opens a file to read, or throws an Error that says why not.
File open_file(const std::filesystem::path& path);

/// The whole of a file. `kind` names it in the message when it is over the limit: "a picture".
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes, std::string_view kind);

/// Whether both are regular files that can be read, and hold the same bytes.
bool same_bytes(const std::filesystem::path& a, const std::filesystem::path& b);

/// A file that has no name until `commit`, so that neither an error nor a signal leaves a part of it
/// behind. Missing folders are made, and a file that is replaced keeps its mode. A pipe, a device and `-`,
/// standard output, are written in place.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;
  void open_unnamed();
  [[nodiscard]] bool link_to(const std::filesystem::path& name) const;
  [[nodiscard]] bool copy_to(const std::filesystem::path& name) const;
  [[nodiscard]] std::filesystem::path temporary_name() const;

  std::filesystem::path path_;
  /// Empty for what is written in place.
  std::filesystem::path target_;
  File file_;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace panelscope
