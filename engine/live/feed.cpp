#include "engine/live/feed.hpp"

#include <algorithm>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/priority.hpp"
#include "engine/media/source/fit.hpp"

namespace panelscope::live {
namespace {

/// Simulators often draw each pixel of a small display as a square of several. This gives those pixels back
/// exactly, where scaling would blur them. Nothing for any other picture.
std::optional<Picture> without_zoom(const Picture& picture, const PictureFormat& format) {
  const int zoom = picture.width / format.width;
  if (zoom < 2 || picture.width != zoom * format.width || picture.height != zoom * format.height)
    return std::nullopt;
  Picture small(format.width, format.height);
  for (int y = 0; y < small.height; ++y) {
    const std::span<const std::uint8_t> row = picture.row(y * zoom);
    for (int more = 1; more < zoom; ++more) {
      if (!std::ranges::equal(row, picture.row(y * zoom + more))) return std::nullopt;
    }
    for (int x = 0; x < small.width; ++x) {
      const std::span<const std::uint8_t> square = row.subspan(3 * x * zoom, 3 * zoom);
      if (!std::equal(square.begin() + 3, square.end(), square.begin())) return std::nullopt;
      std::copy_n(square.begin(), 3, &small.at(x, y, 0));
    }
  }
  return small;
}

std::shared_ptr<const Picture> fitted(const std::shared_ptr<const VideoFrame>& frame,
                                      const PictureFormat& format) {
  if (!frame) return std::make_shared<Picture>(format.width, format.height);
  const Picture& picture = frame->picture;
  if (picture.width == format.width && picture.height == format.height && frame->pixel_aspect == 1)
    return {frame, &picture};
  if (std::optional<Picture> exact = without_zoom(picture, format))
    return std::make_shared<Picture>(std::move(*exact));
  return std::make_shared<Picture>(fit_picture(picture, format, frame->pixel_aspect));
}

}  // namespace

bool sleep_until(std::chrono::steady_clock::time_point time, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_until(lock, stop, time, [] { return false; });
  return !stop.stop_requested();
}

Feed::Feed(std::string name, const PictureFormat& format, std::string waits_for, Source source)
    : name_(std::move(name)), format_(format), fitted_(fitted(nullptr, format)) {
  state_.waits_for = std::move(waits_for);
  const HeldSignals left_to_other_threads;
  decoder_ = std::jthread([this](const std::stop_token& stop) { decode(stop); });
  receiver_ = std::jthread([this, source = std::move(source)](const std::stop_token& stop) {
    try {
      source(*this, stop);
    } catch (const std::exception& error) {
      if (!stop.stop_requested()) fail(error.what());
    }
  });
}

std::shared_ptr<const Picture> Feed::newest(const PictureFormat& format) {
  std::unique_lock lock(mutex_);
  if (std::exchange(format_, format) != format) {
    const std::shared_ptr<const VideoFrame> frame = decoded_;
    lock.unlock();
    std::shared_ptr<const Picture> picture = fitted(frame, format);
    lock.lock();
    if (decoded_ == frame) fitted_ = std::move(picture);
  }
  if (!std::exchange(taken_, true)) ++state_.shown;
  return fitted_;
}

FeedState Feed::state() const {
  const std::scoped_lock lock(mutex_);
  FeedState state = state_;
  state.silent_s = std::chrono::duration<double>(Clock::now() - last_arrival_).count();
  return state;
}

void Feed::offer(LazyFrame frame) {
  const std::scoped_lock lock(mutex_);
  undecoded_.swap(frame);
  ++state_.received;
  state_.waits_for.clear();
  state_.fault.clear();
  last_arrival_ = Clock::now();
  arrived_.notify_one();
}

void Feed::wait_for(std::string what) {
  const std::scoped_lock lock(mutex_);
  state_.waits_for = std::move(what);
}

void Feed::fail(std::string_view cause) {
  const std::scoped_lock lock(mutex_);
  state_.fault = abridged(fmt::format("{}: {}", name_, cause));
}

void Feed::remark(std::string note) {
  const std::scoped_lock lock(mutex_);
  state_.note = std::move(note);
}

std::chrono::nanoseconds Feed::frame_period() const {
  const std::scoped_lock lock(mutex_);
  return std::chrono::nanoseconds(static_cast<std::int64_t>(1e9 / format_.refresh_hz));
}

void Feed::decode(const std::stop_token& stop) {
  lower_priority();
  // A little sooner than the panel's frames, so that a program at the panel's rate loses none here.
  for (Clock::time_point began; sleep_until(began + frame_period() * 3 / 4, stop);) {
    std::unique_lock lock(mutex_);
    if (!arrived_.wait(lock, stop, [&] { return undecoded_ != nullptr; })) return;
    began = Clock::now();
    const LazyFrame lazy = std::exchange(undecoded_, nullptr);
    lock.unlock();
    try {
      const auto frame = std::make_shared<const VideoFrame>(lazy());
      std::shared_ptr<const Picture> picture;
      lock.lock();
      for (PictureFormat format; format != format_; lock.lock()) {
        format = format_;
        lock.unlock();
        picture = fitted(frame, format);
      }
      decoded_ = frame;
      fitted_ = std::move(picture);
      taken_ = false;
    } catch (const std::exception& error) {
      fail(error.what());
    }
  }
}

}  // namespace panelscope::live
