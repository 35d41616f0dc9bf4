#include "engine/ui/model/trace/pin_record.hpp"

#include <algorithm>
#include <deque>

#include "engine/base/error.hpp"
#include "engine/drive/wiring.hpp"
#include "engine/modules/bus_module.hpp"
#include "engine/replay/discovery/mappings.hpp"
#include "engine/replay/discovery/survey.hpp"
#include "engine/replay/pin_stream.hpp"

namespace panelscope::ui {
namespace {

/// Finds the clock edge that writes each row. The line before that edge carries the row's data, and in a
/// third of a line after it a TFT's latch pulse comes.
class RowFinder {
 public:
  explicit RowFinder(const Panel& panel)
      : protocol_(protocol_of(panel)),
        chain_(sound_wiring(panel)),
        lead_(panel.gate.precharge ? chips::kPrechargeLead : 0),
        rows_(panel.scanned_rows()) {}

  /// Of a row that is written twice, the time counts that lies nearer to its place in `frame`.
  void follow(Picoseconds time, const PinLevels& levels, TimeSpan frame) {
    if (!last_shift_) last_shift_ = time;
    if (!chain_.set_pins(levels.high(protocol_.row_clock.pin), levels.high(protocol_.frame_start))) return;
    const TimeSpan line{*last_shift_, time + (time - *last_shift_) / 3};
    last_shift_ = time;
    selected_.emplace_back(chain_.selected().begin(), chain_.selected().end());
    if (selected_.size() <= lead_) return;
    for (const int row : selected_.front()) {
      if (row >= std::ssize(rows_) || line.to < frame.from - frame.length() / 16) continue;
      const Picoseconds middle = frame.from + frame.length() / 2;
      if (!rows_[row] || std::chrono::abs(line.to - middle) + frame.length() / 16 <
                             std::chrono::abs(rows_[row]->to - middle))
        rows_[row] = line;
    }
    selected_.pop_front();
  }

  [[nodiscard]] const std::vector<std::optional<TimeSpan>>& rows() const { return rows_; }

 private:
  static chips::RowWiring sound_wiring(const Panel& panel) {
    chips::RowWiring wiring = row_wiring(panel);
    wiring.two_pulse = false;
    wiring.broken_link.reset();
    return wiring;
  }

  Protocol protocol_;
  chips::RowChain chain_;
  std::size_t lead_;
  std::optional<Picoseconds> last_shift_;
  std::deque<std::vector<int>> selected_;
  std::vector<std::optional<TimeSpan>> rows_;
};

class PinRecorder final : public PinSink {
 public:
  /// Without a `frame`, it lasts `length` from the first instant. With `from_zero` that instant is time 0.
  PinRecorder(const Panel& panel, std::span<const Pin> pins, std::optional<TimeSpan> frame,
              Picoseconds length, bool from_zero)
      : frame_(frame), length_(length), from_zero_(from_zero) {
    for (const Pin pin : pins) record_.signals.push_back({pin, pin_bits(panel, pin)});
    if (!has_controller(panel) && !PinSet(pins).has(Pin::PCLK)) rows_.emplace(panel);
  }

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    // About 160 MB. A frame of SXGA has half as many.
    constexpr std::size_t kMostSteps = 16'000'000;
    if (!origin_) start(time);
    time -= *origin_;
    done_ = done_ || time > record_.span.to;
    if (done_) return;
    if (rows_) rows_->follow(time, levels, *frame_);
    for (PinRecord::Signal& signal : record_.signals) {
      if (time <= record_.span.from) {
        signal.times.assign(1, record_.span.from);
        signal.levels.assign(1, levels[signal.pin]);
      } else if (signal.levels.back() != levels[signal.pin]) {
        signal.times.push_back(time);
        signal.levels.push_back(levels[signal.pin]);
        ++steps_;
      }
    }
    last_ = time;
    done_ = record_.cut_short = steps_ > kMostSteps;
  }

  [[nodiscard]] bool started() const { return origin_.has_value(); }
  [[nodiscard]] bool done() const { return done_; }

  /// Nothing is known from `end` on, unless the pins went on beyond the record.
  PinRecord finish(Picoseconds end = Picoseconds::min()) {
    if (!done_ || record_.cut_short)
      record_.span.to = std::min(record_.span.to, record_.cut_short ? last_ : std::max(last_, end));
    record_.span.to = std::max<Picoseconds>(record_.span.to, record_.span.from + std::chrono::nanoseconds(1));
    if (rows_) record_.rows = rows_->rows();
    return std::move(record_);
  }

 private:
  void start(Picoseconds time) {
    origin_ = from_zero_ ? time : Picoseconds{};
    time -= *origin_;
    if (!frame_) frame_ = {time, time + length_};
    const Picoseconds margin = frame_->length() / 16;
    record_.span = {std::max(frame_->from - margin, time), std::max(frame_->to + margin, time)};
  }

  std::optional<TimeSpan> frame_;
  Picoseconds length_;
  bool from_zero_;
  std::optional<Picoseconds> origin_;
  std::optional<RowFinder> rows_;
  PinRecord record_;
  std::size_t steps_ = 0;
  Picoseconds last_{};
  bool done_ = false;
};

class Unrecorded final : public PinSink {
  void set_pins(Picoseconds /*time*/, const PinLevels& /*levels*/) override {}
};

/// The clock's edge stands for the moment at which data is taken.
std::vector<ac::Reading> edge_readings(const Panel& panel) {
  const Protocol protocol = protocol_of(panel);
  std::vector<ac::Reading> readings;
  for (ac::Reading reading : driver_kind_of(panel).ac_readings(panel)) {
    bool between_edges = reading.method == ac::Method::interval;
    for (Event* event : {&reading.from, &reading.to}) {
      if (event->edge != Edge::take && event->edge != Edge::take_inner) continue;
      const bool on_clock = std::ranges::count(protocol.clocks, event->pin) > 0;
      // A longest time does not hold in the pauses between lines, and data with several clocks has no one
      // edge.
      between_edges = between_edges && reading.limit.is_minimum && (on_clock || protocol.clocks.size() <= 1);
      *event = {on_clock ? event->pin : protocol.clock.pin, protocol.clock.edge};
    }
    if (between_edges) readings.push_back(reading);
  }
  return readings;
}

/// Of parallel RGB: each pulse of DE from the frame's first on, with a little before and after it. None if DE
/// is missing, or gated with the clock.
std::vector<std::optional<TimeSpan>> rows_by_de(const PinRecord& record, Picoseconds frame_start, int rows) {
  const PinRecord::Signal* de = record.signal(Pin::DE);
  if (de == nullptr || std::ssize(de->times) > 8 * rows) return {};
  std::vector<std::optional<TimeSpan>> spans;
  for (std::size_t step = 1; step + 1 < de->times.size(); ++step) {
    const TimeSpan pulse{de->times[step], de->times[step + 1]};
    if (de->levels[step] != 0 && pulse.to >= frame_start)
      spans.emplace_back(TimeSpan{pulse.from - pulse.length() / 3, pulse.to + pulse.length() / 3});
  }
  spans.resize(rows);
  return spans;
}

std::vector<Pin> bus_pins(Panel panel, chips::BusType bus, PinSet shown) {
  panel.host.bus = bus;
  std::vector<Pin> pins = module_pins(panel);
  std::erase_if(pins, [&](Pin pin) { return !shown.has(pin); });
  return pins;
}

}  // namespace

std::size_t PinRecord::Signal::step_at(Picoseconds time) const {
  return std::max<std::ptrdiff_t>(std::ranges::upper_bound(times, time) - times.begin(), 1) - 1;
}

std::optional<Picoseconds> PinRecord::Signal::last_edge(Edge edge, Picoseconds time) const {
  for (std::size_t step = step_at(time); step > 0; --step) {
    if (edge == Edge::change || (levels[step] != 0) == (edge == Edge::rise)) return times[step];
  }
  return std::nullopt;
}

const PinRecord::Signal* PinRecord::signal(Pin pin) const {
  const auto found = std::ranges::find(signals, pin, &Signal::pin);
  return found == signals.end() ? nullptr : &*found;
}

std::optional<TimeSpan> PinRecord::row_span(int row) const {
  return rows.empty() ? std::nullopt : rows[row % rows.size()];
}

std::optional<TimeSpan> PinRecord::word_span(Picoseconds time, int words) const {
  constexpr int kPauseInWords = 12;
  const Signal* clock = bus ? signal(clock_pin(*bus)) : nullptr;
  if (clock == nullptr || clock->times.size() < 3) return std::nullopt;
  const std::vector<Picoseconds>& edges = clock->times;
  const std::size_t edges_a_word = 2 * chips::clocks_a_word(*bus);
  const std::size_t end =
      std::clamp(clock->step_at(time), std::min(edges_a_word, edges.size() - 1), edges.size() - 1);
  const std::size_t first = end >= edges_a_word ? end - edges_a_word + 2 : 1;
  const Picoseconds word =
      std::max(edges[end] - edges[first],
               2 * (edges[std::min(end + 1, edges.size() - 1)] - edges[end]) * (edges_a_word == 2 ? 1 : 0));
  std::size_t last = end;
  while (last + 1 < edges.size() && last < end + (words - 1) * edges_a_word &&
         edges[last + 1] - edges[last] <= kPauseInWords * word)
    ++last;
  return TimeSpan{edges[first] - word / 2, edges[last] + word / 2};
}

PinRecord record_picture(const Panel& panel, const Picture& picture, std::int64_t phase) {
  const BusKind* kind = bus_kind_of(panel);
  if (kind != nullptr) {
    // It takes as long as the bus needs.
    PinRecorder recorder(
        panel, bus_pins(panel, panel.host.bus, {pin::SCK, pin::MOSI, pin::WR, pin::DB, pin::DC, pin::CS}),
        std::nullopt, std::chrono::minutes(1), true);
    const std::unique_ptr<BusHost> host = kind->make_host(panel, true);
    Unrecorded start_up;
    host->send_pins(picture, start_up);
    host->send_pins(picture, recorder);
    PinRecord record = recorder.finish();
    record.bus = panel.host.bus;
    record.readings = bus_readings(panel, panel.host.bus);
    return record;
  }
  PinRecorder recorder(panel, module_pins(panel), std::nullopt, from_seconds(1 / panel.timing.refresh_hz),
                       true);
  const std::unique_ptr<Controller> controller = make_controller(panel);
  // The last row is latched in the next frame.
  for (int frame = 0; frame < 2; ++frame) controller->send_pins(picture, phase + frame, recorder);
  PinRecord record = recorder.finish();
  record.readings = edge_readings(panel);
  return record;
}

PinRecord record_trace(const Panel& panel, const std::string& path, const TraceOptions& options,
                       std::optional<TimeSpan> frame, const std::stop_token& stop) {
  TraceOptions timing = options;
  timing.timing_is_enough = true;
  PinStream stream(path, panel, timing);
  const Survey& survey = stream.survey();
  std::vector<Pin> pins = survey.bus              ? bus_pins(panel, survey.bus->bus, stream.traced())
                          : stream.parallel_rgb() ? raster_pins()
                                                  : module_pins(panel);
  pins.insert(pins.end(), kSupplyPins.begin(), kSupplyPins.end());
  std::erase_if(pins, [&](Pin pin) { return pin != Pin::PCLK && !stream.traced().has(pin); });
  PinRecorder recorder(panel, pins, frame, from_seconds(1 / panel.timing.refresh_hz), false);
  for (bool more = true; more && !recorder.done() && !stop.stop_requested();) more = stream.push(recorder);
  if (!recorder.started()) throw Error("{}: none of its pins ever has a level", path);
  PinRecord record = recorder.finish(stream.end_time());
  record.sample_period = stream.sample_period().value_or(Picoseconds{});
  if (stream.parallel_rgb() && frame) record.rows = rows_by_de(record, frame->from, panel.glass.rows);
  if (survey.bus) record.bus = survey.bus->bus;
  // No limit holds for times that are a guess, and parallel RGB does not reach the drivers.
  if (!survey.timebase.assumed && !stream.parallel_rgb())
    record.readings = survey.bus ? bus_readings(panel, survey.bus->bus) : edge_readings(panel);
  return record;
}

}  // namespace panelscope::ui
