#include <fcntl.h>

#include <cctype>

#include "engine/base/error.hpp"
#include "engine/live/picture_cutter.hpp"
#include "engine/live/sources.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/raw_rgb.hpp"
#include "engine/media/codecs/y4m.hpp"

namespace panelscope::live {
namespace {

/// Does not wait for a writer.
File open_pipe(const std::string& name) {
  File file = name == "-" ? open_stream(name)
                          : File(fdopen(open(name.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC), "rb"));
  if (!file) throw Error("{}: cannot read: {}", name, last_system_error());
  // The most that an ordinary user may ask for. It saves the writer most of its waits for this thread to run.
  constexpr int kPipeBytes = 1 << 20;
  fcntl(fileno(file.get()), F_SETPIPE_SZ, kPipeBytes);
  return file;
}

void read_pictures(ByteStream& stream, Feed& feed) {
  for (std::string_view next = stream.peek(1); !next.empty(); next = stream.peek(1)) {
    if (std::isspace(static_cast<unsigned char>(next.front())) != 0) {
      stream.take(1);
    } else if (next.front() == y4m_signature.front() && stream.peek(y4m_signature.size()) == y4m_signature) {
      read_y4m_lazily(stream, [&](LazyFrame frame) { feed.offer(std::move(frame)); });
    } else {
      feed.offer([bytes = cut_picture(stream)] {
        return VideoFrame{decoders::in_whole_steps(decoders::any(*bytes)), std::nullopt};
      });
    }
  }
}

/// Until the writer leaves. After a fault the rest is read and dropped, so that the writer still goes on.
void read_one_writer(ByteStream& stream, const std::optional<RawRgb>& raw, Feed& feed,
                     const std::stop_token& stop) {
  try {
    if (!raw) return read_pictures(stream, feed);
    read_raw_rgb_lazily(stream, *raw, [&](LazyFrame frame) { feed.offer(std::move(frame)); });
  } catch (const Error& error) {
    if (stop.stop_requested()) throw;
    feed.fail(error.what());
    constexpr std::size_t kBlockBytes = 1 << 20;
    while (!stream.take(kBlockBytes).empty()) continue;
  }
}

}  // namespace

std::shared_ptr<Feed> feed_of_pipe(const std::string& input, const PictureFormat& format) {
  std::optional<RawRgb> raw;
  if (input.starts_with(raw_rgb_prefix)) raw = RawRgb::parse(input, format);
  const std::string path = raw ? raw->file : input;
  const std::string name = path == "-" ? "standard input" : path;
  std::error_code ignored;
  const bool named = path != "-" && !path.starts_with("/dev/fd/") && !path.starts_with("/proc/") &&
                     path != "/dev/stdin" && std::filesystem::is_fifo(path, ignored);
  const auto source = [=, first = std::make_shared<File>(open_pipe(path))](Feed& feed,
                                                                           const std::stop_token& stop) {
    for (File file = std::move(*first); file;) {
      ByteStream stream(std::move(file), stop);
      read_one_writer(stream, raw, feed, stop);
      // It is opened again before it is closed, so that no writer finds it without a reader.
      file = named ? open_pipe(path) : nullptr;
      if (named) feed.wait_for("the next writer of " + name);
    }
    if (const FeedState last = feed.state(); last.received == 0 && last.fault.empty())
      feed.fail("it ended without a picture");
    feed.wait_for("");
    feed.remark(name + " has ended; its last picture stays");
  };
  return std::make_shared<Feed>(name, format, "a picture on " + name, source);
}

}  // namespace panelscope::live
