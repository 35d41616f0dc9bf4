#include "engine/replay/pin_stream.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/panel/violation.hpp"
#include "engine/replay/discovery/binding.hpp"
#include "engine/replay/outlet.hpp"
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

class LevelsOnly final : public TraceSink {
 public:
  explicit LevelsOnly(PinSink& sink) : sink_(sink) {}

  void set_pins(Picoseconds time, const PinLevels& levels) override { sink_.set_pins(time, levels); }
  void pause(Picoseconds /*time*/) override {}

 private:
  PinSink& sink_;
};

}  // namespace

/// Joins the changes of each instant into one set of levels.
class PinStream::Decoder {
 public:
  Decoder(std::unique_ptr<trace::Reader> reader, Binding binding, const Panel& panel,
          std::span<const std::string> min_pulses)
      : reader_(std::move(reader)),
        binding_(std::move(binding)),
        outlet_(min_pulses, logic_pins(binding_, panel)),
        threshold_v_(panel.source.logic_v / 2),
        sampled_(reader_->header().sampled),
        nets_(reader_->header().signals.size()),
        levels_(binding_.tied),
        sample_period_(reader_->header().sample_period),
        notes_(binding_.notes) {
    std::vector<std::uint32_t> nets;
    for (const Wire& wire : binding_.wires) {
      if (nets_[wire.from.net].wires.empty()) nets.push_back(wire.from.net);
      nets_[wire.from.net].wires.push_back(wire);
    }
    reader_->select(nets);
    nets_in_use_ = nets;
  }

  bool push(TraceSink& sink) {
    if (ended_) return false;
    outlet_.connect(sink);
    const std::span<const trace::Change> changes = reader_->read();
    if (!sample_period_ && sampled_) estimate_period(changes);
    std::size_t taken = 0;
    for (const trace::Switch& dump : reader_->switches()) {
      take(changes.subspan(taken, dump.changes_before - taken));
      taken = dump.changes_before;
      switch_dump(dump);
    }
    take(changes.subspan(taken));
    ended_ = changes.empty();
    if (ended_) {
      send();
      outlet_.flush();
    }
    return !ended_;
  }

  std::vector<std::string> notes() {
    outlet_.add_notes(notes_);
    std::vector<std::string> notes = notes_;
    if (const auto first = outlet_.first_dropped())
      notes.push_back("--min-pulse removes pulses, the first at " + with_prefix(to_seconds(*first), "s"));
    std::ranges::copy(reader_->notes(), std::back_inserter(notes));
    return notes;
  }

  [[nodiscard]] const Binding& binding() const { return binding_; }
  [[nodiscard]] const trace::Header& header() const { return reader_->header(); }
  [[nodiscard]] std::optional<Picoseconds> sample_period() const { return sample_period_; }
  [[nodiscard]] Picoseconds end_time() const { return std::max(reader_->end_time(), time_); }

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
      LevelsOnly sink(meter);
      constexpr int kMostStretches = 2000;
      for (int i = 0; i < kMostStretches && !meter.last_frame() && decoder.push(sink);) ++i;
      if (!meter.started()) return fmt::format(". Its signals would suit a panel like {}", name);
      return ". Its signals suit another panel; it has " +
             describe_scan(meter.last_frame().value_or(meter.current()), panel);
    }
    return {};
  }

 private:
  struct Net {
    std::vector<Wire> wires;
    bool unknown = false;
    bool was_known = false;
    /// Of a real signal, and whether the sink has yet to get it.
    float value = 0;
    bool fresh = false;
  };

  void estimate_period(std::span<const trace::Change> changes) {
    std::vector<Picoseconds> edges;
    for (const trace::Change& change : changes) {
      // The first values need not lie on the grid.
      if (change.time != changes.front().time) edges.push_back(change.time);
    }
    sample_period_ = estimate_sample_period(edges);
  }

  void take(std::span<const trace::Change> changes) {
    for (const trace::Change& change : changes) {
      if (change.time != time_) send();
      time_ = change.time;
      unsent_ = true;
      Net& net = nets_[change.net];
      const bool unknown = change.unknown != 0;
      unknown_changed_ |= unknown || net.unknown;
      net.unknown = unknown;
      net.was_known |= !unknown;
      if (net.wires.front().real) {
        net.value = change.value;
        net.fresh = volts_changed_ = true;
      }
      for (const Wire& wire : net.wires) carry(wire, change);
    }
  }

  void switch_dump(const trace::Switch& dump) {
    if (!dump.recording || dump.time != time_) send();
    time_ = dump.time;
    dumping_ = dump.recording;
    unsent_ = true;
    if (!dumping_) send();
  }

  void carry(const Wire& wire, const trace::Change& change) {
    const std::uint32_t mask = (1U << wire.bits) - 1;
    const std::uint32_t unknown = change.unknown >> wire.from.bit & mask;
    if (unknown_changed_)
      unknown_[wire.pin] = (unknown_[wire.pin] & ~(mask << wire.pin_bit)) | unknown << wire.pin_bit;
    if (video_.has(wire.pin)) {
      constexpr float kHighestVideoV = 8;
      const float volts = change.value > 0 ? std::min(change.value, kHighestVideoV) : 0;
      levels_[wire.pin] = static_cast<std::uint16_t>(std::lround(volts * 1000));
      return;
    }
    std::uint32_t bits = change.bits >> wire.from.bit;
    if (wire.real) bits = reads_high(wire, change.value) ? 1 : 0;
    bits = (wire.inverted ? ~bits : bits) & mask & ~unknown;
    levels_[wire.pin] = (levels_[wire.pin] & ~(mask << wire.pin_bit)) | bits << wire.pin_bit;
  }

  [[nodiscard]] bool reads_high(const Wire& wire, float volts) const {
    if (wire.pin != Pin::VDD && wire.pin != Pin::VLCD) return volts > threshold_v_;
    // A supply is on with either sign, and noise on its slow ramp must not switch it to and fro.
    constexpr double kOffShare = 0.7;
    const bool was_on = levels_.high(wire.pin) != wire.inverted;
    return std::abs(volts) > threshold_v_ * (was_on ? kOffShare : 1);
  }

  /// A logic analyzer cannot see X, so there it marks samples that are missing.
  [[nodiscard]] bool samples_missing() const {
    const auto lost = [&](std::uint32_t net) { return nets_[net].unknown && nets_[net].was_known; };
    const auto unknown = [&](std::uint32_t net) { return nets_[net].unknown; };
    return sampled_ && unknown_changed_ &&
           (std::ranges::any_of(nets_in_use_, lost) || std::ranges::all_of(nets_in_use_, unknown));
  }

  /// Hands on the instant that has been gathered.
  void send() {
    if (!std::exchange(unsent_, false)) return;
    if (!dumping_ || samples_missing()) {
      if (!std::exchange(in_gap_, true)) outlet_.pause(time_);
      return;
    }
    const bool resumes = std::exchange(in_gap_, false);
    if (std::exchange(unknown_changed_, false)) send_unknown(resumes);
    if (std::exchange(volts_changed_, false) || resumes) send_volts(resumes);
    sent_ = true;
    outlet_.send_levels(time_, levels_);
  }

  void send_unknown(bool resumes) {
    PinSet pins;
    for (const Wire& wire : binding_.wires) {
      if (unknown_[wire.pin] == 0) continue;
      pins.add(wire.pin);
      if (!resumes && !unknown_sent_.has(wire.pin)) note_unknown(wire.pin, time_);
    }
    outlet_.send_unknown(time_, unknown_sent_ = pins);
  }

  void send_volts(bool all) {
    for (const std::uint32_t index : nets_in_use_) {
      Net& net = nets_[index];
      if (!(std::exchange(net.fresh, false) || all) || net.unknown || !net.was_known) continue;
      // A change holds a float, so 3.6 V must be rounded back onto its limit.
      const Volts volts = std::round(net.value * 1e4) / 1e4;
      for (const Wire& wire : net.wires) {
        if (wire.quantity == Quantity::none) continue;
        const bool turned = wire.quantity == Quantity::magnitude && volts < -threshold_v_;
        if (turned && !std::exchange(noted_negative_, true))
          notes_.emplace_back("VLCD is negative, so its size counts as V0");
        outlet_.send_volts(time_, wire.pin, wire.pin_bit,
                           wire.quantity == Quantity::magnitude ? std::abs(volts) : volts);
      }
    }
  }

  /// Simulations start with X on every pin, which is worth one note. Later ones get a note for each pin.
  void note_unknown(Pin pin, Picoseconds time) {
    if (!sent_) {
      if (!std::exchange(started_unknown_, true))
        notes_.push_back(fmt::format("pins such as {} start as X or Z, which reads as low", pin_name(pin)));
    } else if (!went_unknown_.has(pin)) {
      went_unknown_.add(pin);
      notes_.push_back(fmt::format("{} goes to X or Z, first at {}, which reads as low", pin_name(pin),
                                   with_prefix(to_seconds(time), "s")));
    }
  }

  std::unique_ptr<trace::Reader> reader_;
  Binding binding_;
  Outlet outlet_;
  Volts threshold_v_;
  bool sampled_;
  std::vector<Net> nets_;
  std::vector<std::uint32_t> nets_in_use_;
  PinLevels levels_;
  PinLevels unknown_;  ///< The bits of each pin that are X or Z.
  PinSet unknown_sent_;
  PinSet video_ = pins_with(&PinTraits::video);
  /// Of the instant that is being gathered.
  Picoseconds time_ = Picoseconds::min();
  bool unsent_ = false;
  bool unknown_changed_ = false;
  bool volts_changed_ = false;
  bool dumping_ = true;
  bool in_gap_ = false;
  std::optional<Picoseconds> sample_period_;
  std::vector<std::string> notes_;
  PinSet went_unknown_;
  bool started_unknown_ = false;
  bool noted_negative_ = false;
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

bool PinStream::push(PinSink& sink) {
  if (auto* const full = dynamic_cast<TraceSink*>(&sink)) return decoder_->push(*full);
  LevelsOnly levels(sink);
  return decoder_->push(levels);
}

PinSet PinStream::traced() const { return decoder_->binding().traced; }
PinSet PinStream::connected() const { return decoder_->binding().connected; }

std::vector<std::string> PinStream::unused_reals() const {
  std::set<std::uint32_t> nets;
  for (const Wire& wire : decoder_->binding().wires) nets.insert(wire.from.net);
  std::vector<std::string> names;
  for (const trace::Signal& signal : decoder_->header().signals) {
    if (signal.real && nets.insert(signal.net).second) names.push_back(signal.name);
  }
  return names;
}

std::optional<Picoseconds> PinStream::sample_period() const { return decoder_->sample_period(); }
std::vector<std::string> PinStream::notes() const { return decoder_->notes(); }
Picoseconds PinStream::end_time() const { return decoder_->end_time(); }

}  // namespace panelscope
