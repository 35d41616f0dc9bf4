#include "engine/replay/bus/bus_drive.hpp"

#include <deque>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/replay/bus/bus_sink.hpp"

namespace panelscope {
namespace {

class BusDrive final : public PinDrive {
 public:
  BusDrive(const Panel& panel, const BusHookup& hookup, const Excerpt& excerpt, FrameHandler on_frame)
      : sink_(panel, hookup),
        excerpt_(excerpt),
        on_frame_(std::move(on_frame)),
        cut_(excerpt.from.value_or(Picoseconds::max())) {
    if (!excerpt.from && excerpt.last_frames > kMostLastFrames) {
      throw Error(
          "{} frames can be counted back from its end at most; for more, say where they start with --from",
          kMostLastFrames);
    }
    if (excerpt.from) {
      kept_ = Excerpt::kHistoryFrames;
    } else if (excerpt.last_frames == Excerpt::kAll) {
      cut_ = Picoseconds::min();
    } else if (excerpt.last_frames > 1) {
      kept_ = Excerpt::kHistoryFrames + excerpt.last_frames - 1;
    }
    // The final picture alone needs no frame before it.
    if (kept_ > 0) take_frames(static_cast<std::int64_t>(kept_) + 1);
  }

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    if (time >= cut_ && !reached_) [[unlikely]]
      reach_cut();
    started_ = true;
    sink_.set_pins(time, levels);
  }
  void pause(Picoseconds time) override { sink_.pause(time); }
  void set_unknown(PinSet pins) override { sink_.set_unknown(pins); }

  void finish(Picoseconds end) override {
    if (excerpt_.from && cut_ > end)
      throw Error("--from {} lies beyond its end, at {}", with_prefix(to_seconds(cut_), "s"),
                  with_prefix(to_seconds(end), "s"));
    cut_ = std::min(cut_, end);
    if (!reached_) reach_cut();
    sink_.module().finish(end);
    ended_ = true;
    while (last_start_ < end) scan_on();
  }

  [[nodiscard]] bool scans_on() const override { return true; }
  void scan_on() override { sink_.module().run_to(sink_.module().chip().scan().frame_end()); }
  [[nodiscard]] bool in_history() const override { return in_history_; }
  [[nodiscard]] std::vector<std::string> notes() const override {
    if (!ended_) return sink_.module().notes();
    if (!last_notes_) last_notes_ = sink_.module().notes();
    return *last_notes_;
  }

 private:
  void take_frames(std::int64_t wanted) {
    sink_.module().hand_frames_to([this](const DriveFrame& frame, Picoseconds start) { take(frame, start); },
                                  wanted);
  }

  /// From here on no frame may be passed over.
  void reach_cut() {
    reached_ = true;
    if (started_) sink_.module().run_to(cut_);
    take_frames(chips::Scan::kEveryFrame);
  }

  void take(const DriveFrame& frame, Picoseconds start) {
    last_start_ = start;
    if (start < cut_ && !playing_) {
      waiting_.emplace_back(frame, start);
      if (waiting_.size() > kept_) waiting_.pop_front();
      return;
    }
    const std::size_t shown = excerpt_.from ? 0 : std::max(excerpt_.last_frames - 1, 0);
    if (!std::exchange(playing_, true) && waiting_.size() < shown) {
      throw Error("the trace lasts only {}; ask for no more with --frames",
                  counted(std::ssize(waiting_) + 1, "frame"));
    }
    for (; !waiting_.empty(); waiting_.pop_front()) {
      in_history_ = waiting_.size() > shown;
      hand_on(waiting_.front().first, waiting_.front().second);
    }
    in_history_ = false;
    hand_on(frame, start);
  }

  void hand_on(const DriveFrame& frame, Picoseconds start) {
    set_frame_span(start, frame.duration);
    on_frame_(frame);
  }

  BusSink sink_;
  Excerpt excerpt_;
  FrameHandler on_frame_;
  /// Frames that begin before this wait, and only the last `kept_` of them are handed on.
  Picoseconds cut_;
  std::size_t kept_ = 0;
  std::deque<std::pair<DriveFrame, Picoseconds>> waiting_;
  Picoseconds last_start_ = Picoseconds::min();
  bool started_ = false;
  bool reached_ = false;
  bool playing_ = false;
  bool in_history_ = false;
  bool ended_ = false;
  mutable std::optional<std::vector<std::string>> last_notes_;
};

}  // namespace

std::unique_ptr<PinDrive> make_bus_drive(const Panel& panel, const BusHookup& hookup, const Excerpt& excerpt,
                                         FrameHandler on_frame) {
  return std::make_unique<BusDrive>(panel, hookup, excerpt, std::move(on_frame));
}

}  // namespace panelscope
