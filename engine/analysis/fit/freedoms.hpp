// What a fit may move, and how far: physical constants, the gamma references and the colour tables.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/glass/model/model.hpp"

namespace panelscope {

/// A setting that the fit moves, with the values that real panels have.
struct FreeConstant {
  std::string key;
  Range plausible;
};

/// A constant's range, widened to take in the value that the panel comes with.
Range range_around(Range plausible, double start);
/// To four digits, as it goes into a file.
double rounded_constant(double value);
/// The number that a setting has. `panel` must have the key.
double& constant_of(Panel& panel, const std::string& key);

/// Those of backlight, filters and polarizers.
std::vector<FreeConstant> light_constants(const Panel& panel);

/// Maps unknowns that may take any value to a panel within the plausible ranges. All zeros give the start.
class Freedoms {
 public:
  struct Choice {
    /// The birefringence and the references, which only readings of greys can tell.
    bool curve = false;
    bool tables = false;
  };
  Freedoms(const GlassModel& start, Choice choice);

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Panel panel(std::span<const double> unknowns, bool rounded = false) const;
  /// Residuals that draw toward the start and toward smooth curves. 1 weighs as much as 1 dE in a reading.
  [[nodiscard]] std::vector<double> restraints(std::span<const double> unknowns) const;

 private:
  /// A table's unknowns lie at even steps between black and white. Those stay, or white would not be nominal
  /// white.
  static constexpr int kTableKnots = 9;

  /// Across the crystal at each tap, from the lowest voltage up.
  [[nodiscard]] std::vector<Volts> amplitudes(std::span<const double> unknowns) const;
  void set_references(Panel& panel, const std::vector<Volts>& amplitudes) const;

  const GlassModel& start_;
  Choice choice_;
  std::vector<FreeConstant> constants_;
  std::vector<double> start_values_;
  /// From the lowest voltage up.
  std::vector<chips::Ladder::Tap> taps_;
  std::vector<Volts> start_amplitudes_;
  Range amplitude_range_;
};

}  // namespace panelscope
