#include "engine/replay/waveform.hpp"

#include <fmt/core.h>

#include "engine/modules/module_kind.hpp"
#include "engine/trace/formats/vcd_writer.hpp"

namespace panelscope {
namespace {

Picoseconds clock_period_of(const Panel& panel) {
  return has_controller(panel) ? host_clock_period(panel, panel.host.bus) : schedule_of(panel).clock_period;
}

Picoseconds shortest_period_of(const Panel& panel) {
  if (has_controller(panel))
    return std::chrono::nanoseconds(controller_of(panel).limits_on(panel.host.bus).cycle);
  const chips::AcLimit& fastest = panel.source.chip->limits.ac_at(panel.source.logic_v).front();
  return from_seconds(fastest.unit == chips::AcUnit::mhz ? 1e-6 / fastest.value : 1e-9 * fastest.value);
}

/// TE is an output.
std::vector<Pin> driven_pins(const Panel& panel) {
  std::vector<Pin> pins = module_pins(panel);
  std::erase(pins, pin::TE);
  return pins;
}

/// Fine enough to move no edge by more than half a percent of a clock, and no finer, because PulseView
/// makes a sample of every unit. Nor may rounding take a clock that is within its limit beyond it.
Picoseconds timescale_for(const Panel& panel) {
  const Picoseconds period = clock_period_of(panel);
  const Picoseconds shortest = shortest_period_of(panel);
  const auto rounds_past_limit = [&](Picoseconds unit) {
    return period >= shortest && period / unit * unit < shortest;
  };
  Picoseconds unit{1000};
  while (unit > Picoseconds{1} && (unit * 100 > period || rounds_past_limit(unit))) unit /= 10;
  return unit;
}

/// A bus is one wire for each bit: GTKWave joins them, and PulseView reads no vectors.
std::vector<trace::VcdWriter::Variable> variables_of(const Panel& panel) {
  std::vector<trace::VcdWriter::Variable> variables;
  for (const Pin pin : driven_pins(panel)) {
    const int bits = pin_bits(panel, pin);
    if (bits < 2) variables.push_back({std::string(pin_name(pin)), bits == 0});
    for (int bit = bits - 1; bits > 1 && bit >= 0; --bit)
      variables.push_back({fmt::format("{} [{}]", pin_name(pin), bit), false});
  }
  return variables;
}

}  // namespace

/// The file opens with one idle clock, so that the first pulses have their edges.
class WaveformFile::Probe final : public PinSink {
 public:
  Probe(const std::filesystem::path& path, const Panel& panel)
      : protocol_(has_controller(panel) ? std::nullopt : std::optional(protocol_of(panel))),
        lead_(protocol_ ? clock_period_of(panel) : Picoseconds{}),
        writer_(path, "lcd", timescale_for(panel), variables_of(panel)) {
    for (const Pin pin : driven_pins(panel)) pins_.emplace_back(pin, pin_bits(panel, pin));
  }

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    if (!written_ && protocol_) {
      PinLevels idle = levels;
      idle[protocol_->line_start] = idle[protocol_->frame_start] = 0;
      if (protocol_->clock.edge == Edge::fall) idle[protocol_->clock.pin] = 0;
      write(Picoseconds{0}, idle);
    }
    write(time + lead_, levels);
  }

  void commit(Picoseconds end) { writer_.commit(end + lead_); }

 private:
  void write(Picoseconds time, const PinLevels& levels) {
    std::size_t variable = 0;
    for (const auto& [pin, bits] : pins_) {
      const int changed = written_ ? levels[pin] ^ (*written_)[pin] : ~0;
      if (changed != 0 && bits == 0) writer_.set_real(time, variable, levels[pin] / 1000.0);
      for (int bit = 0; changed != 0 && bit < bits; ++bit) {
        if ((changed >> bit & 1) != 0)
          writer_.set_bit(time, variable + bits - 1 - bit, (levels[pin] >> bit & 1) != 0);
      }
      variable += std::max(bits, 1);
    }
    written_ = levels;
  }

  /// Nothing for a bus, which starts idle.
  std::optional<Protocol> protocol_;
  Picoseconds lead_;
  trace::VcdWriter writer_;
  std::vector<std::pair<Pin, int>> pins_;
  std::optional<PinLevels> written_;
};

WaveformFile::WaveformFile(const std::filesystem::path& path, const Panel& panel)
    : controller_(has_controller(panel) ? nullptr : make_controller(panel)),
      host_(has_controller(panel) ? bus_kind_of(panel)->make_host(panel, true) : nullptr),
      probe_(std::make_unique<Probe>(path, panel)) {}

WaveformFile::~WaveformFile() = default;

void WaveformFile::add_frame(const Picture& picture) {
  if (host_) {
    end_ = host_->send_pins(picture, *probe_);
  } else {
    controller_->send_pins(picture, frames_++, *probe_);
    end_ = controller_->next_frame_time();
  }
}

void WaveformFile::commit() { probe_->commit(end_); }

}  // namespace panelscope
