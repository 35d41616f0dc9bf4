// Runs a panel until it is at rest, and reads it.
#pragma once

#include "engine/base/color.hpp"
#include "engine/media/open_pictures.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scenes.hpp"

namespace panelscope::test {

using Settings = std::vector<std::string>;

/// 48 columns of a panel. With all its rows it keeps its line time, and it is quick to run.
inline Panel narrow(const std::string& name, Settings settings = {}) {
  settings.insert(settings.begin(), "glass.columns=48");
  return panel_with(name, settings);
}

inline FloatImage values_of(Simulator& simulator, View view) {
  return simulator.glass().values(view, Viewport::whole(simulator.panel()));
}

inline Picture picture_of(Simulator& simulator, View view = View::light, int scale = 1) {
  return simulator.glass().picture(view, Viewport::whole(simulator.panel(), scale));
}

/// Linear light, or a map's own quantity.
inline FloatImage at_rest(const Panel& panel, const Picture& picture, View view) {
  Simulator simulator(backend(), panel);
  simulator.settle(picture);
  return values_of(simulator, view);
}

/// The largest difference of two images of light, in 8-bit steps before rounding.
inline double most_steps_between(const FloatImage& a, const FloatImage& b) {
  double most = 0;
  for (std::size_t i = 0; i < a.rgb.size(); ++i) {
    const double steps = 255 * std::abs(srgb_from_linear(a.rgb[i]) - srgb_from_linear(b.rgb[i]));
    if (!(steps <= most)) most = steps;
  }
  return most;
}

inline Picture block_on(const Panel& panel, int background, Area block,
                        const std::function<int(int, int)>& level) {
  return painted(panel,
                 [&](int dot, int y) { return block.contains(dot / 3, y) ? level(dot / 3, y) : background; });
}

inline Picture pattern(const Panel& panel, const std::string& name) {
  return open_pictures("pattern:" + name, picture_format(panel))->picture(0);
}

}  // namespace panelscope::test
