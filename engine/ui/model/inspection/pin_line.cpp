#include "engine/ui/model/inspection/pin_line.hpp"

#include "engine/base/error.hpp"
#include "engine/drive/wiring.hpp"
#include "engine/modules/module_kind.hpp"
#include "engine/replay/pin_stream.hpp"

namespace panelscope::ui {
namespace {

/// Bounds the memory for a trace whose row clock stands still.
constexpr std::size_t kMostInstants = 100'000;

chips::RowWiring sound_row_wiring(const Panel& panel) {
  chips::RowWiring wiring = row_wiring(panel);
  wiring.two_pulse = false;
  wiring.broken_link.reset();
  return wiring;
}

/// Triggers on the clock edge that selects a row. It keeps the line before that edge, which carries the
/// row's data, and a third of a line after it, in which a TFT's latch pulse comes.
class LineTrigger final : public PinSink {
 public:
  LineTrigger(const Panel& panel, int row)
      : panel_(panel),
        protocol_(protocol_of(panel)),
        chain_(sound_row_wiring(panel)),
        output_(row % panel.scanned_rows()),
        shifts_to_write_(panel.gate.precharge ? chips::kPrechargeLead : 0) {}

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    if (done_) return;
    done_ = end_ && time > *end_;
    if (done_) return;
    if (instants_.size() == kMostInstants) instants_.pop_front();
    instants_.push_back({time, levels});
    if (end_ || !chain_.set_pins(levels.high(protocol_.row_clock.pin), levels.high(protocol_.frame_start)))
      return;
    reached_ = reached_ || std::ranges::count(chain_.selected(), output_) > 0;
    if (reached_ && shifts_to_write_-- == 0) {
      end_ = time + (time - instants_.front().time) / 3;
    } else {
      instants_.erase(instants_.begin(), instants_.end() - 1);
    }
  }

  [[nodiscard]] bool triggered() const { return end_.has_value(); }
  [[nodiscard]] bool done() const { return done_; }

  [[nodiscard]] PinLine line() const { return line_of(panel_, module_pins(panel_), instants_); }

 private:
  const Panel& panel_;
  Protocol protocol_;
  chips::RowChain chain_;
  int output_;
  int shifts_to_write_;
  bool reached_ = false;
  bool done_ = false;
  std::optional<Picoseconds> end_;
  std::deque<PinInstant> instants_;
};

}  // namespace

PinLine line_of(const Panel& panel, std::span<const Pin> pins, const std::deque<PinInstant>& instants) {
  const Picoseconds start = instants.front().time;
  PinLine line{{}, to_microseconds(std::max(instants.back().time - start, Picoseconds{1000}))};
  for (const Pin pin : pins) {
    std::vector<PinLine::Step> steps;
    for (const auto& [time, levels] : instants) {
      if (steps.empty() || steps.back().level != levels[pin])
        steps.push_back({to_microseconds(time - start), levels[pin]});
    }
    line.signals.push_back({pin, pin_bits(panel, pin), std::move(steps)});
  }
  return line;
}

PinLine controller_line(const Panel& panel, const Picture& picture, std::int64_t phase, int row) {
  LineTrigger trigger(panel, row);
  const std::unique_ptr<Controller> controller = make_controller(panel);
  // The record of the last row may run into the next frame.
  for (int frame = 0; frame < 2 && !trigger.done(); ++frame)
    controller->send_pins(picture, phase + frame, trigger);
  return trigger.line();
}

PinLine trace_line(const Panel& panel, const std::string& path, const TraceOptions& options, int row,
                   const std::stop_token& stop) {
  PinStream stream(path, panel, options);
  if (stream.parallel_rgb()) throw Error("{}: is parallel RGB, which does not have the drivers' pins", path);
  LineTrigger trigger(panel, row);
  for (bool more = true; more && !trigger.done() && !stop.stop_requested();) more = stream.push(trigger);
  if (!trigger.triggered()) throw Error("{}: never selects row {}", path, row);
  return trigger.line();
}

}  // namespace panelscope::ui
