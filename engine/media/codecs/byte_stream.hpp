// The bytes of a file or a pipe, read so that a wait for them can be called off.
#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "engine/base/files.hpp"

namespace panelscope {

/// Errors give the cause; the caller adds the file's name.
class ByteStream {
 public:
  /// It reads the file's descriptor directly, so nothing may have been read through `file` and its buffer.
  explicit ByteStream(File file, std::stop_token stop = {})
      : file_(std::move(file)), stop_(std::move(stop)) {}

  /// Falls short only at the end. Holds until the next call. Memory grows only as bytes arrive.
  std::string_view take(std::size_t count);
  /// What `take` gave last, for good and without a copy. Its memory is used again once it is let go.
  std::shared_ptr<const std::string> keep();
  /// Waits until so many bytes have come, or the end, and leaves them to be taken.
  std::string_view peek(std::size_t count);
  /// With its line feed, unless the end or `max_bytes` comes first. Holds until the next call.
  std::string_view line(std::size_t max_bytes);

  /// Nothing for a pipe.
  [[nodiscard]] std::optional<std::size_t> bytes_left() const;
  /// Not for a pipe: the bytes that lie `offset` ahead.
  [[nodiscard]] std::string look_ahead(std::size_t offset, std::size_t count) const;

 private:
  /// 0 at the end.
  std::size_t read_some(char* out, std::size_t count);
  std::size_t receive(char* out, std::size_t count);

  File file_;
  std::stop_token stop_;
  std::string buffer_;
  std::size_t taken_ = 0;
  /// Read, and not yet taken.
  std::string peeked_;
  std::vector<std::shared_ptr<std::string>> kept_;
};

/// As `open_file`, and `-` is standard input.
File open_stream(const std::string& name);

/// The first `count` bytes of a file, pipe or socket, which stay there to be read. Waits for them, and falls
/// short only at the end. Nothing for a terminal.
std::string peek_stream(const File& file, std::size_t count);

}  // namespace panelscope
