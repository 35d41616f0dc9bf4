// The regular pass and the general one, against each other and side by side on one glass.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "engine/loader/panel_file.hpp"
#include "tests/glass/shown.hpp"

namespace panelscope::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// The rows in which any value differs at all.
std::vector<int> rows_that_differ(const FloatImage& a, const FloatImage& b) {
  std::vector<int> rows;
  for (int y = 0; y < a.height; ++y) {
    if (!std::ranges::equal(a.row(y), b.row(y))) rows.push_back(y);
  }
  return rows;
}

/// Glass that leaves all rows of every frame to the general pass.
class GeneralPassOnly {
 public:
  explicit GeneralPassOnly(const Panel& panel)
      : glass_(backend().make_glass(std::make_shared<const GlassModel>(panel))) {}

  void reset() {
    glass_->reset();
    plan_.forget();
  }
  void step(const DriveFrame& frame) {
    plan_.make(glass_->model(), frame);
    plan_.regular = false;
    plan_.general_rows = {{0, glass_->model().panel.glass.rows}};
    glass_->run(frame, plan_, {});
  }
  Glass& glass() { return *glass_; }

 private:
  std::unique_ptr<Glass> glass_;
  FramePlan plan_;
};

FloatImage whole_light(Glass& glass) {
  return glass.values(View::light, Viewport::whole(glass.model().panel));
}

TEST(Passes, RegularAndGeneralAgreeWithinHalfAStep) {
  const std::vector<std::pair<std::string, Settings>> cases{
      {"xga-8bit", {}},
      {"xga-8bit", {"glass.columns=51", "glass.rows=37"}},
      {"xga-8bit", {"timing.inversion=two-line", "vcom.recovery_us=14"}},
      {"sxga-6bit", {"timing.refresh_hz=75"}},
      {"vga-6bit", {"timing.inversion=frame", "vcom.offset_mv=150"}},
      {"av-delta", {}}};
  for (const auto& [name, settings] : cases) {
    const Panel panel = narrow(name, settings);
    Simulator regular(backend(), panel);
    GeneralPassOnly general(panel);
    double worst = 0;
    for (int frame = 0; frame < 8; ++frame) {
      const Picture picture = noise(panel, frame / 3);
      regular.step(picture);
      general.step(*regular.last_frame());
      ASSERT_TRUE(regular.glass().plan().regular) << name;
      ASSERT_THAT(regular.glass().plan().general_rows, IsEmpty()) << name;
      const FloatImage a = values_of(regular, View::light);
      const FloatImage b = whole_light(general.glass());
      worst = std::max(worst, most_steps_between(a, b));
    }
    fmt::print("{}: {:.2f} steps\n", name, worst);
    EXPECT_GT(worst, 0) << name << ": the passes round differently, so the same one ran twice";
    EXPECT_LE(worst, 0.5) << name << " " << testing::PrintToString(settings);
  }
}

TEST(Passes, EveryBuiltInTftPanelNeedsOnlyTheRegularOne) {
  for (const std::string& name : builtin_panel_names()) {
    const Panel panel = panel_with(name);
    if (traits_of(panel).matrix == Matrix::passive) continue;
    const GlassModel model(panel);
    const Picture picture(panel.glass.columns, panel.glass.rows);
    PictureDrive drive(panel, DrivePath::line);
    FramePlan plan;
    for (int frame = 0; frame < 2; ++frame) plan.make(model, drive.drive(picture, frame));
    EXPECT_TRUE(plan.regular) << name;
    EXPECT_THAT(plan.general_rows, IsEmpty()) << name;
    EXPECT_THAT(plan.carried.rows, IsEmpty()) << name;
  }
}

TEST(Passes, ADeadRowChangesNoOtherRow) {
  const std::vector<std::pair<std::string, Settings>> cases{{"xga-8bit", {}},
                                                            {"av-wide", {}},
                                                            {"vga-6bit", {"gate.precharge=true"}},
                                                            {"vga-6bit", {"vcom.recovery_us=50"}}};
  for (auto [name, settings] : cases) {
    settings.insert(settings.end(), {"glass.rows=40", "timing.blank_lines=500"});
    const Panel sound = narrow(name, settings);
    const Picture picture = noise(sound, 1);
    Simulator simulator(backend(), sound);
    const auto settled_light = [&](const Panel& panel) {
      simulator.set_panel(panel);
      simulator.reset();
      simulator.settle(picture);
      return values_of(simulator, View::mean);
    };
    const FloatImage expected = settled_light(sound);
    // The first and last rows of the glass and of the regular pass's strips, and one within.
    for (const int row : {0, 9, 15, 16, 31, 39}) {
      Panel faulty = sound;
      faulty.faults.dead_gate_output = row + 1;
      EXPECT_THAT(rows_that_differ(settled_light(faulty), expected), ElementsAre(row)) << name;
    }
  }
}

TEST(Passes, ABrokenGateLinkChangesNoRowAboveIt) {
  const Panel sound = narrow("xga-8bit", {"glass.rows=300"});
  Panel faulty = sound;
  faulty.faults.broken_gate_link = 1;
  const Picture picture = noise(sound, 1);
  const std::vector<int> rows =
      rows_that_differ(at_rest(faulty, picture, View::light), at_rest(sound, picture, View::light));
  ASSERT_EQ(rows.size(), 44U);
  EXPECT_EQ(rows.front(), 256);
}

class ChangedPulses : public testing::Test {
 protected:
  using Pulses = std::vector<RowPulse>;
  using Change = std::function<void(Pulses&)>;

  /// After a few frames whose pulses `change` has been at.
  FloatImage light_of(auto& simulator, const Change& change) const {
    PictureDrive drive(panel_, DrivePath::line);
    simulator.reset();
    for (int number = 0; number < 4; ++number) {
      DriveFrame frame = drive.drive(noise(panel_, 1), number);
      change(frame.pulses);
      simulator.step(frame);
    }
    return whole_light(simulator.glass());
  }

  Panel panel_ = narrow("xga-8bit", {"glass.rows=48", "timing.blank_lines=700"});
  Simulator usual_{backend(), panel_};
  GeneralPassOnly general_{panel_};
};

TEST_F(ChangedPulses, AStrayPulseChangesOnlyItsRowAndIsRunAsItIs) {
  using std::chrono::microseconds;
  const FloatImage sound = light_of(usual_, [](Pulses&) {});
  for (const int row : {20, 31}) {
    const std::vector<Change> faults{
        [=](Pulses& pulses) { pulses[row].off = pulses[row].on + microseconds(3); },
        [=](Pulses& pulses) { pulses[row].off += microseconds(70); },
        [=](Pulses& pulses) {
          pulses.insert(pulses.begin() + 40, {row, pulses[40].on, pulses[40].off});
        }};
    for (const auto& fault : faults) {
      const FloatImage faulty = light_of(usual_, fault);
      EXPECT_THAT(rows_that_differ(faulty, sound), ElementsAre(row));
      EXPECT_TRUE(std::ranges::equal(faulty.row(row), light_of(general_, fault).row(row)));
    }
  }
}

TEST_F(ChangedPulses, AScanThatJittersOrEndsInItsOwnWayStaysWithTheGeneralPass) {
  const std::vector<Change> habits{[](Pulses& pulses) { pulses.back().off += std::chrono::microseconds(1); },
                                   [](Pulses& pulses) { pulses.front().on += std::chrono::microseconds(1); },
                                   [](Pulses& pulses) {
                                     for (RowPulse& pulse : pulses)
                                       pulse.off -= std::chrono::nanoseconds(pulse.row % 4 == 1 ? 10 : 0);
                                   }};
  for (const auto& habit : habits)
    EXPECT_THAT(rows_that_differ(light_of(usual_, habit), light_of(general_, habit)), IsEmpty());
}

}  // namespace
}  // namespace panelscope::test
