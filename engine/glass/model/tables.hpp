// The tables and constants that the back ends read, baked from a GlassModel and the voltages of a frame.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/glass/model/model.hpp"
#include "engine/glass/model/shader_interface.hpp"

namespace panelscope {

/// Samples in the table of levels.
int level_count(const GlassModel& model);
/// The cell's own state at each of `kCellStates` even steps of the back ends'.
std::vector<double> cell_states(const GlassModel& model);

/// Knows what a back end's tables were last made for, and bakes those that are out of date.
class TableBaker {
 public:
  /// Each is empty if the old one holds.
  struct Tables {
    std::optional<shader::Constants> constants;
    /// How far the crystal turns in a frame, by state and charge. This is the slow one to bake.
    std::vector<glm::vec4> steps;
    /// By triad: the deviations of its outputs, and their flags.
    std::vector<glm::vec4> outputs;
    /// Volts, picture level, target luminance and clipped volts, by sample and then by polarity.
    std::vector<glm::vec4> levels;
    /// By colour and state.
    std::vector<glm::vec4> light;
  };

  Tables update(const std::shared_ptr<const GlassModel>& model,
                const std::shared_ptr<const DriveVoltages>& voltages, double frame_us, bool hastened);
  [[nodiscard]] bool has_baked(const std::shared_ptr<const GlassModel>& model) const {
    return model_ == model;
  }
  /// How many times too fast the crystal is in the table of steps.
  [[nodiscard]] double speed() const { return speed_; }

  /// A trace's frames differ a little in length, and share their tables. But a cold start must not depend on
  /// what ran before it, so until `end_cold_start` only tables for the very same length will do.
  void begin_cold_start() { cold_ = true; }
  void end_cold_start() { cold_ = false; }

 private:
  std::shared_ptr<const GlassModel> model_;
  std::shared_ptr<const DriveVoltages> voltages_;
  double frame_us_ = 0;
  double speed_ = 1;
  bool cold_ = true;
};

}  // namespace panelscope
