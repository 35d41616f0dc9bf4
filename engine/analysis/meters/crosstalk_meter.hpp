// How much a window in the middle third of the glass changes the mid grey around it.
#pragma once

#include "engine/analysis/meters/photometer.hpp"

namespace panelscope {

struct CrosstalkReading {
  struct Window {
    std::string name;
    /// The change of luminance above, below, left and right of the window, in percent.
    std::array<double, 4> percent{};
  };
  std::vector<Window> windows;
  bool at_rest = true;

  /// The largest changes, without their sign.
  [[nodiscard]] double vertical_percent() const { return largest(0); }
  [[nodiscard]] double horizontal_percent() const { return largest(2); }

 private:
  [[nodiscard]] double largest(int first_side) const;
};

/// The windows are white, black, and white and black by rows and by columns. Starts the simulator cold.
CrosstalkReading measure_crosstalk(Simulator& simulator, const Progress& progress = {});

}  // namespace panelscope
