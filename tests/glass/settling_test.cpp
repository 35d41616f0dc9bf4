// Default settling, against simply running a great many frames.
#include "engine/emulator/settler.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/glass/shown.hpp"

namespace panelscope::test {
namespace {

/// Glass of 16 x 16 pixels, with blank lines to keep the duty of a passive matrix. The ions, which settling
/// does not wait for, are left out.
Panel tiny_glass(const std::string& name, Settings settings) {
  settings.insert(settings.begin(), {"glass.columns=16", "glass.rows=16"});
  const bool passive = traits_of(panel_with(name)).matrix == Matrix::passive;
  settings.insert(settings.begin(), passive ? "timing.blank_lines=224" : "sticking.strength=0");
  return panel_with(name, settings);
}

Picture every_level(const Panel& panel) {
  return painted(panel, [](int dot, int y) { return y % 16 * 16 + dot / 3 % 16; });
}

struct SlowGlass {
  std::string name;
  std::string panel;
  Settings settings;
  /// After the first round. A multiple of the controller's cycle.
  int frames_to_rest;
};

std::ostream& operator<<(std::ostream& out, const SlowGlass& glass) { return out << glass.name; }

class DefaultSettling : public testing::TestWithParam<SlowGlass> {};

TEST_P(DefaultSettling, EndsWhereSteppingDoes) {
  const Panel panel = tiny_glass(GetParam().panel, GetParam().settings);
  const Picture picture = every_level(panel);
  Simulator stepped(backend(), panel);
  stepped.settle(picture, stepped.model()->settle_frames());
  const FloatImage after_first_round = values_of(stepped, View::light);
  stepped.settle(picture, GetParam().frames_to_rest);
  ASSERT_GT(most_steps_between(after_first_round, values_of(stepped, View::light)), 2)
      << "the case is too easy";

  Simulator settled(backend(), panel);
  EXPECT_TRUE(settled.settle(picture));
  fmt::print("{} frames, {:.2f} steps off\n", settled.frames(),
             most_steps_between(values_of(settled, View::light), values_of(stepped, View::light)));
  for (int frame = 0; frame < 3; ++frame) {
    for (const View view : {View::light, View::mean})
      EXPECT_LE(most_steps_between(values_of(settled, view), values_of(stepped, view)), 1) << frame;
    settled.step(picture);
    stepped.step(picture);
  }
}

INSTANTIATE_TEST_SUITE_P(
    , DefaultSettling,
    testing::ValuesIn(std::vector<SlowGlass>{
        {"ColdColourStn", "cstn-qvga", {"temperature_c=0", "bias.v0_v=25"}, 1800},
        {"FastRefreshStn", "stn-qvga", {"timing.refresh_hz=240", "timing.gray_levels=7"}, 1200},
        {"FrozenTft", "vga-6bit", {"temperature_c=-40", "timing.dither=true"}, 1600},
        {"SlowCharging",
         "vga-6bit",
         {"pixel.on_resistance_mohm=100", "pixel.storage_pf=5", "timing.blank_lines=500",
          "timing.inversion=none"},
         600},
    }),
    [](const testing::TestParamInfo<SlowGlass>& test) { return test.param.name; });

TEST(Settler, GlassThatRestsAfterTheFirstRoundRunsNoMore) {
  for (const char* name : {"xga-8bit", "av-wide", "stn-qvga", "cstn-qvga"}) {
    const Panel panel = tiny_glass(name, {});
    Simulator simulator(backend(), panel);
    EXPECT_TRUE(simulator.settle(every_level(panel)));
    EXPECT_EQ(simulator.frames(), simulator.model()->settle_frames()) << name;
    EXPECT_THAT(simulator.notes(), testing::IsEmpty());
  }
}

TEST(Settler, TheSearchLeavesDotsThatWereAtRestAndTheirIonsAsTheyWere) {
  // Black is reached far sooner than the greys.
  const Panel panel =
      tiny_glass("vga-6bit", {"temperature_c=-40", "sticking.strength=0.3", "timing.dither=true"});
  const Picture picture = painted(panel, [](int /*dot*/, int y) { return y < 8 ? 0 : 200; });
  Simulator counted(backend(), panel);
  counted.settle(picture, counted.model()->settle_frames());
  Simulator settled(backend(), panel);
  EXPECT_TRUE(settled.settle(picture));
  for (Simulator* simulator : {&counted, &settled}) simulator->settle(picture, 9);
  const FloatImage before = values_of(counted, View::voltage);
  const FloatImage after = values_of(settled, View::voltage);
  for (int y = 0; y < 16; ++y) EXPECT_EQ(std::ranges::equal(before.row(y), after.row(y)), y < 8) << y;
}

TEST(Settler, FindsThePeriodOfALoopAndRestsOnAllOfIt) {
  const Panel panel = tiny_glass("xga-8bit", {"temperature_c=-40"});
  const std::array loop{flat(panel, 255), flat(panel, 200), every_level(panel)};
  const auto step_of = [&](Simulator& simulator) {
    return [&](int left) { simulator.step(loop[2 - (left - 1) % 3]); };
  };
  Simulator settled(backend(), panel);
  EXPECT_TRUE(settled.settle(step_of(settled)));
  Simulator stepped(backend(), panel);
  for (int left = 1800; left > 0; --left) step_of(stepped)(left);
  EXPECT_LE(most_steps_between(values_of(settled, View::light), values_of(stepped, View::light)), 1);
}

TEST(Settler, ADriveThatNeverRepeatsGetsOneRoundAndASlowCrystalIsThenNoted) {
  for (const auto& [name, celsius, forgets] :
       {std::tuple("xga-8bit", 25, true), {"stn-qvga", 25, true}, {"xga-8bit", -40, false}}) {
    const Panel panel = tiny_glass(name, {fmt::format("temperature_c={}", celsius)});
    Simulator simulator(backend(), panel);
    EXPECT_EQ(simulator.settle([&](int left) { simulator.step(noise(panel, left)); }), forgets) << name;
    EXPECT_EQ(simulator.frames(), simulator.model()->settle_frames());
    EXPECT_EQ(simulator.notes().size(), forgets ? 0U : 1U);
  }
}

TEST(Settler, ASearchThatFindsNoRestSaysSo) {
  const Panel panel = tiny_glass("xga-8bit", {});
  Simulator simulator(backend(), panel);
  const auto step = [&](int /*left*/) { simulator.step(noise(panel, simulator.frames())); };
  EXPECT_FALSE(simulator.settle(step, 1));
  EXPECT_THAT(simulator.notes(), testing::ElementsAre(testing::HasSubstr("had not come to rest")));
  simulator.settle(every_level(panel));
  EXPECT_THAT(simulator.notes(), testing::IsEmpty());
}

TEST(Settler, EndsWhenThePanelChanges) {
  Simulator simulator(backend(), tiny_glass("xga-8bit", {}));
  Settler settler(simulator);
  settler.advance([&](int /*left*/) { simulator.step(flat(simulator.panel(), 0)); });
  EXPECT_FALSE(settler.done());
  simulator.set_panel(tiny_glass("stn-qvga", {}));
  EXPECT_TRUE(settler.done());
}

}  // namespace
}  // namespace panelscope::test
