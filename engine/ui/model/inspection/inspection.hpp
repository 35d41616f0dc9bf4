// The probed subpixel, and what the Probe and Chips tabs know about it. Nothing is
// worked out until a view asks, so a closed tab costs nothing.
#pragma once

#include "engine/emulator/simulator.hpp"
#include "engine/ui/model/geometry.hpp"
#include "engine/ui/model/inspection/chip_map.hpp"
#include "engine/ui/model/inspection/scope.hpp"

namespace panelscope::ui {

/// The subpixel at a place on the glass, in panel pixels.
Subpixel subpixel_at(const Panel& panel, Point place);
/// The top left corner of a subpixel, in panel pixels.
Point corner_of(const Panel& panel, Subpixel at);

/// What the hold latches held while a row was written.
struct LatchedLine {
  int row = 0;
  LinePeriod period;
  std::vector<int> samples;  ///< By column electrode.
  std::vector<Volts> volts;  ///< At the outputs, against ground.
  /// Every pulse of the frame on the row's driver.
  std::vector<RowPulse> pulses;
  Picoseconds frame_duration{};
  std::shared_ptr<const DriveVoltages> voltages;
};

class Inspection {
 public:
  explicit Inspection(const Simulator& simulator) : simulator_(simulator) {}

  [[nodiscard]] const GlassModel& model() const { return *simulator_.model(); }
  [[nodiscard]] const Panel& panel() const { return simulator_.panel(); }

  /// Always on the glass, and in its middle at first.
  [[nodiscard]] Subpixel probe() const;
  void set_probe(Subpixel at) { probe_ = at; }
  void move_probe(int dots, int rows) { probe_ = {probe().dot + dots, probe().row + rows}; }

  const ChipMap& chips();
  // These follow the simulator if they are asked once a frame. They are empty until there is a frame.
  const std::optional<Scope>& scope();
  /// Without samples if the probe's row is never selected. `steady` takes only every second frame, so that
  /// a view does not flash with the polarity.
  const std::optional<LatchedLine>& latches(bool steady = false);

  /// Whether the Chips tab shows the probe's row driver instead of its column driver.
  bool on_row_driver = false;
  bool negative_write = false;

 private:
  /// What a result was made from.
  struct Source {
    std::shared_ptr<const GlassModel> model;
    int row = 0;
    std::int64_t frame = 0;

    bool operator==(const Source&) const = default;
  };

  const Simulator& simulator_;
  std::optional<Subpixel> probe_;
  std::optional<ChipMap> chips_;
  std::optional<Scope> scope_;
  std::optional<LatchedLine> latches_;
  Source chips_source_, scope_source_, latches_source_;
};

}  // namespace panelscope::ui
