// Traces that come with no word on their pins or their panel. The right pictures are drawn by the scripts in
// cases/.
#include "tests/replay/cases.hpp"

namespace panelscope::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(Discovery, OneLineSaysWhatWasTakenAndHowToOverrideIt) {
  const Cases cases("good_and_fst");
  const std::string notes = cases.expect_picture("good", kNoOptions, 3);
  EXPECT_THAT(notes,
              AllOf(HasSubstr("tft-64x48"), HasSubstr("PCLK=pclk HSYNC=hsync VSYNC=vsync DE=de R=r G=g B=b"),
                    HasSubstr("-p and --map")));
  EXPECT_EQ(std::ranges::count(notes, '\n'), 1);
}

TEST(Discovery, APipeWorksAsAFileDoes) {
  const Cases cases("clocks");
  cases.must("zcat board-clk.vcd.gz | panelscope capture - --view latched --frames 3 -o pipe%d.png");
  cases.expect_picture("board-clk", kNoOptions, 3);
  EXPECT_TRUE(cases.picture("pipe2.png") == cases.picture("got2.png"));
  EXPECT_THAT(cases.run("cat board-clk.vcd.gz | panelscope check -").out,
              HasSubstr("3 whole frames, no violations"));
  EXPECT_THAT(cases.run("cat board-clk.vcd.gz | panelscope list signals -").out,
              testing::ContainsRegex("clk_lcd.* PCLK"));
}

TEST(Discovery, PackedBusesAreUnpacked) {
  const Cases cases("packed_buses");
  for (const std::string& options : {kNoOptions, kVga}) cases.expect_picture("tiny-tapeout", options);
  for (const std::string& options : {kNoOptions, kSmall}) cases.expect_picture("rgb888-bus", options);
  const auto report = cases.check("timing-only", kSmall, 0);
  EXPECT_EQ(report["frames"], 3);
  expect_refusal({"capture", cases.path("timing-only.vcd.gz"), "-o", cases.path("x.png")},
                 {"pixels", "--map R="});
}

TEST(Discovery, NamesAreOnlyAHint) {
  const Cases cases("odd_names");
  for (const char* name : {"misspelt", "active-high", "rgb666", "rgb332"}) {
    cases.expect_picture(name, kNoOptions, 3);
    EXPECT_EQ(cases.check(name, kNoOptions, 0)["frames"], 3) << name;
  }
  EXPECT_THAT(cases.expect_picture("numbered"), HasSubstr("order of the file"));
}

TEST(Discovery, ThePixelClockIsTheOneThatBringsOnePixel) {
  const Cases cases("clocks");
  for (const std::string& options : {kNoOptions, kSmall}) {
    EXPECT_THAT(cases.expect_picture("board-clk", options), HasSubstr("PCLK=clk_lcd"));
    EXPECT_THAT(cases.expect_picture("bus-pclk", options), HasSubstr("PCLK=lcd_clk"));
    EXPECT_THAT(cases.expect_picture("launch-edge", options), HasSubstr("PCLK=!pclk"));
  }
  // The user's edge stays.
  EXPECT_THAT(cases.capture("launch-edge", "--map PCLK=pclk --view latched"),
              HasSubstr("--map 'PCLK=!pclk'"));
  EXPECT_FALSE(cases.picture("out.png") == cases.picture("got0.png"));
}

TEST(Discovery, AMissingPixelClockIsMade) {
  const Cases cases("odd_clocks");
  for (const char* name : {"board-clock-only", "no-clock"}) {
    EXPECT_THAT(cases.expect_picture(name, kNoOptions, 3), HasSubstr("PCLK=80/line"));
    EXPECT_THAT(cases.check(name, kNoOptions, 0)["not_judged"].dump(), HasSubstr("setup-time"));
  }
  cases.capture("no-clock", "--map PCLK=160/line");
  EXPECT_EQ(cases.picture("out.png").width, 128);
  cases.expect_picture("gated-de-alone", kNoOptions, 3);
}

TEST(Discovery, AStandardModeKeepsItsWidthThoughEachPixelComesTwice) {
  EXPECT_EQ(Cases("doubled_pixels").check("doubled", kNoOptions, 0)["panel"], "tft-640x480");
}

TEST(Discovery, InnerSignalsThatAreAheadOfThePinsDoNotShiftThePicture) {
  const Cases cases("pipelined");
  EXPECT_THAT(cases.expect_picture("pipelined", kNoOptions, 2),
              AllOf(HasSubstr("VSYNC=vga_vs"), Not(HasSubstr("DE=de"))));
}

TEST(Discovery, TwoEqualReadingsAreAQuestionWithACommandToPaste) {
  const Cases cases("two_pictures");
  const Outcome asked = cases.run("panelscope capture two-pictures.vcd.gz --view latched -o 'my frame.png'");
  ASSERT_EQ(asked.status, 2);
  EXPECT_THAT(asked.err, AllOf(HasSubstr("a_r"), HasSubstr("z_r")));
  cases.must(asked.err.substr(asked.err.find("as in: ") + 7));
  cases.expect_picture("two-pictures", "--map R=a_r --map G=a_g --map B=a_b");
  EXPECT_TRUE(cases.picture("my frame.png") == cases.picture("got0.png"));
}

TEST(Discovery, WhatIsNoDisplayGivesNoPicture) {
  const Cases cases("no_display");
  for (const char* name : {"counter.vcd.gz", "serial.vcd.gz"})
    expect_refusal({"capture", cases.path(name), "-o", cases.path("x.png")},
                   {name, "no signals mark lines and frames"});
}

TEST(Discovery, SerialRgbIsNotPassedOffAsAPackedBus) {
  const Cases cases("serial_rgb");
  expect_refusal({"capture", cases.path("serial-rgb.vcd.gz"), "-o", cases.path("x.png")},
                 {"serial RGB", "PCLK=1224/line"});
}

TEST(Discovery, APictureInsideTheDesignDoesNotStandInForDeadColourPins) {
  const Cases cases("dead_colours");
  EXPECT_THAT(cases.capture("black-pins", "--view latched"), testing::HasSubstr("R=lcd_r G=lcd_g B=lcd_b"));
  EXPECT_THAT(cases.picture("out.png").rgb, testing::Each(0));
  EXPECT_THAT(Cases::broken(cases.check("unknown-pins", kNoOptions, 1)),
              testing::Contains("unknown-level R"));
  cases.expect_picture("black-pins", "--map R=core.r --map G=core.g --map B=core.b");
}

TEST(Discovery, ListSignalsShowsEachWithItsRole) {
  const auto all = Cases("no_display").json("list signals many.vcd.gz");
  ASSERT_EQ(all.size(), 53U);
  EXPECT_EQ(all[0], nlohmann::json::parse(R"({"name": "tb.reg_0", "bits": 1, "edges": 2, "role": null})"));
  EXPECT_EQ(all[52]["name"], "tb.pad_c");

  const Cases cases("vcd_dialects");
  const auto some = cases.json(
      "list signals wide.vcd.gz --filter '?sync' --filter 'tb.gp*' --map 'R=gpio[39:34]' "
      "--map 'G=gpio[33:28]' --map 'B=gpio[27:22]'");
  ASSERT_EQ(some.size(), 3U);
  // The trace has 8 lines and then 3 frames of 56.
  EXPECT_EQ(
      some[0],
      nlohmann::json({{"name", "tb.hsync"}, {"bits", 1}, {"edges", 2 * (8 + 3 * 56)}, {"role", "HSYNC"}}));
  EXPECT_EQ(some[2]["bits"], 40);
  EXPECT_EQ(some[2]["role"], "R G B");
}

TEST(PanelChoice, RgbGetsColourGlassOfItsSize) {
  const Cases cases("other_sizes");
  for (const std::string size : {"320x240", "480x272", "800x480"}) {
    cases.expect_picture(size);
    EXPECT_THAT(cases.capture(size, kVga + " --view latched --settle 0"), HasSubstr("try -p tft-" + size));
  }
  cases.expect_picture("320x240", "-p tft-320x240");
  EXPECT_THAT(cases.expect_picture("de-801"), HasSubstr("DE is 1 clock too long"));
  EXPECT_THAT(cases.capture("de-801", kVga + " --settle 0"),
              AllOf(HasSubstr("too long"), HasSubstr("tft-800x480")));
  EXPECT_EQ(Cases::broken(cases.check("de-801", kNoOptions, 1)), Arguments{"clocks-per-line DE"});
  for (const std::string& options : {kNoOptions, kSmall}) cases.expect_picture("rgb565-bus", options);
}

TEST(PanelChoice, APolThatIsHeldHighIsPointedOut) {
  const Workbench bench;
  const auto notes_for = [&](const std::string& panel) {
    return bench.run("panelscope trace pattern:gray:128 -o t.vcd -p " + panel + " && panelscope check t.vcd")
        .err;
  };
  EXPECT_THAT(notes_for("xga-va"), HasSubstr("POL is held high, which makes a negative on xga-8bit"));
  EXPECT_THAT(notes_for("xga-8bit"), testing::Not(HasSubstr("POL")));
}

TEST(PanelChoice, DriversPinsGetTheBuiltInPanelThatFits) {
  const Workbench bench;
  for (const char* name :
       {"xga-8bit", "sxga-8bit", "xga-6bit", "vga-6bit", "av-wide", "stn-hvga", "cstn-qvga", "cstn-vga"}) {
    bench.must(std::string("panelscope trace pattern:gray:128 -o t.vcd -p ") + name);
    EXPECT_EQ(bench.json("check t.vcd")["panel"], name);
  }
}

TEST(PanelChoice, AnStnOfAnotherSizeGetsGlassAndBiasToSuit) {
  const Cases cases("stn_strangers");
  EXPECT_THAT(cases.capture("stn-240x64", "--view latched"),
              HasSubstr("XCK=shift LP=strobe YD=first D=nibble"));
  const Picture got = cases.picture("out.png");
  ASSERT_EQ(std::pair(got.width, got.height), std::pair(240, 64));
  EXPECT_EQ(got.row(20)[3 * 20], 255);
  EXPECT_EQ(got.row(20)[3 * 21], 0);
  EXPECT_EQ(got.row(20)[3 * 239], 255);
  // The best ratio is the root of the rows, and 1.
  EXPECT_THAT(cases.run("panelscope show stn-240x64.vcd.gz").out,
              testing::ContainsRegex("ratio = 9(\\.0)? "));
  EXPECT_EQ(cases.check("stn-240x64", kNoOptions, 0)["frames"], 3);
}

TEST(PanelChoice, ShowPrintsAPanelThatPlaysTheTraceAlike) {
  const Cases cases("clocks");
  cases.must("panelscope show launch-edge.vcd.gz > found.toml");
  EXPECT_THAT(cases.read("found.toml"), HasSubstr(R"(PCLK = "!pclk")"));
  cases.capture("launch-edge", kNoOptions, "chosen.png");
  EXPECT_EQ(cases.capture("launch-edge", "-p found.toml"), "");
  EXPECT_TRUE(cases.picture("out.png") == cases.picture("chosen.png"));
}

TEST(PanelChoice, OnlyASuiteOfFormat1KeepsXga) {
  const Cases cases("good_and_fst");
  for (const auto& [format, width] : {std::pair("1", 1024), {"2", 64}}) {
    cases.write("s.toml", std::string("format = ") + format +
                              "\n[[case]]\nname = 'a'\ninput = 'good.vcd.gz'\nview = 'latched'\n");
    cases.must(
        "panelscope regress s.toml --update && panelscope regress s.toml && cp $(find . -path "
        "'*baselines*.png' | sort | head -1) first.png");
    EXPECT_EQ(cases.picture("first.png").width, width);
  }
}

TEST(Handheld, OneGreyPixelAClockPlaysOnPassiveGlass) {
  const Cases cases("handheld");
  EXPECT_THAT(cases.capture("handheld", "--view latched"), HasSubstr("stn-160x144"));
  Picture right(160, 144);
  for (int y = 0; y < 144; ++y) {
    for (int x = 0; x < 160; ++x) {
      const bool set = x == 0 || x == 159 || y == 0 || y == 143 || x == y;
      std::fill_n(&right.at(x, y, 0), 3, 85 * (set ? 3 : x / 40 % 3));
    }
  }
  EXPECT_TRUE(cases.picture("out.png") == right);

  cases.capture("handheld");
  const Picture light = cases.picture("out.png");
  const auto green = [&](int x, int y) { return light.row(y)[3 * x + 1]; };
  EXPECT_GT(green(20, 130), green(60, 130));
  EXPECT_GT(green(60, 130), green(100, 130));
  EXPECT_GT(green(100, 130), green(130, 130));
  EXPECT_GT(green(20, 130), 3 * green(130, 130));
  const auto report = cases.check("handheld", kNoOptions, 0);
  EXPECT_EQ(report["frames"], 3);
  EXPECT_NEAR(report["mode"]["refresh_hz"].get<double>(), 1e9 / (154 * 870 * 125), 0.01);
  EXPECT_EQ(Cases::broken(cases.check("handheld", "-p stn-160x160", 1)), Arguments{"lines-per-frame HSYNC"});
}

TEST(Files, VectorsOfAnyRangeAndWidthCanBeMapped) {
  const Cases cases("vcd_dialects");
  cases.expect_picture("ranges", kSmall + " --map 'R=p[6:3]' --map 'G=q[10:5]' --map 'B=s[1:4]'");
  cases.expect_picture("wide", kSmall + " --map 'R=gpio[39:34]' --map 'G=gpio[33:28]' --map 'B=gpio[27:22]'");
  cases.expect_picture("pymtl3", kSmall);
}

TEST(Files, EachFormatGivesThePicture) {
  const Cases analyzers("analyzer_files");
  const Cases ila("vivado_ila");
  const Cases fst("good_and_fst");
  for (const std::string& options : {kNoOptions, kSmall}) {
    for (const char* file : {"sigrok.csv", "sigrok-time.csv", "dslogic.dsl"})
      analyzers.expect_picture(file, options);
    EXPECT_THAT(ila.expect_picture("vivado-ila.csv", options, 3), HasSubstr("a rate is assumed"));
    fst.expect_picture("fst.fst", options);
  }
  EXPECT_DOUBLE_EQ(analyzers.check("sigrok-time.csv", kSmall, 0)["sample_period_s"].get<double>(), 1e-6);
}

}  // namespace
}  // namespace panelscope::test
