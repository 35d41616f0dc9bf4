// The glass takes its voltages from each DriveFrame, so a module can change them from one frame to the next.

#include <gtest/gtest.h>

#include "engine/glass/reference/reference.hpp"
#include "engine/replay/waveform.hpp"
#include "tests/glass/shown.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

struct Adjustment {
  const char* panel;
  const char* setting;
};

constexpr auto kAdjustments = std::to_array<Adjustment>({{"xga-8bit", "vcom.offset_mv=300"},
                                                         {"xga-8bit", "source.references.VH128=9.2"},
                                                         {"vga-6bit", "vcom.swing_v=4"},
                                                         {"av-wide", "vcom.offset_mv=-200"},
                                                         {"stn-qvga", "bias.v0_v=22.5"}});

/// What the back end and the reference make of six frames. The first three come from `first`'s module and the
/// others from `second`'s. The glass has the settings of `first`, and then those of `glass`.
std::pair<FloatImage, double> outcome(const Panel& first, const Panel& second, const Panel& glass) {
  Simulator simulator(backend(), first);
  Reference reference(simulator.model(), {{20, 9}});
  std::array drives{PictureDrive(first, DrivePath::line), PictureDrive(second, DrivePath::line)};
  for (int number = 0; number < 6; ++number) {
    if (number == 3) {
      simulator.set_panel(glass);
      reference.set_model(simulator.model());
    }
    const DriveFrame& frame = drives[number / 3].drive(flat(first, 128), number);
    simulator.step(frame);
    reference.advance(frame);
  }
  return {values_of(simulator, View::light), reference.shown_state(0)};
}

TEST(Voltages, ThoseOfTheFrameCountAndNotThoseOfTheSettings) {
  for (const auto& [name, setting] : kAdjustments) {
    const Panel usual = narrow(name);
    const Panel adjusted = narrow(name, {setting});
    const auto [light, state] = outcome(usual, adjusted, usual);
    const auto [wanted_light, wanted_state] = outcome(usual, adjusted, adjusted);
    const auto [usual_light, usual_state] = outcome(usual, usual, usual);
    EXPECT_TRUE(light == wanted_light) << setting;
    EXPECT_EQ(state, wanted_state) << setting;
    EXPECT_GT(most_steps_between(light, usual_light), 1) << setting;
    EXPECT_NE(state, usual_state) << setting;
  }
}

TEST(Voltages, ATraceFollowsAChangeOfVcomOrV0InItsNextFrame) {
  for (const auto& [name, setting] : {kAdjustments.front(), kAdjustments.back()}) {
    const Scratch folder;
    const Panel usual = narrow(name);
    const Panel adjusted = narrow(name, {setting});
    WaveformFile file(folder.path("grey.vcd"), usual);
    for (int frame = 0; frame < 3; ++frame) file.add_frame(flat(usual, 128));
    file.commit();

    Simulator simulator(backend(), usual);
    const std::unique_ptr<Input> trace = open_input(folder.path("grey.vcd"), usual);
    trace->advance(simulator);
    simulator.set_panel(adjusted);
    trace->advance(simulator);
    EXPECT_EQ(simulator.last_frame()->voltages->vcom_v, adjusted.vcom_v()) << name;
    EXPECT_EQ(simulator.last_frame()->voltages->bias.v0, adjusted.bias.v0_v) << name;
  }
}

}  // namespace
}  // namespace panelscope::test
