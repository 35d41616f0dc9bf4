#include "engine/trace/byte_source.hpp"

#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"

namespace panelscope::trace {
namespace {

constexpr std::size_t source_block_bytes = 1 << 16;

std::string take_bytes(ByteSource& source, std::size_t count) {
  std::string bytes(count, '\0');
  bytes.resize(source.read(bytes));
  return bytes;
}

class FileSource final : public ByteSource {
 public:
  FileSource(std::FILE* file, std::string name) : file_(file), name_(std::move(name)) {}

  std::size_t read(std::span<char> out) override {
    const std::size_t count = std::fread(out.data(), 1, out.size(), file_);
    if (std::ferror(file_) != 0)
      throw Error("{}: cannot read: {}", name_, std::generic_category().message(errno));
    return count;
  }

 private:
  std::FILE* file_;
  std::string name_;
};

/// Inflates gzip members, one after another. `start` was already taken from `packed`.
class GzipSource final : public ByteSource {
 public:
  GzipSource(std::string start, std::unique_ptr<ByteSource> packed, std::string name)
      : block_(std::move(start)), packed_(std::move(packed)), name_(std::move(name)) {
    constexpr int gzip_wrapper = 16;
    if (inflateInit2(&stream_, MAX_WBITS + gzip_wrapper) != Z_OK) throw std::bad_alloc();
    offer_block();
  }
  GzipSource(const GzipSource&) = delete;
  GzipSource& operator=(const GzipSource&) = delete;
  ~GzipSource() override { inflateEnd(&stream_); }

  std::size_t read(std::span<char> out) override {
    stream_.next_out = reinterpret_cast<Bytef*>(out.data());
    stream_.avail_out = out.size();
    while (stream_.avail_out > 0 && !ended_) inflate_some();
    return out.size() - stream_.avail_out;
  }

  [[nodiscard]] bool cut_off() const override { return ended_ && in_member_; }

 private:
  void offer_block() {
    stream_.next_in = reinterpret_cast<Bytef*>(block_.data());
    stream_.avail_in = block_.size();
  }

  void inflate_some() {
    if (stream_.avail_in == 0) {
      block_ = take_bytes(*packed_, source_block_bytes);
      offer_block();
    }
    if (!in_member_) {
      // As in gzip itself, padding after the last member does no harm.
      ended_ = stream_.avail_in == 0 || *stream_.next_in != 0x1F;
      if (ended_) return;
      inflateReset(&stream_);
    }
    const int status = inflate(&stream_, Z_NO_FLUSH);
    in_member_ = status != Z_STREAM_END;
    ended_ = status == Z_BUF_ERROR;
    if (in_member_ && !ended_ && status != Z_OK)
      throw Error("{}: damaged gzip data: {}", name_, stream_.msg != nullptr ? stream_.msg : zError(status));
  }

  std::string block_;
  std::unique_ptr<ByteSource> packed_;
  std::string name_;
  z_stream stream_{};
  bool in_member_ = true;
  bool ended_ = false;
};

/// Drops a byte-order mark and converts UTF-16. `start` was already taken from `source`.
class Utf8Source final : public ByteSource {
 public:
  Utf8Source(std::string start, std::unique_ptr<ByteSource> source) : source_(std::move(source)) {
    const bool marked = start.starts_with(little_endian_mark) || start.starts_with(big_endian_mark);
    // Without a mark, text that starts in ASCII has a zero in every other byte.
    const bool unmarked = start.size() >= 4 && (start[0] == 0) != (start[1] == 0) &&
                          (start[0] == 0) == (start[2] == 0) && (start[1] == 0) == (start[3] == 0);
    if (marked || unmarked) {
      mark_ = start[0] == 0 || start.starts_with(big_endian_mark) ? big_endian_mark : little_endian_mark;
      convert(start.substr(marked ? 2 : 0));
    } else {
      ready_ = start.substr(start.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    }
  }

  std::size_t read(std::span<char> out) override {
    std::size_t count = 0;
    while (true) {
      const std::size_t copied = ready_.copy(out.data() + count, out.size() - count);
      ready_.erase(0, copied);
      count += copied;
      if (count == out.size()) return count;
      if (mark_.empty()) return count + source_->read(out.subspan(count));
      convert(take_bytes(*source_, source_block_bytes));
      if (ready_.empty()) return count;
    }
  }

  [[nodiscard]] bool cut_off() const override { return source_->cut_off(); }

 private:
  static constexpr std::string_view little_endian_mark = "\xFF\xFE";
  static constexpr std::string_view big_endian_mark = "\xFE\xFF";

  void convert(std::string units) {
    const std::size_t from_end = mark_ == big_endian_mark ? 2 : 1;
    const bool splits_pair = units.size() >= 2 && (units[units.size() - from_end] & 0xFC) == 0xD8;
    if (splits_pair) units += take_bytes(*source_, 2);
    ready_ = decode_text(std::string(mark_) + units);
  }

  std::unique_ptr<ByteSource> source_;
  std::string_view mark_;  ///< Empty unless the source is in UTF-16.
  std::string ready_;
};

}  // namespace

std::unique_ptr<ByteSource> text_source(std::FILE* file, const std::string& name) {
  constexpr std::size_t telling_bytes = 4;
  std::unique_ptr<ByteSource> source = std::make_unique<FileSource>(file, name);
  std::string start = take_bytes(*source, telling_bytes);
  if (start.starts_with("\x1F\x8B")) {
    source = std::make_unique<GzipSource>(std::move(start), std::move(source), name);
    start = take_bytes(*source, telling_bytes);
  }
  return std::make_unique<Utf8Source>(std::move(start), std::move(source));
}

}  // namespace panelscope::trace
