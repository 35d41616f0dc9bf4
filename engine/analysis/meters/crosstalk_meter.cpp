#include "engine/analysis/meters/crosstalk_meter.hpp"

namespace panelscope {
namespace {

using WindowLevel = int (*)(int x, int y);

/// Clears `at_rest` if the glass does not get there.
std::array<double, 4> light_around(Simulator& simulator, WindowLevel level, bool& at_rest) {
  const Panel& panel = simulator.panel();
  const Viewport window = probe_spot(panel);
  const int left = static_cast<int>(window.left);
  const int top = static_cast<int>(window.top);
  Picture picture(panel.glass.columns, panel.glass.rows);
  std::ranges::fill(picture.rgb, 128);
  for (int y = top; y < top + window.height; ++y) {
    for (int dot = 3 * left; dot < 3 * (left + window.width); ++dot) picture.row(y)[dot] = level(dot / 3, y);
  }
  simulator.reset();
  if (!simulator.settle(picture)) at_rest = false;

  // Each side is read half way to the edge, along the middle half of the window.
  const auto area = [](int x, int y, int width, int height) {
    return Viewport{width, height, 1.0 * x, 1.0 * y};
  };
  const std::array sides{
      area(left + window.width / 4, top / 4, window.width / 2, top / 2),
      area(left + window.width / 4, top + window.height + (top + 3) / 4, window.width / 2, top / 2),
      area(left / 4, top + window.height / 4, left / 2, window.height / 2),
      area(left + window.width + (left + 3) / 4, top + window.height / 4, left / 2, window.height / 2)};
  std::array<double, 4> light{};
  for (int pair = 0; pair < cycle_frames(panel) / 2; ++pair) {
    simulator.settle(picture, 2);
    for (int side = 0; side < 4; ++side)
      light[side] += mean_luminance(simulator.glass().light(View::mean, sides[side]));
  }
  return light;
}

}  // namespace

double CrosstalkReading::largest(int first_side) const {
  double most = 0;
  for (const Window& window : windows)
    most = std::max({most, std::abs(window.percent[first_side]), std::abs(window.percent[first_side + 1])});
  return most;
}

CrosstalkReading measure_crosstalk(Simulator& simulator, const Progress& progress) {
  constexpr std::array<std::pair<const char*, WindowLevel>, 4> kWindows{
      {{"white", [](int, int) { return 255; }},
       {"black", [](int, int) { return 0; }},
       {"rows", [](int, int y) { return y % 2 * 255; }},
       {"columns", [](int x, int) { return x % 2 * 255; }}}};
  CrosstalkReading reading;
  const WindowLevel grey = [](int, int) { return 128; };
  const std::array<double, 4> plain = light_around(simulator, grey, reading.at_rest);
  for (const auto& [name, level] : kWindows) {
    if (progress) progress((reading.windows.size() + 1.0) / (kWindows.size() + 1));
    const std::array<double, 4> light = light_around(simulator, level, reading.at_rest);
    CrosstalkReading::Window& window = reading.windows.emplace_back();
    window.name = name;
    for (int side = 0; side < 4; ++side)
      window.percent[side] = 100 * (light[side] - plain[side]) / std::max(plain[side], 1e-9);
  }
  return reading;
}

}  // namespace panelscope
