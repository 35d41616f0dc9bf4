// Fits a panel to a datasheet's figures, to a colorimeter's readings, or to both.
//
// Only settings move, each within the range that real panels have. The search looks at the quick model. What
// the simulated light shows beyond that goes into the next round as a correction, and every figure that is
// reported is read from the simulated light.
#pragma once

#include "engine/analysis/fit/readings_fit.hpp"
#include "engine/analysis/tuners/tuning.hpp"

namespace panelscope {

/// The most mean dE76 with which readings count as met.
constexpr double kMostMeanDistance = 3;

/// After a miss the panel is the nearest that the fit came.
struct PanelFit : Tuning {
  struct Outcome {
    Want want;
    double asked = 0;
    /// Nothing if it could not be measured.
    std::optional<double> achieved = std::nullopt;
    /// Empty if it was met.
    std::string why_not = {};
  };
  std::vector<Outcome> outcomes = {};
  /// With readings: of the panel as it was given, and as it is now.
  std::optional<ReadingErrors> errors_before = std::nullopt;
  std::optional<ReadingErrors> errors = std::nullopt;
};

/// `readings` may be null. Throws Error if this kind of panel has no such figure.
PanelFit fit_panel(Simulator& simulator, const Readings* readings, const FigureValues& wants,
                   const Progress& progress = {});

}  // namespace panelscope
