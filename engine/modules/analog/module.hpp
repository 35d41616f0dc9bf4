// An analog TFT module: its chips on their board. It is in a header so that the built-in controller can
// inline the way of a clock edge into the chips.
#pragma once

#include "chips/analog_source.hpp"
#include "engine/drive/column_drivers.hpp"
#include "engine/drive/module.hpp"
#include "engine/modules/analog/pins.hpp"

namespace panelscope::analog {

inline chips::AnalogPins source_pins(const PinLevels& levels) {
  return {
      {levels.high(pin::CPH1), levels.high(pin::CPH2), levels.high(pin::CPH3)},
      levels.high(pin::STH),
      levels.high(pin::OE),
      {{levels[pin::VA], levels[pin::VB], levels[pin::VC]}, levels.high(pin::Q1H), levels.high(pin::Q2H)}};
}

/// REV does not reach the chips: the board takes it with OE and swings Vcom by it.
class AnalogModule final : public Module {
 public:
  AnalogModule(const Panel& panel, const Connector& connector, DriveVoltages voltages);

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    set_board_pins(time, levels);
    set_source_pins(time, source_pins(levels));
  }

  /// REV and the pins of the gate drivers.
  void set_board_pins(Picoseconds time, const PinLevels& levels) {
    set_row_pins(time, levels.high(pin::GCK), levels.high(pin::GSP));
    rev_ = levels.high(pin::REV);
  }

  void set_source_pins(Picoseconds time, const chips::AnalogPins& pins) {
    const bool was_floating = chain_.floating();
    if (chain_.set_pins(pins)) {
      record_line(time);
    } else if (was_floating && !chain_.floating()) {
      recorder().drive_outputs(time);
    }
  }

  void load_line(const LineData& line) override { chain_.load_line(line.millivolts); }
  [[nodiscard]] std::vector<int> starved_chips() const override { return never_sampled(chain_.chips()); }

 private:
  void record_line(Picoseconds time);

  chips::AnalogChain chain_;
  bool rev_ = false;
};

}  // namespace panelscope::analog
