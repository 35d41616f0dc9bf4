// Reading files within a size limit, and writing them so that none is ever left half done.
#pragma once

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

/// Opens a file to read, or throws an Error that says why not.
File open_file(const std::filesystem::path& path);

/// The whole of a file. `kind` names it in the message when it is over the limit: "a picture".
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes, std::string_view kind);

/// A file that is written under a temporary name and takes its own on `commit`. Missing folders are
/// made. A pipe or a device is written in place.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  File file_;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace panelscope
