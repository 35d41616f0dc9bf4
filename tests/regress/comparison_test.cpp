// The figures of a difference, its place on the panel, and what a PNG records.
#include "engine/analysis/diff/comparison.hpp"

#include <random>

#include "engine/analysis/diff/color_difference.hpp"
#include "engine/emulator/capture.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/loader/panel_text.hpp"
#include "tests/cli/commands.hpp"
#include "tests/support/rig.hpp"

namespace panelscope::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

TEST(ColorDifference, GivesTheValuesThatSharmaWuAndDalalPublished) {
  for (const auto& [first, second, published] :
       std::vector<std::tuple<Lab, Lab, double>>{{{50, 2.6772, -79.7751}, {50, 0, -82.7485}, 2.0425},
                                                 {{50, 2.8361, -74.0200}, {50, 0, -82.7485}, 3.4412},
                                                 {{50, -1.3802, -84.2814}, {50, 0, -82.7485}, 1.0000},
                                                 {{50, 0, 0}, {50, -1, 2}, 2.3669},
                                                 {{50, 2.49, -0.001}, {50, -2.49, 0.0009}, 7.1792},
                                                 {{50, 2.49, -0.001}, {50, -2.49, 0.0011}, 7.2195},
                                                 {{50, -0.001, 2.49}, {50, 0.0009, -2.49}, 4.8045},
                                                 {{50, 2.5, 0}, {73, 25, -18}, 27.1492}}) {
    EXPECT_NEAR(ciede2000(first, second), published, 1e-4);
    EXPECT_NEAR(ciede2000(second, first), published, 1e-4);
  }
  const Lab red = lab_from_linear({1, 0, 0});
  EXPECT_NEAR(red.l, 53.24, 0.03);
  EXPECT_NEAR(red.a, 80.09, 0.03);
  EXPECT_NEAR(red.b, 67.20, 0.03);
}

TEST(ColorDifference, TheCubeRootIsThatOfTheStandardLibrary) {
  for (int i = -5000; i < 5000; ++i) {
    const double value = std::exp(i / 500.0);
    ASSERT_NEAR(cube_root(value) / std::cbrt(value), 1, 2e-14) << value;
  }
}

TEST(ColorDifference, TheQuickBoundNeverRulesOutALargerValue) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-1, 1);
  for (int i = 0; i < 200'000; ++i) {
    const double step = i % 2 == 0 ? 2 : 100;
    const Lab first{50 + 50 * any(random), 110 * any(random), 110 * any(random)};
    const Lab second{first.l + any(random), first.a + step * any(random), first.b + step * any(random)};
    ASSERT_TRUE(ciede2000_may_exceed(first, second, 0.999999 * ciede2000(first, second)));
  }
}

TEST(Comparison, TheColourDifferenceIsTheLargestOfAllPixels) {
  std::mt19937 random(1);
  for (int width = 1; width < 1500; width += 51) {
    Picture a(width, 1);
    Picture b(width, 1);
    for (std::size_t i = 0; i < a.rgb.size(); ++i) {
      a.rgb[i] = random() % 240;
      b.rgb[i] = a.rgb[i] + random() % 16;
    }
    const auto lab = [](const Picture& picture, int x) {
      const auto light = [&](int channel) { return linear_from_srgb(picture.at(x, 0, channel) / 255.0); };
      return lab_from_linear({light(0), light(1), light(2)});
    };
    double largest = 0;
    for (int x = 0; x < width; ++x) largest = std::max(largest, ciede2000(lab(a, x), lab(b, x)));
    EXPECT_DOUBLE_EQ(compare({a, b}).max_delta_e, largest) << width;
  }
}

TEST(Comparison, GivesTheWorstPixelAndTheBoxOfWhatIsNotIgnored) {
  const Picture black(10, 10);
  Picture marked = black;
  marked.at(2, 1, 0) = 3;
  std::fill_n(&marked.at(7, 4, 0), 3, 255);
  marked.at(9, 9, 1) = 1;
  const Difference all = compare({black, marked, 1});
  EXPECT_EQ(all.box, (Region{2, 1, 6, 4}));
  EXPECT_EQ(std::pair(all.worst->x, all.worst->y), std::pair(7, 4));
  EXPECT_NEAR(all.max_delta_e, 100, 0.01);

  const std::array<Region, 2> ignored{{{6, 3, 20, 2}, {7, 4, 1, 1}}};
  const Difference rest = compare({black, marked, 1, ignored});
  EXPECT_EQ(rest.box, (Region{2, 1, 1, 1}));
  EXPECT_EQ(rest.max_difference, 3);
  EXPECT_EQ(rest.pixels, 100 - 4 * 2);
}

RecordedFrame captured(const Panel& panel, const std::string& pattern, int scale = 1) {
  const Scratch scratch;
  Simulator simulator(backend(), panel);
  const std::unique_ptr<Input> input = open_input(pattern, panel);
  input->settle(simulator, 12);
  input->advance(simulator);
  return RecordedFrame::read(scratch.write("f.png", encode_frame(simulator.glass(), {.scale = scale})));
}

std::vector<std::string> places(const RecordedFrame& a, const RecordedFrame& b) {
  std::vector<std::string> texts;
  for (const Confinement& place : compare_frames(a, b, 0, {}, nullptr).confinements)
    texts.push_back(place.text);
  return texts;
}

TEST(Confinement, NamesThePartThatAFaultWasPutIn) {
  const Panel sound = panel_with("xga-8bit", {"glass.columns=520", "glass.rows=300"});
  const RecordedFrame good = captured(sound, "pattern:gray:128");
  const auto with = [&](const std::string& fault) {
    return places(good, captured(changed(sound, set_options(std::vector{fault})), "pattern:gray:128"));
  };
  EXPECT_THAT(with("faults.offset_chip=4"), ElementsAre("source chip 4 (x 384 to 511)"));
  EXPECT_THAT(with("faults.broken_gate_link=1"), ElementsAre("the rows of gate driver 2 (y 256 to 299)"));
  EXPECT_THAT(with("faults.dead_gate_output=100"), ElementsAre("row 100 (y 99)"));
  EXPECT_THAT(with("faults.dead_source_output=500"), ElementsAre("source output 500 (chip 2, x 166)"));
  EXPECT_THAT(with("source.references.VH128=8.9"), ElementsAre("one polarity of the dot inversion"));
  EXPECT_THAT(with("temperature_c=60"), IsEmpty());
  EXPECT_THAT(with("vcom.offset_mv=100"), IsEmpty());
  EXPECT_THAT(places(good, captured(sound, "pattern:color:80A080")), Contains("the green subpixels"));
}

TEST(Confinement, FollowsScaledFramesAndTheDeltaFilter) {
  for (const auto& [name, scale] : {std::pair("xga-8bit", 3), {"av-delta", 1}}) {
    const auto frame = [&, name = name, scale = scale](const std::string& fault) {
      return captured(panel_with(name, {"glass.columns=32", "glass.rows=16", fault}), "pattern:gray:128",
                      scale);
    };
    EXPECT_THAT(places(frame("faults.dead_source_output=0"), frame("faults.dead_source_output=20")),
                ElementsAre(StartsWith("source output 20 ")))
        << name;
  }
}

TEST(Provenance, EveryPanelComesBackFromItsRecordWhichHoldsNoPath) {
  for (const std::string& name : builtin_panel_names()) {
    const Scratch scratch;
    const Panel panel =
        load_panel(scratch.write("mine.toml", "extends = '" + name + "'\ntemperature_c = 31.5\n"));
    Simulator simulator(backend(), panel);
    const Provenance record = Provenance::of(simulator.glass(), View::mean);
    for (const auto& [keyword, text] : record.png_text()) EXPECT_THAT(text, Not(HasSubstr(scratch.path())));
    Panel back = Provenance::from(record.png_text()).value().panel().value();
    back.description = panel.description;
    EXPECT_EQ(panel_text(back), panel_text(panel)) << name;
  }
}

TEST(DiffCommand, SaysWhereFramesDifferAndWhichSettingChanged) {
  const Scratch scratch;
  for (const char* chip : {"0", "2"}) {
    expect_success({"capture", "pattern:gray:128", "--set", "glass.columns=300", "--set", "glass.rows=8",
                    "--set", std::string("faults.offset_chip=") + chip, "-o",
                    scratch.path(std::string(chip) + ".png")});
  }
  const std::string a = scratch.path("0.png");
  const std::string b = scratch.path("2.png");
  const auto found = json_of({"diff", a, b}, 1);
  EXPECT_EQ(found["confined_to"][0]["kind"], "source_chip");
  EXPECT_EQ(found["confined_to"][0]["number"], 2);
  EXPECT_EQ(found["changed"], nlohmann::json::array({"faults.offset_chip: 0 -> 2"}));

  const std::string bare_a = scratch.write("a.png", encode_png(read_picture(a)));
  const std::string bare_b = scratch.write("b.png", encode_png(read_picture(b)));
  EXPECT_TRUE(json_of({"diff", bare_a, bare_b}, 1)["confined_to"].empty());
  EXPECT_THAT(
      run_panelscope({"diff", bare_a, bare_b, "--set", "glass.columns=300", "--set", "glass.rows=8"}).out,
      HasSubstr("source chip 2"));
  expect_refusal({"diff", a, b, "-p", "vga-6bit"}, {"300x8", "640x480"});
}

}  // namespace
}  // namespace panelscope::test
