// Where the glass shows a picture at all. Glass that is dead neither flickers nor has crosstalk, so a
// meter's reading of it would pass for that of a perfect panel.
#pragma once

#include <string>
#include <vector>

#include "engine/analysis/meters/photometer.hpp"

namespace panelscope {

class PictureSurvey {
 public:
  /// Compares a white picture with a black one, each at rest from a cold start.
  explicit PictureSurvey(Simulator& simulator);

  /// Why a reading of this area says nothing about the panel. Empty if nine tenths of it show the picture.
  [[nodiscard]] std::string why_dead(const Viewport& area) const;
  /// Whether white is darker than black over most of an area.
  [[nodiscard]] bool inverted(const Viewport& area) const;
  /// What is dead or inverted, on the whole glass.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  struct Shares {
    double dead = 0;
    double inverted = 0;
  };
  [[nodiscard]] Shares shares_in(const Viewport& area) const;

  /// All of the glass, row for row, with columns pooled if there are many.
  Viewport map_;
  /// For each pixel of the map, L* under white less L* under black.
  std::vector<float> lightness_gain_;
};

}  // namespace panelscope
