// Streams of bytes: a file as it is, and the UTF-8 text in one that may be gzipped or in UTF-16.
#pragma once

#include <cstdio>
#include <memory>
#include <span>
#include <string>

namespace panelscope::trace {

class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Fills `out`, and falls short only at the end. Returns the number of bytes.
  virtual std::size_t read(std::span<char> out) = 0;
  /// At the end: whether the stream itself shows that more should have followed.
  [[nodiscard]] virtual bool cut_off() const { return false; }
};

/// The text in `file`, which must outlive it, without a byte-order mark. `name` is for messages.
std::unique_ptr<ByteSource> text_source(std::FILE* file, const std::string& name);

}  // namespace panelscope::trace
