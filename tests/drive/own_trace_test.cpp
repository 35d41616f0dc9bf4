// Whatever settings pass the check, the trace that the built-in controller writes for them passes too.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "engine/emulator/trace_check.hpp"
#include "engine/modules/limits.hpp"
#include "engine/replay/waveform.hpp"
#include "tests/support/drawn_settings.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scenes.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

std::string violations_in_own_trace(const Panel& panel) {
  constexpr int kFrames = 4;
  const Scratch scratch;
  WaveformFile file(scratch.path("own.vcd"), panel);
  for (int frame = 0; frame < kFrames; ++frame) file.add_frame(noise(panel, frame));
  file.commit();
  const check::Report report = check_trace(scratch.path("own.vcd"), panel, {}).report;
  EXPECT_GE(report.frames, kFrames - 1);
  std::string text;
  for (const Violation& violation : report.violations) text += describe(violation) + '\n';
  return text;
}

/// Draws a small board around one column driver, with any straps, timing and supplies.
class DrawnBoard : public DrawnSettings {
 public:
  DrawnBoard(const chips::Part& part, unsigned seed) : DrawnSettings(seed) {
    const bool analog = part.family == chips::Family::analog_source;
    name = part.family == chips::Family::segment ? "stn-qvga"
           : analog                              ? "av-wide"
           : part.alternates_columns()           ? "xga-8bit"
                                                 : "vga-6bit";
    set("source.chip", part.name);
    set("glass.columns", draw(8, 50));
    set("glass.rows", 2 * draw(4, 6));
    set("source.count", draw(1, 2));
    set("gate.count", 2);
    set("timing.blank_clocks", draw(0, 1) == 0 ? 8 : draw(8, 120));
    set("timing.blank_lines", draw(0, 12));
    set("source.logic_v", std::lerp(part.limits.logic_v.min - 0.1, part.limits.logic_v.max + 0.1, share()));
    panel_ = panel_with(name, settings);
    for (const auto& strap : part.straps) choose(panel_, "source.pins." + strap.first);
    for (const char* key :
         {"gate.chip", "gate.direction", "gate.precharge", "glass.dual_scan", "timing.inversion",
          "timing.dither", "timing.polarity_by", "timing.correct_direction"})
      choose(panel_, key);
    if (traits_of(panel_).matrix == Matrix::passive) {
      set("glass.filter", draw(0, 1) == 0 ? "none" : "stripe");
      set("timing.inversion_lines", draw(1, 14));
      set("bias.v0_v", draw(8, 44));
    } else {
      set("source.start_delay_clocks", draw(0, 8));
      set("timing.gate_lead_us", 20 * share() * share());
      set("source.supply_v", panel_.source.supply_v + (draw(0, 1) == 0 ? 0 : 0.4 * share() - 0.1));
    }
    if (analog) set("glass.filter", draw(0, 1) == 0 ? "delta" : "stripe");
    if (analog) set("timing.video_bandwidth_mhz", 0.1 + 50 * share() * share());
  }

  /// Glass this small needs a refresh rate beyond the range of the setting, so it goes into the panel
  /// directly.
  Panel at_clock(double hz) {
    Panel panel = panel_with(name, settings);
    if (traits_of(panel).matrix == Matrix::active) {
      // The gate drivers would otherwise be the first to reach their limit, on lines as short as these.
      const int short_by = static_cast<int>(hz / 95e3) - schedule_of(panel).line_clocks;
      if (draw(0, 3) > 0) panel.timing.blank_clocks += std::max(0, short_by);
    }
    const Schedule schedule = schedule_of(panel);
    panel.timing.refresh_hz = hz / (schedule.frame_lines * schedule.line_clocks);
    return panel;
  }

  double share() { return draw(0, 10'000) / 1e4; }

  std::string name;

 private:
  Panel panel_;
};

TEST(OwnTrace, PassesWheneverItsSettingsDo) {
  constexpr int kPassingBoards = 8;
  unsigned seed = 0;
  for (const chips::Part& part : chips::all_parts()) {
    if (!part.drives_columns()) continue;
    int passing = 0;
    for (int tries = 0; tries < 50 * kPassingBoards && passing < kPassingBoards; ++tries) {
      DrawnBoard board(part, ++seed);
      // Half of the clocks lie around the part's limit, and the rest anywhere below.
      const double share = seed % 2 == 0 ? 0.6 + 0.5 * board.share() : std::pow(0.02, board.share());
      const Panel panel = board.at_clock(share * part.limits.grades.back().max_clock_hz);
      if (!check_panel(panel).empty()) continue;
      ++passing;
      ASSERT_EQ(violations_in_own_trace(panel), "") << fmt::format(
          "-p {} --set {} at {} Hz with {} blank clocks", board.name, fmt::join(board.settings, " --set "),
          panel.timing.refresh_hz, panel.timing.blank_clocks);
    }
    EXPECT_EQ(passing, kPassingBoards) << part.name;
  }
}

TEST(OwnTrace, PassesAtTheVeryLimitOfTheClock) {
  for (const chips::Part& part : chips::all_parts()) {
    if (!part.drives_columns()) continue;
    Panel panel = panel_with(part.family == chips::Family::segment         ? "stn-qvga"
                             : part.family == chips::Family::analog_source ? "av-wide"
                                                                           : "xga-8bit",
                             {"source.chip=" + std::string(part.name), "glass.columns=16", "glass.rows=8",
                              "source.count=1", "timing.blank_lines=2", "timing.blank_clocks=700",
                              fmt::format("source.logic_v={}", std::max(3.3, part.limits.logic_v.min))});
    if (part.ladder != nullptr) panel.electrodes.column_pf = 50;
    Range passing_hz{100, 1e5};
    for (int step = 0; step < 40; ++step) {
      panel.timing.refresh_hz = std::sqrt(passing_hz.min * passing_hz.max);
      (check_panel(panel).empty() ? passing_hz.min : passing_hz.max) = panel.timing.refresh_hz;
    }
    panel.timing.refresh_hz = passing_hz.min;
    ASSERT_TRUE(check_panel(panel).empty()) << part.name << ": " << describe(check_panel(panel)[0]);
    EXPECT_EQ(violations_in_own_trace(panel), "") << part.name;
  }
}

// 500 clocks by 262 lines: a third of a clock is 40 ns at 63.6 Hz.
TEST(OwnTrace, AndItsSettingsAgreeOnTheHoldTimeOfVideo) {
  for (const auto& [hz, passes] : {std::pair{"63.6", true}, {"64", false}, {"76", false}}) {
    const Panel panel =
        panel_with("av-wide", {"glass.columns=16", "glass.rows=8", "timing.blank_lines=254", "source.count=1",
                               "timing.blank_clocks=365", std::string("timing.refresh_hz=") + hz});
    EXPECT_EQ(check_panel(panel).empty(), passes) << hz;
    EXPECT_EQ(violations_in_own_trace(panel).find("TAHD") == std::string::npos, passes) << hz;
  }
}

}  // namespace
}  // namespace panelscope::test
