// The newest picture of a running program. One thread only receives, so that the program is never held up;
// another decodes and fits the newest picture, and those in between are never decoded.
#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "engine/media/codecs/video.hpp"

namespace panelscope::live {

struct FeedState {
  std::int64_t received = 0;
  /// Of those, the ones that a panel has taken.
  std::int64_t shown = 0;
  /// As in "a picture on standard input". Empty while the program is there and has sent one.
  std::string waits_for;
  /// Why the last thing that came is no picture. The next good picture clears it.
  std::string fault;
  /// Since the last picture.
  double silent_s = 0;
  /// What was chosen for the user, such as one of several windows.
  std::string note;
};

class Feed {
 public:
  /// Runs on a thread of its own until it is asked to stop. An Error from it becomes the fault.
  using Source = std::function<void(Feed&, const std::stop_token&)>;

  /// `name` is for messages.
  Feed(std::string name, const PictureFormat& format, std::string waits_for, Source source);

  /// Black until one has come. It waits only to fit the picture anew, when the format has changed.
  std::shared_ptr<const Picture> newest(const PictureFormat& format);
  [[nodiscard]] FeedState state() const;

  // For the source.
  void offer(LazyFrame frame);
  void wait_for(std::string what);
  void fail(std::string_view cause);
  void remark(std::string note);
  /// Of the panel. No picture needs to come sooner than this after the last.
  [[nodiscard]] std::chrono::nanoseconds frame_period() const;

 private:
  using Clock = std::chrono::steady_clock;

  void decode(const std::stop_token& stop);

  const std::string name_;
  mutable std::mutex mutex_;
  std::condition_variable_any arrived_;
  PictureFormat format_;
  FeedState state_;
  Clock::time_point last_arrival_ = Clock::now();
  LazyFrame undecoded_;
  std::shared_ptr<const VideoFrame> decoded_;
  /// In `format_`.
  std::shared_ptr<const Picture> fitted_;
  bool taken_ = true;
  // Last, so that they end before what they use.
  std::jthread decoder_;
  std::jthread receiver_;
};

/// False if the wait was cut short by a request to stop.
bool sleep_until(std::chrono::steady_clock::time_point time, const std::stop_token& stop);

}  // namespace panelscope::live
