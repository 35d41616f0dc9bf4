// The CPU back end against the shaders, and against itself on other threads and instruction sets.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "engine/emulator/backends.hpp"
#include "engine/glass/cpu/cpu_backend.hpp"
#include "tests/glass/shown.hpp"

namespace panelscope::test {
namespace {

struct ScanCase {
  std::string label;
  std::string panel;
  Settings settings;
  /// Whether the regular pass must take it, the general one, and the last frame's lines.
  bool regular;
  bool general;
  bool carries = false;

  /// Neither side is a multiple of a tile, a vector or a flicker block.
  [[nodiscard]] Panel small() const {
    Settings all{"glass.columns=53", "glass.rows=38"};
    all.insert(all.end(), settings.begin(), settings.end());
    return panel_with(panel, all);
  }
};

class EachScan : public testing::TestWithParam<ScanCase> {};
INSTANTIATE_TEST_SUITE_P(
    Backends, EachScan,
    testing::Values(
        ScanCase{"Regular", "xga-8bit", {"vcom.offset_mv=40", "faults.dead_source_output=49"}, true, false},
        ScanCase{"SwingingVcom", "vga-6bit", {"glass.rows=33"}, true, false},
        ScanCase{"Delta", "av-delta", {}, true, false},
        ScanCase{"BlueFirstWithTables",
                 "xga-monitor",
                 {"glass.filter=bgr", "glass.pixel_aspect=0.9"},
                 true,
                 false},
        ScanCase{"Va", "xga-va", {"overdrive.gain=1"}, true, false},
        ScanCase{"Ips", "xga-ips", {"glass.pixel_aspect=1.076"}, true, false},
        ScanCase{"Precharge", "xga-8bit", {"gate.precharge=true"}, false, true},
        ScanCase{"PrechargeOfASlowTft",
                 "xga-8bit",
                 {"gate.precharge=true", "glass.rows=766", "glass.columns=19", "pixel.on_resistance_mohm=20"},
                 false,
                 true,
                 true},
        ScanCase{"DeadRow", "xga-8bit", {"faults.dead_gate_output=17"}, true, true},
        ScanCase{"SlowVcom",
                 "xga-8bit",
                 {"glass.rows=766", "glass.columns=19", "vcom.recovery_us=50"},
                 false,
                 true,
                 true},
        ScanCase{"SmallestGlass", "vga-6bit", {"glass.columns=8", "glass.rows=8"}, false, true},
        ScanCase{"MonoPassive", "stn-qvga", {"glass.rows=238"}, false, false},
        ScanCase{"ColourDualScan", "cstn-vga", {"glass.columns=19", "glass.rows=478"}, false, false}),
    [](const auto& scan) { return scan.param.label; });

/// Whole, cropped, doubled, shrunk a little and a lot, and with subpixels.
std::vector<Viewport> viewports_of(const Panel& panel) {
  const int columns = panel.glass.columns;
  const int rows = panel.glass.rows;
  const auto shrunk = [&](int width, int height) {
    return Viewport{width, height, 0, 0, 1.0 * columns / width, 1.0 * rows / height};
  };
  return {Viewport::whole(panel),
          {columns / 2, rows - 3, std::ceil(columns / 2.0), 3},
          {2 * columns - 3, 2 * rows - 1, 1.5, 0.5, 0.5, 0.5},
          shrunk(columns * 5 / 6, rows * 5 / 6),
          shrunk(columns / 4, rows / 5),
          Viewport::whole(panel, 3),
          {40, 30, columns - 3.5, rows - 2.5, 1.0 / 12, 1.0 / 12, true}};
}

/// With frames of every kind: from a cold start, hastened, and after the states were set.
void run_history(Simulator& simulator) {
  for (int frame = 0; frame < 6; ++frame) simulator.step(noise(simulator.panel(), frame / 4));
  const DriveFrame last = *simulator.last_frame();
  Glass& glass = simulator.glass();
  const StateCopy now = glass.state();
  glass.advance(last, {.haste = 3});
  glass.set_states(glass.state(), now);
  for (int frame = 0; frame < 2; ++frame) simulator.step(noise(simulator.panel(), 1));
}

void each_image(const Panel& panel, const std::function<void(View, const Viewport&)>& check) {
  for (std::size_t view = 0; view < kViewNames.names.size(); ++view) {
    for (const Viewport& viewport : viewports_of(panel)) {
      SCOPED_TRACE(fmt::format("{} at {}x{}", kViewNames.names[view], viewport.width, viewport.height));
      check(static_cast<View>(view), viewport);
    }
  }
}

TEST_P(EachScan, CpuAndShadersAgreeWithinOneStepInEveryViewAndScale) {
  const Panel panel = GetParam().small();
  const CpuBackend cpu;
  const std::unique_ptr<Backend> vulkan = open_backend({DeviceChoice::Kind::vulkan});
  Simulator ours(cpu, panel);
  Simulator theirs(*vulkan, panel);
  run_history(ours);
  run_history(theirs);
  const FramePlan& plan = ours.glass().plan();
  ASSERT_EQ(plan.regular, GetParam().regular);
  ASSERT_EQ(!plan.general_rows.empty(), GetParam().general);
  ASSERT_EQ(!plan.carried.rows.empty(), GetParam().carries);
  each_image(panel, [&](View view, const Viewport& viewport) {
    const Picture a = ours.glass().picture(view, viewport);
    const Picture b = theirs.glass().picture(view, viewport);
    int worst = 0;
    for (std::size_t i = 0; i < a.rgb.size(); ++i) worst = std::max(worst, std::abs(a.rgb[i] - b.rgb[i]));
    EXPECT_LE(worst, 1);
  });
  for (const View view : {View::light, View::mean})
    EXPECT_LE(most_steps_between(values_of(ours, view), values_of(theirs, view)), 0.25);
}

TEST_P(EachScan, CpuGivesTheSameBytesOnAnyThreadsAndInstructionSet) {
  const Panel panel = GetParam().small();
  const std::vector<std::string_view> sets = CpuBackend::instruction_sets();
  const CpuBackend plainest(sets.back(), 1);
  Simulator expected(plainest, panel);
  run_history(expected);
  for (int threads = 2; const std::string_view set : sets) {
    const CpuBackend other(set, threads++);
    SCOPED_TRACE(other.details());
    Simulator simulator(other, panel);
    run_history(simulator);
    EXPECT_TRUE(std::ranges::equal(simulator.glass().state().bytes(), expected.glass().state().bytes()));
    each_image(panel, [&](View view, const Viewport& viewport) {
      EXPECT_TRUE(simulator.glass().picture(view, viewport) == expected.glass().picture(view, viewport));
      EXPECT_TRUE(simulator.glass().values(view, viewport) == expected.glass().values(view, viewport));
    });
  }
}

TEST_P(EachScan, CpuKeepsSumsOfUnchangedLinesOnlyWhereTheyHold) {
  const Panel panel = GetParam().small();
  const CpuBackend cpu;
  Simulator keeping(cpu, panel);
  const std::unique_ptr<Glass> summing = cpu.make_glass(keeping.model());
  Picture picture = noise(panel, 0);
  for (int frame = 0; frame < 20; ++frame) {
    if (frame % 3 == 2) std::ranges::fill(picture.row(frame * 7 % picture.height), 0);
    keeping.step(picture);
    // Equal voltages under a new pointer make the glass take all of its tables and sums anew.
    DriveFrame anew = *keeping.last_frame();
    anew.voltages = std::make_shared<const DriveVoltages>(*anew.voltages);
    summing->advance(anew);
    ASSERT_TRUE(std::ranges::equal(keeping.glass().state().bytes(), summing->state().bytes())) << frame;
  }
}

TEST_P(EachScan, CpuDrawsEveryImageOnTheWayAsItDoesAfterwards) {
  const Panel panel = GetParam().small();
  const CpuBackend cpu;
  Simulator simulator(cpu, panel);
  each_image(panel, [&](View view, const Viewport& viewport) {
    const ScreenRequest request{view, viewport, simulator.frames() % 2 == 1};
    simulator.set_screen(request);
    simulator.step(noise(panel, simulator.frames()));
    const Picture on_the_way = picture_from(simulator.glass().draw(request).host_bytes(), request);
    EXPECT_EQ(simulator.glass().draw_ms(), 0) << "it was drawn again";
    EXPECT_TRUE(on_the_way == simulator.glass().picture(view, viewport));
  });
}

}  // namespace
}  // namespace panelscope::test
