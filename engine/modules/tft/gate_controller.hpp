// The timing that the controllers of digital and analog TFT modules share.
#pragma once

#include <algorithm>
#include <cmath>

#include "engine/drive/controller.hpp"
#include "engine/modules/tft/pins.hpp"

namespace panelscope::tft {

/// A line starts with the start pulse and the data, and ends with the latch pulse. The gates move on
/// a little before that pulse, so that a row is off before its columns change.
class GateController : public Controller {
 protected:
  using Controller::Controller;

  void add_tft_changes(const Line& line, Pin latch, bool active_level, std::vector<Change>& changes) const {
    const int rise = row_shift_slot();
    changes.insert(changes.end(), {{0, pin::GSP, line.index == 0},
                                   {rise / 2, pin::GCK, false},
                                   {rise, pin::GCK, true},
                                   {latch_slot() - 2, pin::REV, line.polarity},
                                   {latch_slot(), latch, active_level},
                                   {latch_slot() + 2, latch, !active_level}});
  }

  [[nodiscard]] int row_shift_slot() const override {
    const auto lead =
        static_cast<int>(std::lround(panel_.timing.gate_lead_us / to_microseconds(schedule_.clock_period)));
    return std::max(latch_slot() - lead, latch_slot() / 2);
  }

  /// The clock of data that a slot carries, if it is not a blank one.
  [[nodiscard]] bool has_data(int slot) const {
    return data_clock(slot) >= 0 && data_clock(slot) < schedule_.data_clocks;
  }
  [[nodiscard]] int data_clock(int slot) const { return slot - panel_.source.start_delay_clocks; }

 private:
  [[nodiscard]] int latch_slot() const { return schedule_.line_clocks - 4; }
};

}  // namespace panelscope::tft
