#include "engine/replay/player.hpp"

#include <fmt/format.h>

#include <condition_variable>
#include <deque>
#include <mutex>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/hash.hpp"
#include "engine/base/text.hpp"
#include "engine/modules/module_kind.hpp"
#include "engine/replay/bus/bus_drive.hpp"
#include "engine/replay/opened_trace.hpp"
#include "engine/replay/pin_drive.hpp"
#include "engine/replay/pin_stream.hpp"
#include "engine/replay/polarity.hpp"

namespace panelscope {
namespace {

/// Enough for a cycle of frame-rate greys, or else for both polarities.
std::size_t frames_ahead(const Panel& panel) { return traits_of(panel).frame_rate_greys ? 16 : 2; }

/// A loop that is no larger than this plays from memory.
constexpr std::size_t kMostKeptBytes = std::size_t{128} << 20;

/// Hashes the pin changes on their way to a module.
class HashingSink final : public TraceSink {
 public:
  HashingSink(PinSet connected, Hash& hash, TraceSink& next) : hash_(hash), next_(next) {
    for (std::size_t pin = 0; pin < kPinCount; ++pin) {
      if (connected.has(static_cast<Pin>(pin))) pins_.push_back(static_cast<Pin>(pin));
    }
  }

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    std::uint64_t all = 0;
    for (const Pin pin : pins_) all = all * 65537 + levels[pin];
    hash_.add(time.count());
    hash_.add(all);
    next_.set_pins(time, levels);
  }
  void pause(Picoseconds time) override { next_.pause(time); }
  void set_unknown(PinSet pins) override { next_.set_unknown(pins); }
  void set_volts(Picoseconds time, Pin pin, int bit, Volts volts) override {
    next_.set_volts(time, pin, bit, volts);
  }

 private:
  Hash& hash_;
  TraceSink& next_;
  std::vector<Pin> pins_;
};

/// Unwinds the reading thread when the player goes away.
struct Stopped : std::exception {};

}  // namespace

/// What both threads use. The reading thread may outlive the player, if it is waiting on a pipe.
class TracePlayer::Shared {
 public:
  /// A frame, or the error that ends the trace.
  struct Item {
    Frame frame;
    std::exception_ptr error;
    std::vector<std::string> notes;
    std::uint64_t hash = 0;
    /// Whether the whole trace came before it. An error that breaks the trace off is not its end.
    bool beyond_end = false;
    bool history = false;
    TimeSpan span = {};
  };
  struct Placed {
    Frame frame;
    TimeSpan span;
  };

  Shared(std::string path, Panel panel, TraceOptions options, Options playing)
      : path_(std::move(path)),
        panel_(std::move(panel)),
        options_(std::move(options)),
        loop_(playing.loop),
        hashed_(playing.hashed),
        stream_(std::make_unique<PinStream>(path_, panel_, options_)) {}

  void run() {
    std::exception_ptr error;
    try {
      play();
    } catch (...) {
      error = std::current_exception();
    }
    const std::scoped_lock lock(mutex_);
    items_.push_back({nullptr, error, notes_, hash_.value(), read_once_});
    ended_ = true;
    changed_.notify_all();
  }

  /// Whether the thread has ended in time.
  bool stop(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    stopped_ = true;
    changed_.notify_all();
    return changed_.wait_for(lock, patience, [&] { return ended_; });
  }

  bool ready(std::chrono::milliseconds patience, std::size_t ahead = 0) {
    std::unique_lock lock(mutex_);
    return changed_.wait_for(lock, patience, [&] { return ended_ || items_.size() > ahead; });
  }

  /// The last item stands for all that would come after it.
  Item peek(std::size_t ahead) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return ended_ || items_.size() > ahead; });
    return items_[std::min(ahead, items_.size() - 1)];
  }

  void pop() {
    const std::scoped_lock lock(mutex_);
    items_.pop_front();
    changed_.notify_all();
  }

  [[nodiscard]] const Panel& panel() const { return panel_; }
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  void play() {
    const std::int64_t frames = read_pass(true);
    read_once_ = true;
    if (!loop_) {
      throw Error("{}: the trace has only {}; ask for no more with --frames", path_,
                  counted(frames, "whole frame"));
    }
    while (true) {
      // An odd number of frames would leave DC at each turn that the trace itself does not have.
      if (frames % 2 == 1 && alternates_) mirror_ = !mirror_;
      if (kept_bytes_ <= kMostKeptBytes) {
        for (const Placed& frame : kept_) offer(frame);
      } else if (can_reread(path_)) {
        stream_ = std::make_unique<PinStream>(path_, panel_, options_);
        read_pass(false);
      } else {
        throw Error("{}: the trace has ended, and is too long to loop from a pipe; give it as a file", path_);
      }
    }
  }

  std::int64_t read_pass(bool first_pass) {
    std::int64_t frames = 0;
    std::unique_ptr<PinDrive> drive;
    std::deque<Placed> before_start;
    const auto gather_notes = [&] {
      notes_ = stream_->notes();
      std::ranges::copy(drive->notes(), std::back_inserter(notes_));
    };
    const auto take = [&](const DriveFrame& recorded) {
      const Placed frame{std::make_shared<const DriveFrame>(recorded), drive->frame_span()};
      if (first_pass && !drive->scans_on()) keep(frame, frames);
      ++frames;
      gather_notes();
      if (first_pass && !drive->scans_on() && frame.span.from < options_.excerpt.from) {
        before_start.push_back(frame);
        if (before_start.size() > Excerpt::kHistoryFrames) before_start.pop_front();
        return;
      }
      for (const Placed& earlier : std::exchange(before_start, {})) offer(earlier, true);
      offer(frame, drive->in_history());
    };
    const Survey& survey = stream_->survey();
    with_path([&] {
      drive = survey.bus
                  ? make_bus_drive(panel_, *survey.bus, options_.excerpt, take)
                  : make_pin_drive(panel_, stream_->connected(), take, {options_.back_porch, survey.layout});
    });
    HashingSink hashing(stream_->connected(), hash_, *drive);
    while (stream_->push(hashed_ ? static_cast<PinSink&>(hashing) : *drive)) {
      const std::scoped_lock lock(mutex_);
      if (stopped_) throw Stopped();
    }
    with_path([&] { drive->finish(stream_->end_time()); });
    gather_notes();
    for (read_once_ = read_once_ || drive->scans_on(); drive->scans_on();) drive->scan_on();
    if (!before_start.empty()) {
      throw Error("{}: --from {} lies beyond its last frame, which begins at {}", path_,
                  with_prefix(to_seconds(*options_.excerpt.from), "s"),
                  with_prefix(to_seconds(before_start.back().span.from), "s"));
    }
    if (frames > 0) return frames;
    throw Error("{}: the trace has no whole frame{}{}", path_,
                notes_.empty() ? "" : ". Notes: ", fmt::join(notes_, "; "));
  }

  /// A controller's drive does not know the file that its errors are about.
  void with_path(const std::function<void()>& action) const {
    try {
      action();
    } catch (const Error& cause) {
      if (!stream_->survey().bus) throw;
      throw Error("{}: {}", path_, cause.what());
    }
  }

  void keep(const Placed& placed, std::int64_t number) {
    if (!loop_) return;
    const Frame& frame = placed.frame;
    if (number == 0) alternates_ = panel_.timing.inversion != Inversion::none;
    if (number == 1 && !kept_.empty()) alternates_ = !same_polarities(*kept_[0].frame, *frame);
    kept_bytes_ += sizeof(DriveFrame) + frame->latches.size() + frame->pulses.size() * sizeof(RowPulse);
    kept_.push_back(placed);
    if (kept_bytes_ > kMostKeptBytes) kept_.clear();
  }

  void offer(const Placed& placed, bool history = false) {
    Frame frame = placed.frame;
    if (mirror_) frame = std::make_shared<const DriveFrame>(mirrored(panel_, *frame));
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return stopped_ || items_.size() < frames_ahead(panel_); });
    if (stopped_) throw Stopped();
    items_.push_back({std::move(frame), nullptr, notes_, hash_.value(), read_once_, history, placed.span});
    changed_.notify_all();
  }

  const std::string path_;
  const Panel panel_;
  const TraceOptions options_;
  const bool loop_;
  const bool hashed_;

  // Only the reading thread uses these.
  std::unique_ptr<PinStream> stream_;
  std::vector<std::string> notes_;
  std::vector<Placed> kept_;
  std::size_t kept_bytes_ = 0;
  bool alternates_ = true;
  bool mirror_ = false;
  bool read_once_ = false;
  Hash hash_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Item> items_;
  bool stopped_ = false;
  bool ended_ = false;
};

TracePlayer::TracePlayer(const std::string& path, const Panel& panel, const TraceOptions& trace,
                         Options options)
    : shared_(std::make_shared<Shared>(path, panel, trace, options)) {
  const HeldSignals left_to_other_threads;
  thread_ = std::thread([shared = shared_] { shared->run(); });
}

TracePlayer::~TracePlayer() {
  if (shared_->stop(std::chrono::milliseconds(200)) || can_reread(shared_->path())) {
    thread_.join();
  } else {
    thread_.detach();
  }
}

bool TracePlayer::ready(std::chrono::milliseconds patience) const { return shared_->ready(patience); }

TracePlayer::Frame TracePlayer::next() {
  Shared::Item item = shared_->peek(0);
  notes_ = std::move(item.notes);
  if (!item.frame) std::rethrow_exception(item.error);
  hash_ = item.hash;
  span_ = item.span;
  shared_->pop();
  return item.frame;
}

std::vector<TracePlayer::Frame> TracePlayer::opening_frames(bool waits) const {
  constexpr std::chrono::milliseconds kPatience(100);
  const Shared::Item first = shared_->peek(0);
  if (!first.frame) std::rethrow_exception(first.error);
  std::vector<Frame> frames{first.frame};
  while (frames.size() < frames_ahead(shared_->panel()) &&
         (waits || shared_->ready(kPatience, frames.size()))) {
    const Frame frame = shared_->peek(frames.size()).frame;
    if (!frame) break;
    frames.push_back(frame);
  }
  return frames;
}

bool TracePlayer::history_is_next() const { return shared_->peek(0).history; }

bool TracePlayer::beyond_end() const { return shared_->peek(0).beyond_end; }

std::vector<std::string> TracePlayer::notes(bool ahead) const {
  return ahead ? shared_->peek(0).notes : notes_;
}

}  // namespace panelscope
