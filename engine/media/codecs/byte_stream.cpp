#include "engine/media/codecs/byte_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <thread>

#include "engine/base/error.hpp"

namespace panelscope {
namespace {

/// Copies what is there now, and takes nothing away. Negative if the descriptor has no way to do so.
ssize_t peek_once(int descriptor, std::string& out) {
  if (const off_t at = lseek(descriptor, 0, SEEK_CUR); at >= 0)
    return pread(descriptor, out.data(), out.size(), at);
  if (const ssize_t count = recv(descriptor, out.data(), out.size(), MSG_PEEK); count >= 0) return count;
  const Pipe copy = make_pipe();
  const ssize_t count = tee(descriptor, fileno(copy.writing.get()), out.size(), 0);
  return count > 0 ? read(fileno(copy.reading.get()), out.data(), count) : count;
}

}  // namespace

std::size_t ByteStream::read_some(char* out, std::size_t count) {
  if (peeked_.empty()) return receive(out, count);
  const std::size_t got = peeked_.copy(out, count);
  peeked_.erase(0, got);
  return got;
}

std::string_view ByteStream::peek(std::size_t count) {
  constexpr std::size_t block_bytes = 1 << 14;
  for (std::size_t got = 1; got > 0 && peeked_.size() < count;) {
    const std::size_t size = peeked_.size();
    peeked_.resize(size + block_bytes);
    got = receive(&peeked_[size], block_bytes);
    peeked_.resize(size + got);
  }
  return std::string_view(peeked_).substr(0, count);
}

std::shared_ptr<const std::string> ByteStream::keep() {
  auto unused = std::ranges::find(kept_, 1, &std::shared_ptr<std::string>::use_count);
  if (unused == kept_.end()) unused = kept_.insert(kept_.end(), std::make_shared<std::string>());
  // The count is read without order, and another thread may have been the last to read these bytes.
  std::atomic_thread_fence(std::memory_order_acquire);
  buffer_.resize(taken_);
  (*unused)->swap(buffer_);
  return *unused;
}

std::size_t ByteStream::receive(char* out, std::size_t count) {
  constexpr int stop_check_ms = 50;
  pollfd wait{fileno(file_.get()), POLLIN, 0};
  while (!stop_.stop_requested()) {
    if (poll(&wait, 1, stop_check_ms) <= 0) continue;
    if (const ssize_t got = read(wait.fd, out, count); got >= 0) return got;
    if (errno != EINTR && errno != EAGAIN) throw Error("cannot read: {}", last_system_error());
  }
  throw Error("reading was called off");
}

std::string_view ByteStream::take(std::size_t count) {
  constexpr std::size_t first_block_bytes = 1 << 16;
  std::size_t size = 0;
  while (size < count) {
    if (size == buffer_.size()) buffer_.resize(std::min(count, 2 * size + first_block_bytes));
    const std::size_t got = read_some(&buffer_[size], std::min(count, buffer_.size()) - size);
    if (got == 0) break;
    size += got;
  }
  taken_ = size;
  return {buffer_.data(), size};
}

std::string_view ByteStream::line(std::size_t max_bytes) {
  if (buffer_.size() < max_bytes) buffer_.resize(max_bytes);
  std::size_t size = 0;
  while (size < max_bytes && read_some(&buffer_[size], 1) == 1 && buffer_[size++] != '\n') {
  }
  return {buffer_.data(), size};
}

std::optional<std::size_t> ByteStream::bytes_left() const {
  struct stat status {};
  if (fstat(fileno(file_.get()), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return std::max<off_t>(0, status.st_size - lseek(fileno(file_.get()), 0, SEEK_CUR));
}

std::string ByteStream::look_ahead(std::size_t offset, std::size_t count) const {
  const int descriptor = fileno(file_.get());
  std::string bytes(count, '\0');
  const off_t at = lseek(descriptor, 0, SEEK_CUR) + static_cast<off_t>(offset);
  bytes.resize(std::max<ssize_t>(0, pread(descriptor, bytes.data(), count, at)));
  return bytes;
}

File open_stream(const std::string& name) {
  if (name != "-") return open_file(name);
  File file(fdopen(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0), "rb"));
  if (!file) throw Error("standard input: cannot read: {}", last_system_error());
  return file;
}

std::string peek_stream(const File& file, std::size_t count) {
  pollfd wait{fileno(file.get()), POLLIN | POLLRDHUP, 0};
  if (isatty(wait.fd) != 0) return {};
  std::string bytes(count, '\0');
  while (true) {
    if (poll(&wait, 1, -1) < 0 && errno == EINTR) continue;
    const ssize_t got = peek_once(wait.fd, bytes);
    const bool complete = (wait.revents & (POLLHUP | POLLRDHUP)) != 0 || lseek(wait.fd, 0, SEEK_CUR) >= 0;
    if (got <= 0 || got == std::ssize(bytes) || complete) return bytes.substr(0, std::max<ssize_t>(got, 0));
    // It has to sleep: `poll` would return at once, since the bytes that were peeked at are still there.
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

}  // namespace panelscope
