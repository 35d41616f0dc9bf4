// The probed subpixel, and what the Probe, Chips, Pins, Limits and Commands tabs know about it. Nothing is
// worked out until a view asks, so a closed tab costs nothing.
#pragma once

#include "engine/emulator/input.hpp"
#include "engine/emulator/trace_check.hpp"
#include "engine/ui/model/geometry.hpp"
#include "engine/ui/model/inspection/chip_map.hpp"
#include "engine/ui/model/inspection/command_log.hpp"
#include "engine/ui/model/inspection/pending.hpp"
#include "engine/ui/model/inspection/pin_line.hpp"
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
  /// `wake` is called from a thread that has a result.
  explicit Inspection(const Simulator& simulator, const std::function<void()>& wake = {})
      : simulator_(simulator), pins_(wake), findings_(wake), commands_(wake) {}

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

  // These start again when the panel, the input or the probe's row changes. A trace must be a file.
  const Pending<PinLine>& pins(const Input& input, const std::string& name, bool again);
  const Pending<CheckResult>& findings(const TraceOptions& options, const std::string& path, bool again);
  /// The panel must have a controller.
  const Pending<CommandLog>& commands(const Input& input, const std::string& name);

  /// Whether the Chips tab shows the probe's row driver instead of its column driver.
  bool on_row_driver = false;
  bool negative_write = false;
  /// The part of the line that the logic view shows, from 0 to 1.
  Range pin_window{0, 1};
  /// Among the rows of `commands`.
  int picked_command = 0;

 private:
  /// What a result was made from.
  struct Source {
    std::shared_ptr<const GlassModel> model;
    std::string input = {};
    int row = 0;
    std::int64_t frame = 0;

    bool operator==(const Source&) const = default;
  };

  const Simulator& simulator_;
  std::optional<Subpixel> probe_;
  std::optional<ChipMap> chips_;
  std::optional<Scope> scope_;
  std::optional<LatchedLine> latches_;
  Pending<PinLine> pins_;
  Pending<CheckResult> findings_;
  Pending<CommandLog> commands_;
  Source chips_source_, scope_source_, latches_source_, pins_source_, findings_source_, commands_source_;
};

}  // namespace panelscope::ui
