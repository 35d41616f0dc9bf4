// A meter's chart as plain data, which the SVG file and the window draw alike.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/base/units.hpp"

namespace panelscope {

struct Chart {
  /// As 0xRRGGBB, legible on dark and on white.
  static constexpr std::uint32_t kRed = 0xE5534B;
  static constexpr std::uint32_t kGreen = 0x3FB950;
  static constexpr std::uint32_t kBlue = 0x4493F8;
  static constexpr std::uint32_t kAmber = 0xD9A020;
  static constexpr std::uint32_t kGrey = 0x8B949E;

  /// A guide is a faint line that the key leaves out.
  enum class Mark : std::uint8_t { line, dots, guide };
  struct Series {
    std::string name;
    std::uint32_t color = 0;
    std::vector<double> x = {};
    std::vector<double> y = {};
    Mark mark = Mark::line;

    void add(double across, double up) {
      x.push_back(across);
      y.push_back(up);
    }
  };
  /// The axes of a square chart have one scale. A polar one is square, and has guides in place of a grid.
  enum class Shape : std::uint8_t { wide, square, polar };

  std::string x_label;
  std::string y_label;
  std::vector<Series> series;
  Shape shape = Shape::wide;

  /// Of the finite values along an axis; for a square chart, along both. 0 to 1 if there are none.
  [[nodiscard]] Range extent(std::vector<double> Series::*axis) const;
};

}  // namespace panelscope
