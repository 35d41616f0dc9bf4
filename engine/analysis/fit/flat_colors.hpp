// The quick model's light for any flat colour, which is what a fit's search looks at.
#pragma once

#include "engine/analysis/fit/wants.hpp"
#include "engine/glass/model/quick_model.hpp"

namespace panelscope {

class FlatColors {
 public:
  /// Cell and light are taken from `earlier` where their settings are the same.
  explicit FlatColors(const Panel& panel, const FlatColors* earlier = nullptr);

  /// With white's luminance at 1. Levels run from 0 to 255, and may be fractions.
  [[nodiscard]] LinearRgb light(const glm::dvec3& levels) const {
    return unscaled(levels) / white_luminance_;
  }
  [[nodiscard]] FigureValues figures() const;
  /// Across the crystal, for a level as the drivers get it.
  [[nodiscard]] Volts rms_v(double level) const;
  [[nodiscard]] const GlassModel& model() const { return model_; }

 private:
  [[nodiscard]] LinearRgb unscaled(const glm::dvec3& levels) const;

  GlassModel model_;
  /// By code, or of a passive matrix by level.
  std::vector<Volts> rms_v_;
  double white_luminance_ = 1;
};

}  // namespace panelscope
