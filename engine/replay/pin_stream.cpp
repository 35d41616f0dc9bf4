#include "engine/replay/pin_stream.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/error.hpp"
#include "engine/panel/panel_file.hpp"
#include "engine/panel/violation.hpp"
#include "engine/replay/binding.hpp"
#include "engine/replay/glitches.hpp"
#include "engine/replay/sample_grid.hpp"
#include "engine/replay/scan_meter.hpp"

namespace panelscope {
namespace {

std::vector<Pin> logic_pins(const Binding& binding, const Panel& panel) {
  std::vector<Pin> pins;
  for (const Wire& wire : binding.wires) {
    if (pin_bits(panel, wire.pin) == 1) pins.push_back(wire.pin);
  }
  return pins;
}

}  // namespace

/// Joins the changes of each instant into one set of levels.
class PinStream::Decoder {
 public:
  Decoder(std::unique_ptr<trace::Reader> reader, Binding binding, const Panel& panel,
          std::span<const std::string> min_pulses)
      : reader_(std::move(reader)),
        binding_(std::move(binding)),
        filter_(min_pulses, logic_pins(binding_, panel)),
        spotter_(logic_pins(binding_, panel)),
        threshold_v_(panel.source.logic_v / 2),
        wires_by_net_(reader_->header().signals.size()),
        levels_(binding_.tied),
        sample_period_(reader_->header().sample_period),
        notes_(binding_.notes) {
    std::vector<std::uint32_t> nets;
    for (const Wire& wire : binding_.wires) {
      if (wires_by_net_[wire.from.net].empty()) nets.push_back(wire.from.net);
      wires_by_net_[wire.from.net].push_back(wire);
    }
    reader_->select(nets);
  }

  bool push(PinSink& sink) {
    if (ended_) return false;
    Outlet outlet(spotter_, sink);
    const std::span<const trace::Change> changes = reader_->read();
    if (!sample_period_ && reader_->header().sampled) estimate_period(changes);
    for (const trace::Change& change : changes) {
      if (time_ && change.time != *time_) send(*time_, outlet);
      time_ = change.time;
      for (const Wire& wire : wires_by_net_[change.net]) carry(wire, change);
    }
    ended_ = changes.empty();
    if (ended_) {
      if (time_) send(*time_, outlet);
      filter_.flush(outlet);
    }
    return !ended_;
  }

  std::vector<std::string> notes() {
    spotter_.add_notes(notes_);
    std::vector<std::string> notes = notes_;
    if (const auto first = filter_.first_dropped())
      notes.push_back("--min-pulse removes pulses, the first at " + with_prefix(to_seconds(*first), "s"));
    std::ranges::copy(reader_->notes(), std::back_inserter(notes));
    return notes;
  }

  [[nodiscard]] const Binding& binding() const { return binding_; }
  [[nodiscard]] std::optional<Picoseconds> sample_period() const { return sample_period_; }
  [[nodiscard]] Picoseconds end_time() const {
    return std::max(reader_->end_time(), time_.value_or(Picoseconds::min()));
  }

  /// For a trace that does not suit the user's panel: the built-in one that it does suit, if any.
  static std::string other_panel(std::unique_ptr<trace::Reader> reader, const SignalIndex& signals,
                                 std::span<const std::string> maps) {
    for (const std::string& name : builtin_panel_names()) {
      const Panel panel = load_panel(name);
      std::optional<Binding> binding;
      try {
        binding = bind_pins(signals, panel, maps);
      } catch (const Error&) {
        continue;
      }
      if (binding->connected.has(Pin::PCLK)) break;
      Decoder decoder(std::move(reader), std::move(*binding), panel, {});
      ScanMeter meter(panel);
      constexpr int kMostStretches = 2000;
      for (int i = 0; i < kMostStretches && !meter.last_frame() && decoder.push(meter);) ++i;
      if (!meter.started()) return fmt::format(". Its signals would suit a panel like {}", name);
      return ". Its signals suit another panel; it has " +
             describe_scan(meter.last_frame().value_or(meter.current()), panel);
    }
    return {};
  }

 private:
  struct Outlet final : PinSink {
    Outlet(GlitchSpotter& watcher, PinSink& receiver) : spotter(watcher), sink(receiver) {}
    void set_pins(Picoseconds time, const PinLevels& levels) override {
      spotter.see(time, levels);
      sink.set_pins(time, levels);
    }

    GlitchSpotter& spotter;
    PinSink& sink;
  };

  void estimate_period(std::span<const trace::Change> changes) {
    std::vector<Picoseconds> edges;
    for (const trace::Change& change : changes) {
      // The first values need not lie on the grid.
      if (change.time != changes.front().time) edges.push_back(change.time);
    }
    sample_period_ = estimate_sample_period(edges);
  }

  void carry(const Wire& wire, const trace::Change& change) {
    if (wire.pin >= Pin::VA && wire.pin <= Pin::VC) {
      constexpr float kHighestVideoV = 8;
      const float volts = change.value > 0 ? std::min(change.value, kHighestVideoV) : 0;
      levels_[wire.pin] = static_cast<std::uint16_t>(std::lround(volts * 1000));
      return;
    }
    const std::uint32_t mask = (1U << wire.bits) - 1;
    const std::uint32_t unknown = change.unknown >> wire.from.bit & mask;
    std::uint32_t bits = change.bits >> wire.from.bit;
    // A drive supply may be negative.
    if (wire.real)
      bits = (wire.pin == Pin::VLCD ? std::abs(change.value) : change.value) > threshold_v_ ? 1 : 0;
    bits = (wire.inverted ? ~bits : bits) & mask & ~unknown;
    levels_[wire.pin] = (levels_[wire.pin] & ~(mask << wire.pin_bit)) | bits << wire.pin_bit;
    if (unknown != 0) note_unknown(wire.pin, change.time);
  }

  /// Simulations start with X on every pin, which is worth one note. Later ones get a note for each pin.
  void note_unknown(Pin pin, Picoseconds time) {
    if (!sent_) {
      if (!std::exchange(started_unknown_, true))
        notes_.push_back(fmt::format("pins such as {} start as X or Z, which reads as low", kPinNames[pin]));
    } else if (!went_unknown_.has(pin)) {
      went_unknown_.add(pin);
      notes_.push_back(fmt::format("{} goes to X or Z, first at {}, which reads as low", kPinNames[pin],
                                   with_prefix(to_seconds(time), "s")));
    }
  }

  void send(Picoseconds time, Outlet& outlet) {
    sent_ = true;
    if (filter_.active()) return filter_.set_pins(time, levels_, outlet);
    outlet.set_pins(time, levels_);
  }

  std::unique_ptr<trace::Reader> reader_;
  Binding binding_;
  GlitchFilter filter_;
  GlitchSpotter spotter_;
  Volts threshold_v_;
  std::vector<std::vector<Wire>> wires_by_net_;
  PinLevels levels_;
  std::optional<Picoseconds> time_;
  std::optional<Picoseconds> sample_period_;
  std::vector<std::string> notes_;
  PinSet went_unknown_;
  bool started_unknown_ = false;
  bool sent_ = false;
  bool ended_ = false;
};

PinStream::PinStream(const std::string& path, const Panel& panel, const TraceOptions& options) {
  std::unique_ptr<trace::Reader> reader = trace::open_trace(path);
  const SignalIndex signals(reader->header().signals);
  Binding binding;
  try {
    binding = bind_pins(signals, panel, options.maps);
  } catch (const Error& cause) {
    throw Error("{}: {}{}", path, cause.what(),
                Decoder::other_panel(std::move(reader), signals, options.maps));
  }
  decoder_ = std::make_unique<Decoder>(std::move(reader), std::move(binding), panel, options.min_pulses);
}

PinStream::~PinStream() = default;

bool PinStream::push(PinSink& sink) { return decoder_->push(sink); }
PinSet PinStream::traced() const { return decoder_->binding().traced; }
PinSet PinStream::connected() const { return decoder_->binding().connected; }
std::optional<Picoseconds> PinStream::sample_period() const { return decoder_->sample_period(); }
std::vector<std::string> PinStream::notes() const { return decoder_->notes(); }
Picoseconds PinStream::end_time() const { return decoder_->end_time(); }

}  // namespace panelscope
