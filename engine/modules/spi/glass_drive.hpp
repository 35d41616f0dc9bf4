// How a controller is bonded to its glass, and the DriveFrames that its scan makes there.
#pragma once

#include "engine/modules/bus_module.hpp"

namespace panelscope::spi {

/// From a source's pixel and a gate to the glass's column and row, which may lie beside it.
class Bonding {
 public:
  explicit Bonding(const Panel& panel) : setup_(panel.controller), size_(memory_of(panel)) {}

  [[nodiscard]] int column_of(int source) const {
    return (setup_.mirror_x ? size_.columns - 1 - source : source) - setup_.first_column;
  }
  [[nodiscard]] int row_of(int gate) const {
    return (setup_.mirror_y ? size_.rows - 1 - gate : gate) - setup_.first_row;
  }

 private:
  const Panel::ControllerSetup& setup_;
  chips::MemorySize size_;
};

/// From the host's column and row to the glass's, without scrolling. The panel must outlive it.
class HostView {
 public:
  HostView(const Panel& panel, const chips::Registers& registers);

  [[nodiscard]] chips::Addressing::Place on_glass(int column, int row) const;
  /// The host's columns and rows that cover the glass.
  [[nodiscard]] PixelBox whole_glass() const;
  /// Whether the host's picture is seen from behind, which no turn of the module sets right.
  [[nodiscard]] bool mirrored() const;
  /// Clockwise, from 0 to 3: of the host's rows against the glass's.
  [[nodiscard]] int quarter_turns() const;

 private:
  Panel::Glass glass_;
  Bonding bonding_;
  chips::Addressing addressing_;
  chips::MemorySize size_;
  int first_gate_;
  bool reverse_sources_;
  bool reverse_gates_;
};

/// The latches hold ladder levels, and the codes are those that the glass is meant to show.
DriveVoltages voltages_of(const Panel& panel, const chips::Registers& registers);

class GlassDrive {
 public:
  /// The panel must outlive it.
  explicit GlassDrive(const Panel& panel);

  /// The result holds until the next call.
  const DriveFrame& drive(const chips::ScannedFrame& scanned);

 private:
  void copy_line(std::span<const std::uint8_t> levels, std::span<std::uint8_t> samples) const;

  const Panel& panel_;
  Bonding bonding_;
  Recorder recorder_;
  /// Those that the voltages were made of.
  std::optional<chips::Registers> registers_;
  std::optional<DriveVoltages> voltages_;
  Picoseconds time_{};
};

}  // namespace panelscope::spi
