// A wired module: its column drivers and row drivers behind one connector.
#pragma once

#include <memory>

#include "chips/row_driver.hpp"
#include "engine/drive/pins.hpp"
#include "engine/drive/recorder.hpp"

namespace panelscope {

/// A start pulse this soon after another is a wide or a double pulse, not a new frame.
constexpr int kShortestFrameLines = 6;

/// A whole line in the order of the bus, long enough to fill the chain. A module reads the member
/// of its own kind. On a dual scan the lower half's bits follow the upper half's.
struct LineData {
  std::span<const std::uint8_t> codes = {};
  std::span<const std::uint16_t> millivolts = {};
};

/// What drives a module. It stands in for the pins that are left open.
struct Connector {
  PinSet open = {};
  /// Where FR or REV is open. It must outlive the module.
  PolarityGenerator* own_polarity = nullptr;
};

class Module : public PinSink {
 public:
  /// The line path: stands for the start pulse, the clocks and the data of one line. The other
  /// pins, which change a few times a line, still go through `set_pins`.
  virtual void load_line(const LineData& line) = 0;
  /// The column drivers, counted from 0, that no data has reached.
  [[nodiscard]] virtual std::vector<int> starved_chips() const = 0;

  /// A frame ends at the clock edge that takes the next start pulse of the row drivers.
  [[nodiscard]] Recorder& recorder() { return recorder_; }

 protected:
  Module(const Panel& panel, const FrameLayout& layout, const Connector& connector, DriveVoltages voltages);

  /// Feeds the row drivers, and starts a frame when they take a start pulse.
  void set_row_pins(Picoseconds time, bool clock, bool start) {
    if (clock != row_clock_ || start != row_start_) change_row_pins(time, clock, start);
  }

 private:
  void change_row_pins(Picoseconds time, bool clock, bool start);

  Recorder recorder_;
  std::vector<chips::RowChain> row_chains_;
  std::vector<int> selected_;
  int scanned_rows_;
  int dead_row_;
  int shifts_in_frame_;
  bool row_clock_ = false;
  bool row_start_ = false;
};

}  // namespace panelscope
