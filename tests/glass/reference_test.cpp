// The shaders against the CPU reference, on narrow glass that keeps each panel's own line time.
#include "engine/glass/reference/reference.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "engine/base/color.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scenes.hpp"

namespace panelscope::test {
namespace {

struct Case {
  std::string name;
  std::string panel;
  std::vector<std::string> settings = {};
  int frames = 12;
};

std::ostream& operator<<(std::ostream& out, const Case& test) { return out << test.name; }

/// Blocks of colour that move sideways and down, with black and white among them.
Picture moving_blocks(const Panel& panel, int frame) {
  return painted(panel, [=](int dot, int y) {
    const unsigned block = (dot / 3 + frame) / 4 * 3 + dot % 3 + (y + 1000 - frame) / 7 * 1009;
    const unsigned hash = block * block * 2654435761U >> 16;
    return std::clamp(static_cast<int>(hash % 320) - 32, 0, 255);
  });
}

/// The corners, the rows at the middle, and pixels scattered between them.
std::vector<std::pair<int, int>> watched_pixels(const Panel& panel) {
  const int right = panel.glass.columns - 1;
  const int rows = panel.glass.rows;
  std::vector<std::pair<int, int>> pixels{{0, 0},        {right, 0},        {0, rows - 1}, {right, rows - 1},
                                          {5, rows / 2}, {5, rows / 2 - 1}, {1, 1}};
  std::mt19937 random(1);
  while (pixels.size() < 20) {
    const auto x = random() % panel.glass.columns;
    pixels.emplace_back(x, random() % rows);
  }
  return pixels;
}

/// The largest difference in the light view, in 8-bit steps before rounding. A primary beyond sRGB is
/// negative in some channel, and may cancel the others there; the steps are then those at the level of what
/// it cancels.
double worst_difference(const Panel& panel, int frames) {
  Simulator simulator(backend(), panel);
  const GlassModel& model = *simulator.model();
  const int dots = panel.color() ? 3 : 1;
  const auto pixels = watched_pixels(panel);
  std::vector<Subpixel> subpixels;
  for (const auto& [x, y] : pixels) {
    for (int dot = 0; dot < dots; ++dot) subpixels.push_back({x * dots + dot, y});
  }
  Reference reference(simulator.model(), subpixels);

  double worst = 0;
  FloatImage shown;
  for (int frame = 0; frame <= frames; ++frame) {
    simulator.step(moving_blocks(panel, frame));
    reference.advance(*simulator.last_frame());
    // The reference has a frame complete only once the next has written its rows.
    for (std::size_t pixel = 0; frame > 0 && pixel < pixels.size(); ++pixel) {
      const auto [x, y] = pixels[pixel];
      for (int channel = 0; channel < 3; ++channel) {
        double light = 0;
        double cancelled = 0;
        for (std::size_t i = pixel * dots; i < (pixel + 1) * dots; ++i) {
          const double part = model.light->light(model.panel.color_of(subpixels[i].dot, y),
                                                 reference.shown_state(i))[channel];
          light += part;
          cancelled += std::max(0.0, -part);
        }
        const double steps = 255 * std::abs(srgb_from_linear(light + cancelled) -
                                            srgb_from_linear(shown.at(x, y, channel) + cancelled));
        if (!(steps <= 1))
          fmt::print("frame {}, pixel ({}, {}), channel {}: {:.2f} steps\n", frame - 1, x, y, channel, steps);
        if (!(steps <= worst)) worst = steps;
      }
    }
    shown = simulator.glass().light(View::light, Viewport::whole(panel));
  }
  return worst;
}

class Shaders : public testing::TestWithParam<Case> {};

TEST_P(Shaders, AgreeWithTheReferenceWithinOneStep) {
  std::vector<std::string> settings = GetParam().settings;
  if (traits_of(panel_with(GetParam().panel)).matrix == Matrix::active)
    settings.insert(settings.begin(), "glass.columns=50");
  const double worst = worst_difference(panel_with(GetParam().panel, settings), GetParam().frames);
  fmt::print("worst difference: {:.2f} steps\n", worst);
  EXPECT_LE(worst, 1);
}

INSTANTIATE_TEST_SUITE_P(
    , Shaders,
    testing::ValuesIn(std::vector<Case>{
        {"Dot", "xga-8bit"},
        {"TwoLine", "sxga-8bit", {"timing.inversion=two-line"}},
        {"Column", "xga-6bit", {"timing.inversion=column"}},
        {"Line", "vga-6bit"},
        {"Frame", "vga-6bit", {"timing.inversion=frame", "vcom.offset_mv=150"}},
        {"NoInversion", "svga-6bit", {"timing.inversion=none"}},
        {"PolarityByData", "vga-6bit", {"timing.polarity_by=data", "gate.direction=up"}},
        {"Analog", "av-wide"},
        {"Delta", "av-delta"},
        // In these four the top rows still feel the frame before. Scanned upward, they are at the bottom.
        {"TallGlass", "svga-6bit", {"glass.rows=2000", "gate.count=7"}},
        {"SlowSwingingVcom", "vga-6bit", {"vcom.recovery_us=40", "vcom.coupling=0.3", "gate.direction=up"}},
        {"SlowColumns",
         "xga-8bit",
         {"electrodes.column_kohm=200", "gate.direction=up", "timing.blank_lines=1"}},
        {"SlowVcomAnalog", "av-wide", {"vcom.recovery_us=50", "vcom.coupling=0.4"}},
        {"SlowVcom", "xga-8bit", {"timing.inversion=two-line", "vcom.recovery_us=14"}},
        {"OddWidth", "xga-8bit", {"glass.columns=51"}},
        {"OddWidthAnalog", "av-wide", {"glass.columns=51"}},
        {"Precharge", "xga-8bit", {"gate.precharge=true", "timing.refresh_hz=120"}},
        {"ShortLines", "sxga-6bit", {"timing.refresh_hz=144", "timing.gate_lead_us=1"}},
        {"LateGate", "xga-8bit", {"timing.gate_lead_us=0", "electrodes.row_kohm=12"}},
        {"DeadRowAndColumn", "vga-6bit", {"faults.dead_gate_output=241", "faults.dead_source_output=5"}},
        {"Crosstalk",
         "xga-8bit",
         {"timing.inversion=two-line", "pixel.own_column_ff=12", "vcom.coupling=0.6", "vcom.recovery_us=10"}},
        {"Leaky", "xga-8bit", {"pixel.off_resistance_tohm=0.5", "pixel.crystal_resistance_tohm=0.5"}},
        {"Sticking", "vga-6bit", {"vcom.offset_mv=400", "sticking.time_lapse=1000"}, 24},
        {"Va", "xga-va"},
        {"VaOverdriven", "xga-va", {"overdrive.gain=1", "optics.view_horizontal_deg=30"}},
        {"Ips", "xga-ips"},
        {"CorrectedTn", "xga-monitor"},
        {"BlueFirst", "wqvga-tn", {"glass.filter=bgr"}},
        {"Mono", "stn-qvga", {}, 24},
        {"MonoLineInversion", "stn-hvga", {"timing.inversion=line", "faults.dead_gate_output=2"}, 24},
        {"MonoNoInversion", "stn-qvga", {"timing.inversion=none", "timing.blank_lines=3"}, 24},
        {"Colour", "cstn-qvga", {"timing.inversion=frame"}, 20},
        {"MonoSticking", "stn-qvga", {"timing.inversion=none", "sticking.time_lapse=1000"}, 24},
        {"DualScanSticking",
         "cstn-vga",
         {"timing.inversion=none", "sticking.time_lapse=1000", "glass.columns=100"},
         20},
        {"DualScan", "cstn-vga", {}, 20},
    }),
    [](const testing::TestParamInfo<Case>& test) { return test.param.name; });

}  // namespace
}  // namespace panelscope::test
