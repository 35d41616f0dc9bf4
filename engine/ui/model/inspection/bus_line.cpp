#include "engine/ui/model/inspection/bus_line.hpp"

#include "engine/base/error.hpp"
#include "engine/replay/discovery/survey.hpp"
#include "engine/replay/pin_stream.hpp"

namespace panelscope::ui {
namespace {

/// Keeps the word that ends at or after a time, and a few more, unless the bus pauses.
class WordTrigger final : public PinSink {
 public:
  WordTrigger(chips::BusType bus, Picoseconds from, std::size_t words)
      : bus_(bus),
        from_(from),
        edges_a_word_(chips::clocks_a_word(bus)),
        edges_left_(words * edges_a_word_) {}

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    constexpr int kPauseInWords = 12;
    constexpr std::size_t kMostBusInstants = 4096;
    done_ = done_ ||
            (word_time_ && (edges_left_ == 0 || time - instants_.back().time > kPauseInWords * *word_time_));
    if (done_) return;
    const Pin clock = clock_pin(bus_);
    const bool rises = !instants_.empty() && levels.high(clock) && !instants_.back().levels.high(clock) &&
                       !levels.high(pin::CS);
    if (instants_.size() == kMostBusInstants) instants_.pop_front();
    instants_.push_back({time, levels});
    if (!rises) return;
    if (word_time_) return void(--edges_left_);
    rises_.push_back(time);
    if (rises_.size() > edges_a_word_) rises_.pop_front();
    if (rises_.size() < edges_a_word_ || time < from_) return;
    // The word, with the few changes that lead up to it.
    const auto first = std::ranges::lower_bound(instants_, rises_.front(), {}, &PinInstant::time);
    const Picoseconds word = std::max<Picoseconds>(time - first->time, time - first[-1].time) * 2;
    word_time_ = std::min<Picoseconds>(
        word, std::max<Picoseconds>(2 * (time - first->time), std::chrono::microseconds(2)));
    const Picoseconds start = first->time - *word_time_ / 4;
    while (instants_.size() > 1 && instants_[1].time <= start) instants_.pop_front();
    instants_.front().time = start;
  }

  [[nodiscard]] bool triggered() const { return word_time_.has_value(); }
  [[nodiscard]] bool done() const { return done_; }

  [[nodiscard]] PinLine line(Panel panel, PinSet shown) const {
    panel.host.bus = bus_;
    std::vector<Pin> pins = module_pins(panel);
    std::erase_if(pins, [&](Pin pin) { return !shown.has(pin); });
    return line_of(panel, pins, instants_);
  }

 private:
  chips::BusType bus_;
  Picoseconds from_;
  std::size_t edges_a_word_;
  std::size_t edges_left_;
  std::deque<Picoseconds> rises_;
  /// Roughly; it is known once the trigger has come.
  std::optional<Picoseconds> word_time_;
  bool done_ = false;
  std::deque<PinInstant> instants_;
};

}  // namespace

PinLine host_line(const Panel& panel, const Picture& picture) {
  // The window's ten bytes, RAMWR and the first pixel.
  constexpr std::size_t kWords = 13;
  const std::unique_ptr<BusHost> host = bus_kind_of(panel)->make_host(panel, true);
  WordTrigger idle(panel.host.bus, Picoseconds::max(), 0);
  WordTrigger trigger(panel.host.bus, host->send_pins(picture, idle), kWords);
  host->send_pins(picture, trigger);
  return trigger.line(panel, {pin::SCK, pin::MOSI, pin::WR, pin::DB, pin::DC, pin::CS});
}

PinLine command_line(const Panel& panel, const std::string& path, const TraceOptions& options,
                     Picoseconds time, const std::stop_token& stop) {
  constexpr std::size_t kWords = 6;
  PinStream stream(path, panel, options);
  WordTrigger trigger(stream.survey().bus.value().bus, time, kWords);
  for (bool more = true; more && !trigger.done() && !stop.stop_requested();) more = stream.push(trigger);
  if (!trigger.triggered()) throw Error("{}: has no word on its bus from there on", path);
  return trigger.line(panel, stream.traced());
}

}  // namespace panelscope::ui
