// A digital TFT module: its chips on their board.

#include <bit>

#include "chips/digital_source.hpp"
#include "engine/drive/column_drivers.hpp"
#include "engine/drive/wiring.hpp"
#include "engine/modules/digital/clock_run_sink.hpp"
#include "engine/modules/digital/kind.hpp"

namespace panelscope::digital {
namespace {

StuckBit stuck_bit(const Panel& panel) {
  const std::vector<std::string> pins = data_pins(panel);
  const auto found = std::ranges::find(pins, panel.faults.stuck_bit);
  if (found == pins.end()) return {};
  const int index = static_cast<int>(found - pins.begin());
  const int bits = panel.source.chip->ladder->bits;
  return {index / bits, static_cast<std::uint8_t>(1U << (index % bits)), panel.faults.stuck_high};
}

/// On a board whose chips have no REV, that pin swings Vcom and mirrors the references.
class DigitalModule final : public Module, public ClockRunSink {
 public:
  DigitalModule(const Panel& panel, const Connector& connector, DriveVoltages voltages)
      : Module(panel, layout_of(panel), connector, std::move(voltages)),
        chain_(source_wiring(panel)),
        bus_(panel.outputs_per_clock(), stuck_bit(panel)),
        both_ports_(panel.outputs_per_clock() == 6) {}

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    set_row_pins(time, levels.high(pin::GCK), levels.high(pin::GSP));
    // The bus is put together in a register. Byte by byte in memory, the next read of it would stall.
    const auto lane = [&](int index) { return std::uint64_t{levels[pin::XA + index] & 0xFFU} << 8 * index; };
    const std::uint64_t word = bus_.carry_codes(lane(0) | lane(1) | lane(2) | lane(3) | lane(4) | lane(5)) |
                               std::uint64_t{levels.high(pin::POLA)} << 48 |
                               std::uint64_t{levels.high(pin::POLB)} << 56;
    static_assert(std::endian::native == std::endian::little);
    const chips::DigitalPins pins{levels.high(pin::CK), levels.high(pin::SP), levels.high(pin::LS),
                                  levels.high(pin::REV), std::bit_cast<chips::DigitalBus>(word)};
    if (chain_.set_pins(pins) || (pins.ls && pins.rev != polarity_)) {
      polarity_ = pins.rev;
      read_outputs(chain_.chips(), recorder().add_line(time, polarity_, true));
    }
  }

  void run_clocks(int clocks, std::span<const std::uint8_t> codes) override {
    chain_.run_clocks(clocks, bus_.carry_line(codes), both_ports_);
  }

  void load_line(const LineData& line) override { chain_.load_line(bus_.carry_line(line.codes)); }
  [[nodiscard]] std::vector<int> starved_chips() const override { return never_sampled(chain_.chips()); }

 private:
  chips::DigitalChain chain_;
  DataBus bus_;
  bool both_ports_;
  bool polarity_ = false;
};

}  // namespace

std::unique_ptr<Module> Kind::make_module(const Panel& panel, const Connector& connector) const {
  DriveVoltages own = voltages(panel);
  // A line's data comes before its polarity is known, so POL cannot be made from REV. Where it is open, the
  // latches keep the codes as they come, and the levels are those of the inverse codes.
  if (connector.open.has(pin::POLA)) own.inverts_codes = {};
  return std::make_unique<DigitalModule>(panel, connector, std::move(own));
}

const chips::Ladder* Kind::ladder(const Panel& panel) const { return panel.source.chip->ladder; }

OutputStage Kind::output_stage(const Panel& panel) const {
  OutputStage stage = tft::Kind::output_stage(panel);
  stage.set_even_picture_levels(ladder(panel)->codes());
  if (!panel.source.chip->alternates_columns()) return stage;
  chips::DigitalChain chain(source_wiring(panel));
  chain.set_pins({.ls = true, .rev = true});
  const int per_chip = panel.outputs_per_chip();
  for (int dot = 0; dot < panel.dots(); ++dot)
    stage.outputs[dot].inverted =
        chain.chips()[dot / per_chip].polarity(dot % per_chip) == chips::Polarity::negative;
  return stage;
}

void Kind::mirror_samples(const Panel& panel, const DriveVoltages& voltages,
                          std::span<std::uint8_t> samples) const {
  if (voltages.inverts_codes[0] == voltages.inverts_codes[1]) return;
  const auto all_bits = static_cast<std::uint8_t>(ladder(panel)->codes() - 1);
  for (std::uint8_t& code : samples) code ^= all_bits;
}

int Kind::extreme_sample(const Panel& panel, const DriveVoltages& voltages, bool highest,
                         bool polarity) const {
  const int codes = ladder(panel)->codes();
  return voltages.code_of(highest ? codes - 1 : 0, polarity, codes);
}

}  // namespace panelscope::digital
