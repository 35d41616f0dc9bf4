// Whole modules, driven by pins and by lines.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "engine/loader/panel_file.hpp"
#include "tests/support/drawn_settings.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scenes.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

void expect_equal_paths(const Panel& panel) {
  PictureDrive by_pins(panel, DrivePath::pin);
  PictureDrive by_lines(panel, DrivePath::line);
  for (int frame = 0; frame < 3; ++frame) {
    const Picture picture = noise(panel, frame);
    const DriveFrame& a = by_pins.drive(picture, frame);
    const DriveFrame& b = by_lines.drive(picture, frame);
    ASSERT_EQ(a.duration, b.duration);
    ASSERT_TRUE(a.lines == b.lines);
    ASSERT_TRUE(a.pulses == b.pulses);
    ASSERT_EQ(a.carried_rows, b.carried_rows);
    ASSERT_EQ(a.reversed, b.reversed);
    ASSERT_TRUE(std::ranges::equal(a.samples(), b.samples())) << "frame " << frame;
  }
  EXPECT_EQ(by_pins.module().starved_chips(), by_lines.module().starved_chips());
}

/// Draws a small variant of a built-in panel: any straps, directions, timing and faults.
class Variant : public DrawnSettings {
 public:
  Variant(const std::string& name, unsigned seed) : DrawnSettings(seed), panel_(load_panel(name)) {
    set("glass.rows", 2 * draw(4, 12));
    set("glass.columns", draw(8, 150));
    set("source.count", draw(3, 5));
    set("gate.count", 2 * panel_.halves());
    set("timing.blank_lines", draw(0, 5));
    set("timing.blank_clocks", draw(8, 40));
    for (const auto& strap : panel_.source.pins) choose(panel_, "source.pins." + strap.first);
    panel_ = panel_with(name, settings);
    for (const char* key :
         {"gate.direction", "gate.precharge", "timing.inversion", "timing.dither", "timing.polarity_by",
          "timing.correct_direction", "source.alternate_rev2", "timing.invert_data"})
      choose(panel_, key);
    if (traits_of(panel_).matrix == Matrix::active) set("source.start_delay_clocks", draw(0, 3));
    if (traits_of(panel_).matrix == Matrix::active) set("timing.gate_lead_us", draw(0, 20));
    if (draw(0, 1) == 1) add_faults();
  }

 private:
  void add_faults() {
    for (const char* key : {"faults.stuck_bit", "faults.stuck_high", "faults.missing_rev2"})
      choose(panel_, key);
    if (draw(0, 2) == 0) set("faults.broken_source_link", draw(1, 2));
    if (draw(0, 2) == 0) set("faults.wrong_direction_chip", draw(1, 3));
    if (draw(0, 2) == 0) set("faults.broken_gate_link", 1);
    set("faults.dead_gate_output", draw(0, 8));
  }

  Panel panel_;
};

TEST(Paths, AreEqualOnEveryPanelWhateverItsStrapsAndFaults) {
  unsigned seed = 0;
  for (const std::string& name : driver_panel_names()) {
    for (int i = 0; i < 25; ++i) {
      const Variant variant(name, ++seed);
      SCOPED_TRACE(fmt::format("-p {} --set {}", name, fmt::join(variant.settings, " --set ")));
      ASSERT_NO_FATAL_FAILURE(expect_equal_paths(panel_with(name, variant.settings)));
    }
  }
}

/// Hides the module from the controller, which then has no way in but `set_pins`, as a trace has.
struct EdgeByEdge final : PinSink {
  explicit EdgeByEdge(const Panel& panel) : module(make_module(panel)) {}
  void set_pins(Picoseconds time, const PinLevels& levels) override { module->set_pins(time, levels); }

  std::unique_ptr<Module> module;
};

TEST(Paths, AModuleTakesFromItsControllerWhatAnyOtherSinkIsSent) {
  unsigned seed = 1000;
  for (const std::string& name : driver_panel_names()) {
    for (int i = 0; i < 10; ++i) {
      const Variant variant(name, ++seed);
      SCOPED_TRACE(fmt::format("-p {} --set {}", name, fmt::join(variant.settings, " --set ")));
      const Panel panel = panel_with(name, variant.settings);
      PictureDrive direct(panel, DrivePath::pin);
      const auto controller = make_controller(panel);
      EdgeByEdge sink(panel);
      for (int frame = 0; frame < 2; ++frame) {
        const Picture picture = noise(panel, frame);
        controller->send_pins(picture, frame, sink);
        sink.module->recorder().cut(controller->next_frame_time());
        const DriveFrame& a = *sink.module->recorder().take_frame();
        const DriveFrame& b = direct.drive(picture, frame);
        ASSERT_TRUE(a.lines == b.lines);
        ASSERT_TRUE(a.pulses == b.pulses);
        ASSERT_TRUE(std::ranges::equal(a.samples(), b.samples())) << "frame " << frame;
      }
    }
  }
}

/// What a row's columns hold as it is written.
std::vector<int> written_samples(const Panel& panel, const DriveFrame& frame, int row) {
  const auto pulse = std::ranges::find(frame.pulses.rbegin(), frame.pulses.rend(), row, &RowPulse::row);
  std::vector<int> samples;
  for (int dot = 0; pulse != frame.pulses.rend() && dot < panel.dots(); ++dot)
    samples.push_back(frame.sample(frame.written_line(*pulse), dot));
  return samples;
}

/// Whether each dot holds the level that belongs to its own value, with `picture` all black or white.
bool holds_picture(const Panel& panel, const Picture& picture) {
  PictureDrive drive(panel, DrivePath::pin);
  const DriveFrame& frame = drive.drive(picture, 0);
  for (int row = 0; row < panel.glass.rows; ++row) {
    const std::vector<int> samples = written_samples(panel, frame, row);
    if (samples.empty()) return false;
    const auto [low, high] = std::ranges::minmax(samples);
    for (int dot = 0; dot < panel.dots(); ++dot) {
      const bool like_first = (2 * samples[dot] > low + high) == (2 * samples[0] > low + high);
      if (like_first != (picture.row(row)[dot] == picture.row(row)[0])) return false;
    }
  }
  return true;
}

TEST(OwnModule, WorksWithEveryColumnDriverInEveryDirection) {
  const Scratch scratch;
  for (const chips::Part& part : chips::all_parts()) {
    if (!part.drives_columns()) continue;
    const std::string file = scratch.write(
        "own.toml", fmt::format("format = 1\n[glass]\ncolumns = 171\nrows = 9\nfilter = 'stripe'\n"
                                "[source]\nchip = '{}'\ncount = 4\n",
                                part.name));
    for (const bool reversed : {false, true}) {
      SCOPED_TRACE(fmt::format("{}, reversed: {}", part.name, reversed));
      const Panel panel = panel_with(
          file, {fmt::format("source.pins.{}={}", part.direction_pin, reversed ? 'L' : 'H'),
                 reversed ? "gate.direction=up" : "gate.direction=down", "timing.correct_direction=true"});
      EXPECT_EQ(panel.source.chip, &part);
      std::mt19937 random(5);
      EXPECT_TRUE(
          holds_picture(panel, painted(panel, [&](int, int) { return random() % 2 == 0 ? 0 : 255; })));
      expect_equal_paths(panel);
    }
  }
}

}  // namespace
}  // namespace panelscope::test
