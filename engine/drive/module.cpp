#include "engine/drive/module.hpp"

#include <bit>
#include <cstring>

#include "chips/analog_source.hpp"
#include "chips/digital_source.hpp"
#include "chips/segment_driver.hpp"
#include "engine/drive/wiring.hpp"

namespace panelscope {
namespace {

/// Copies the hold memories, left to right, as far as `samples` has room.
template <class Chip>
void read_outputs(std::span<const Chip> chips, std::span<std::uint8_t> samples) {
  for (const Chip& chip : chips) {
    const std::size_t bytes = std::min(samples.size(), chip.memory().hold().size_bytes());
    std::memcpy(samples.data(), chip.memory().hold().data(), bytes);
    samples = samples.subspan(bytes);
  }
}

template <class Chip>
std::vector<int> never_sampled(std::span<const Chip> chips) {
  std::vector<int> starved;
  for (std::size_t i = 0; i < chips.size(); ++i) {
    if (!chips[i].memory().sampled()) starved.push_back(static_cast<int>(i));
  }
  return starved;
}

/// The data bus between connector and chips, with the fault that it may have.
class DataBus {
 public:
  explicit DataBus(const Panel& panel) : stuck_(stuck_bit(panel)), lanes_(panel.outputs_per_clock()) {}

  /// A byte for each lane, from the lowest.
  [[nodiscard]] std::uint64_t carry_codes(std::uint64_t codes) const {
    const std::uint64_t mask = std::uint64_t{stuck_.mask} << 8 * stuck_.lane;
    return stuck_.high ? codes | mask : codes & ~mask;
  }

  [[nodiscard]] std::uint8_t carry_bits(std::uint16_t word) const {
    StuckBit in_word = stuck_;
    in_word.mask <<= lanes_ - 1 - stuck_.lane;
    return in_word.on(static_cast<std::uint8_t>(word));
  }

  std::span<const std::uint8_t> carry_line(std::span<const std::uint8_t> line) {
    if (stuck_.mask == 0) return line;
    copy_.assign(line.begin(), line.end());
    for (std::size_t i = stuck_.lane; i < copy_.size(); i += lanes_) copy_[i] = stuck_.on(copy_[i]);
    return copy_;
  }

 private:
  StuckBit stuck_;
  int lanes_;
  std::vector<std::uint8_t> copy_;
};

/// On a board whose chips have no REV, that pin swings Vcom and mirrors the references.
class DigitalModule final : public Module {
 public:
  explicit DigitalModule(const Panel& panel) : Module(panel), chain_(source_wiring(panel)), bus_(panel) {}

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    set_row_pins(time, levels.high(Pin::GCK), levels.high(Pin::GSP));
    // The bus is put together in a register. Byte by byte in memory, the next read of it would stall.
    const auto lane = [&](int index) { return std::uint64_t{levels[Pin::XA + index] & 0xFFU} << 8 * index; };
    const std::uint64_t word = bus_.carry_codes(lane(0) | lane(1) | lane(2) | lane(3) | lane(4) | lane(5)) |
                               std::uint64_t{levels.high(Pin::POLA)} << 48 |
                               std::uint64_t{levels.high(Pin::POLB)} << 56;
    static_assert(std::endian::native == std::endian::little);
    const chips::DigitalPins pins{levels.high(Pin::CK), levels.high(Pin::SP), levels.high(Pin::LS),
                                  levels.high(Pin::REV), std::bit_cast<chips::DigitalBus>(word)};
    if (chain_.set_pins(pins) || (pins.ls && pins.rev != polarity_)) {
      polarity_ = pins.rev;
      read_outputs(chain_.chips(), recorder().add_line(time, polarity_, true));
    }
  }

  void load_line(const LineData& line) override { chain_.load_line(bus_.carry_line(line.codes)); }
  [[nodiscard]] std::vector<int> starved_chips() const override { return never_sampled(chain_.chips()); }

 private:
  chips::DigitalChain chain_;
  DataBus bus_;
  bool polarity_ = false;
};

/// REV does not reach the chips: the board takes it with OE and swings Vcom by it.
class AnalogModule final : public Module {
 public:
  explicit AnalogModule(const Panel& panel) : Module(panel), chain_(source_wiring(panel)) {}

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    set_row_pins(time, levels.high(Pin::GCK), levels.high(Pin::GSP));
    const bool was_floating = chain_.floating();
    const bool swapped =
        chain_.set_pins({{levels.high(Pin::CPH1), levels.high(Pin::CPH2), levels.high(Pin::CPH3)},
                         levels.high(Pin::STH),
                         levels.high(Pin::OE),
                         {{levels[Pin::VA], levels[Pin::VB], levels[Pin::VC]},
                          levels.high(Pin::Q1H),
                          levels.high(Pin::Q2H)}});
    if (swapped) {
      read_outputs(chain_.chips(), recorder().add_line(time, levels.high(Pin::REV), true));
      recorder().drive_outputs(time + std::chrono::hours(1));  // They float until the pulse is seen to end.
    } else if (was_floating && !chain_.floating()) {
      recorder().drive_outputs(time);
    }
  }

  void load_line(const LineData& line) override { chain_.load_line(line.millivolts); }
  [[nodiscard]] std::vector<int> starved_chips() const override { return never_sampled(chain_.chips()); }

 private:
  chips::AnalogChain chain_;
};

class PassiveModule final : public Module {
 public:
  explicit PassiveModule(const Panel& panel) : Module(panel), bus_(panel) {
    for (int half = 0; half < panel.halves(); ++half) chains_.emplace_back(source_wiring(panel, half));
  }

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    set_row_pins(time, levels.high(Pin::LP), levels.high(Pin::YD));
    const bool xck = levels.high(Pin::XCK);
    const bool lp = levels.high(Pin::LP);
    const bool dual = chains_.size() == 2;
    const bool latched = chains_[0].set_pins({xck, lp, bus_.carry_bits(levels[dual ? Pin::DU : Pin::D])});
    if (dual) chains_[1].set_pins({xck, lp, static_cast<std::uint8_t>(levels[Pin::DL])});

    if (!latched && levels.high(Pin::FR) == fr_ && levels.high(Pin::DISPOFF) == enabled_) return;
    fr_ = levels.high(Pin::FR);
    enabled_ = levels.high(Pin::DISPOFF);
    const std::span<std::uint8_t> samples = recorder().add_line(time, fr_, enabled_);
    const std::size_t share = samples.size() / chains_.size();
    for (std::size_t half = 0; half < chains_.size(); ++half)
      read_outputs(chains_[half].chips(), samples.subspan(half * share, share));
  }

  void load_line(const LineData& line) override {
    const std::size_t share = line.codes.size() / chains_.size();
    chains_[0].load_line(bus_.carry_line(line.codes.first(share)));
    if (chains_.size() == 2) chains_[1].load_line(line.codes.last(share));
  }

  [[nodiscard]] std::vector<int> starved_chips() const override { return never_sampled(chains_[0].chips()); }

 private:
  std::vector<chips::SegmentChain> chains_;
  DataBus bus_;
  bool fr_ = false;
  bool enabled_ = true;
};

}  // namespace

Module::Module(const Panel& panel)
    : recorder_(panel),
      scanned_rows_(panel.scanned_rows()),
      dead_row_(panel.faults.dead_gate_output - 1),
      shifts_in_frame_(kShortestFrameLines) {
  for (int half = 0; half < panel.halves(); ++half) row_chains_.emplace_back(row_wiring(panel, half));
}

void Module::change_row_pins(Picoseconds time, bool clock, bool start) {
  row_clock_ = clock;
  row_start_ = start;
  bool shifted = false;
  for (chips::RowChain& chain : row_chains_) shifted = chain.set_pins(clock, start);
  if (!shifted) return;

  if (row_chains_[0].started() && shifts_in_frame_ >= kShortestFrameLines) {
    recorder_.cut(time);
    shifts_in_frame_ = 0;
  }
  shifts_in_frame_ = std::min(shifts_in_frame_ + 1, kShortestFrameLines);

  selected_.clear();
  for (std::size_t half = 0; half < row_chains_.size(); ++half) {
    for (const int output : row_chains_[half].selected()) {
      const int row = static_cast<int>(half) * scanned_rows_ + output;
      if (output < scanned_rows_ && row != dead_row_) selected_.push_back(row);
    }
  }
  recorder_.set_rows(time, selected_);
}

std::unique_ptr<Module> make_module(const Panel& panel) {
  if (panel.passive()) return std::make_unique<PassiveModule>(panel);
  if (panel.family() == chips::Family::analog_source) return std::make_unique<AnalogModule>(panel);
  return std::make_unique<DigitalModule>(panel);
}

}  // namespace panelscope
