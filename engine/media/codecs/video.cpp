#include "engine/media/codecs/video.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/source/fit.hpp"

namespace panelscope {
namespace {

class VideoPlayer final : public PictureSource {
 public:
  VideoPlayer(Video video, const PictureFormat& format) : video_(std::move(video)), format_(format) {
    const HeldSignals left_to_other_threads;
    thread_ = std::jthread([this](const std::stop_token& stop) { read(stop); });
  }

  const Picture& picture(std::int64_t frame) override {
    wait_for(frame);
    return latest(frame);
  }

  [[nodiscard]] bool has_end() const override { return true; }

  bool ends_before(std::int64_t frame) override {
    wait_for(frame);
    return first_end_.has_value();
  }

  const Picture& latest(std::int64_t /*frame*/) override {
    if (shown_.fitted_to != format_) shown_.fit(format_);
    shown_.seen = true;
    beyond_end_ = first_end_.has_value();
    return shown_.fitted;
  }

  bool ready(std::int64_t frame, std::chrono::milliseconds patience) override {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    left_s_ -= static_cast<double>(frame - frame_) / format_.refresh_hz;
    frame_ = frame;
    while (needs_picture() && !error_) {
      std::unique_lock lock(mutex_);
      if (!changed_.wait_until(lock, deadline, [&] { return !items_.empty(); })) return false;
      Item item = std::move(items_.front());
      items_.pop_front();
      changed_.notify_all();
      take(std::move(item));
    }
    return true;
  }

  bool refit(const PictureFormat& format) override {
    const std::scoped_lock lock(mutex_);
    format_ = format;
    return true;
  }

  [[nodiscard]] std::vector<std::string> notes() const override {
    std::vector<std::string> notes;
    if (first_end_ && !first_end_->complaint.empty())
      notes.push_back(fmt::format("{}: {}", video_.name, first_end_->complaint));
    if (beyond_end_ && first_end_->pictures > 1) {
      notes.push_back(fmt::format("{}: its {} pictures end before frame {}, {}", video_.name,
                                  first_end_->pictures, end_frame_,
                                  first_end_->last ? "and the last one stays" : "where they start again"));
    }
    if (dropped_) {
      notes.push_back(
          fmt::format("{}: it is faster than the panel's {:.4g} Hz, so some pictures are never shown",
                      video_.name, format_.refresh_hz));
    }
    return notes;
  }

 private:
  static constexpr std::size_t pictures_ahead = 2;

  struct Shown {
    VideoFrame frame;
    Picture fitted;
    PictureFormat fitted_to;
    bool seen = false;

    void fit(const PictureFormat& format) {
      fitted = fit_picture(frame.picture, format, frame.pixel_aspect);
      fitted_to = format;
    }
  };
  /// The end of one pass through the video.
  struct End {
    std::int64_t pictures = 0;
    bool last = false;
    std::string complaint;
  };
  using Item = std::variant<Shown, End, std::exception_ptr>;

  /// Rounding must not delay a picture that starts just as the panel's frame does.
  [[nodiscard]] bool needs_picture() const { return !ended_ && left_s_ < 1e-7; }

  void wait_for(std::int64_t frame) {
    while (!ready(frame, std::chrono::hours(1))) {
    }
    if (needs_picture()) std::rethrow_exception(error_);
  }

  void take(Item item) {
    if (auto* next = std::get_if<Shown>(&item)) {
      dropped_ = dropped_ || (frame_ > 0 && !shown_.seen && !first_end_);
      shown_ = std::move(*next);
      left_s_ += shown_.frame.duration_s.value_or(1 / format_.refresh_hz);
    } else if (const auto* end = std::get_if<End>(&item)) {
      ended_ = end->last;
      if (first_end_) return;
      first_end_ = *end;
      end_frame_ = frame_;
      dropped_ = dropped_ || !shown_.seen;
    } else {
      error_ = std::get<std::exception_ptr>(item);
    }
  }

  void read(const std::stop_token& stop) {
    try {
      while (read_pass(stop)) {
      }
    } catch (const Error& error) {
      offer(std::make_exception_ptr(Error("{}: {}", video_.name, error.what())), stop);
    } catch (...) {
      offer(std::current_exception(), stop);
    }
  }

  /// Whether another is to follow.
  bool read_pass(const std::stop_token& stop) {
    const std::unique_ptr<VideoReader> reader = video_.open(stop);
    std::int64_t pictures = 0;
    for (; std::optional<VideoFrame> frame = reader->next(); ++pictures) {
      Shown next{std::move(*frame), {}, {}};
      next.fit(wanted_format());
      if (!offer(std::move(next), stop)) return false;
    }
    if (pictures == 0) throw Error("holds no picture");
    const bool again = video_.loops && pictures > 1;
    return offer(End{pictures, !again, reader->complaint()}, stop) && again;
  }

  PictureFormat wanted_format() {
    const std::scoped_lock lock(mutex_);
    return format_;
  }

  /// False if the player is going away.
  bool offer(Item item, const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, stop, [&] { return items_.size() < pictures_ahead; });
    if (stop.stop_requested()) return false;
    items_.push_back(std::move(item));
    changed_.notify_all();
    return true;
  }

  const Video video_;

  // Only the caller's thread uses these.
  Shown shown_;
  std::int64_t frame_ = 0;
  /// How long the picture lasts beyond the start of `frame_`.
  double left_s_ = 0;
  bool ended_ = false;
  std::exception_ptr error_;
  std::optional<End> first_end_;
  std::int64_t end_frame_ = 0;
  /// Whether a picture was handed out after the first pass had ended.
  bool beyond_end_ = false;
  /// Whether a picture came and went between two of the panel's frames.
  bool dropped_ = false;

  std::mutex mutex_;
  std::condition_variable_any changed_;
  PictureFormat format_;
  std::deque<Item> items_;
  std::jthread thread_;
};

}  // namespace

void check_video_size(std::int64_t width, std::int64_t height) {
  const std::int64_t side = std::max(width, height);
  if (std::min(width, height) > 0 && (side > max_picture_side || width * height > max_video_pixels)) {
    throw Error("too large: {}x{}; video may have {} million pixels and {} on a side at most", width, height,
                max_video_pixels / 1'000'000, max_picture_side);
  }
  decoders::check_size(width, height);
}

std::unique_ptr<PictureSource> play_video(Video video, const PictureFormat& format) {
  auto player = std::make_unique<VideoPlayer>(std::move(video), format);
  player->picture(0);
  return player;
}

}  // namespace panelscope
