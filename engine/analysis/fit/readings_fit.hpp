// The part of a fit that follows a colorimeter's readings.
#pragma once

#include "engine/analysis/fit/light_fit.hpp"

namespace panelscope {

/// In dE76.
struct ReadingErrors {
  double mean = 0;
  double worst = 0;
  /// In its file.
  int worst_line = 0;
};

/// Of the simulator's panel, which it starts cold.
ReadingErrors errors_against(Simulator& simulator, std::span<const ColorPatch> patches);

class ReadingsFit {
 public:
  /// They must outlive it.
  explicit ReadingsFit(const Readings& readings);

  [[nodiscard]] std::span<const ColorPatch> all() const { return readings_.patches; }
  /// Whether they tell the primaries, as greys alone do not.
  [[nodiscard]] bool has_colors() const;

  /// Gives the simulator the panel that fits them and the figures of `aims` best. It has colour tables only
  /// if the cell alone cannot explain the readings and they do.
  void fit(Simulator& simulator, LightAims aims, const Progress& progress) const;
  /// What the readings leave open. `timed` says whether the response was fitted too.
  [[nodiscard]] std::vector<std::string> notes(const Panel& fitted, bool timed) const;

 private:
  const Readings& readings_;
  /// As many of them as the search looks at.
  std::vector<ColorPatch> sample_;
};

}  // namespace panelscope
