// Moves a panel's constants until the quick model's flat colours match readings and wanted figures.
#pragma once

#include "engine/analysis/fit/flat_colors.hpp"
#include "engine/analysis/fit/freedoms.hpp"
#include "engine/analysis/meters/photometer.hpp"
#include "engine/readings/readings.hpp"

namespace panelscope {

/// Readings as a panel's light is held against them.
class PatchJudge {
 public:
  /// They must outlive it.
  explicit PatchJudge(std::span<const ColorPatch> patches);

  /// For each patch, L*a*b* of `light` less that of the reading. `light` has white's luminance at 1, and is
  /// scaled to the readings' own white or, if they lack one, so that it matches them best.
  [[nodiscard]] std::vector<glm::dvec3> differences(std::span<const LinearRgb> light) const;
  [[nodiscard]] bool has_white() const { return white_.has_value(); }

 private:
  std::span<const ColorPatch> patches_;
  std::optional<Xyz> white_;
};

struct LightAims {
  std::span<const ColorPatch> patches = {};
  /// For each patch, what the simulated light has beyond the quick model's. Empty until it is known.
  std::vector<LinearRgb> corrections = {};
  /// The quick model's figures that must be met, and those that should only stay near.
  FigureValues wanted = {};
  FigureValues kept = {};

  /// Of each patch, with its correction.
  [[nodiscard]] std::vector<LinearRgb> light(const FlatColors& colors) const;
};

class LightFit {
 public:
  LightFit(const Panel& start, Freedoms::Choice choice);

  /// Goes on from the last result.
  Panel solve(const LightAims& aims, const Progress& progress);

 private:
  FlatColors start_;
  /// The quick model's panel lacks these.
  Panel given_;
  Freedoms freedoms_;
  std::vector<double> unknowns_;
};

}  // namespace panelscope
