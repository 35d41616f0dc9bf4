// Traces of a controller's bus, as a user brings them.
#include <fmt/format.h>

#include <fstream>

#include "tests/replay/cases.hpp"

namespace panelscope::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// With no options, the trace must show corner.png in the five bits that all its colours have. Gives the
/// notes.
std::string expect_corner(const Cases& cases, const std::string& trace) {
  std::string notes = cases.capture(trace, "--view latched");
  const Picture got = cases.picture("out.png");
  const Picture right = cases.picture("corner.png");
  int wrong = 0;
  for (int dot = 0; dot < 3 * 64 * 48; ++dot) {
    if (got.at(dot / 3 % 64, dot / 3 / 64, dot % 3) >> 3 != right.rgb[dot] >> 3) ++wrong;
  }
  EXPECT_EQ(wrong, 0) << trace << '\n' << notes;
  return notes;
}

TEST(BusTraces, EveryBusIsFoundWithNoOptionsAndPassesTheCheck) {
  const Cases cases("every_bus");
  for (const auto& [trace, bus] : {std::pair{"spi", "4-wire SPI"},
                                   {"mode-3", "4-wire SPI"},
                                   {"unnamed", "SCK=D3 MOSI=D0 DC=D4 CS=D1 RES=D2"},
                                   {"design", "DC=lcd_dc"},
                                   {"three-wire", "3-wire SPI"},
                                   {"8080-8", "8-bit 8080"},
                                   {"8080-16", "16-bit 8080"}}) {
    EXPECT_THAT(expect_corner(cases, trace), AllOf(HasSubstr(bus), HasSubstr("st7789-240x320")));
    EXPECT_THAT(Cases::broken(cases.check(trace, "", 0)), IsEmpty()) << trace;
  }
  expect_refusal(
      {"capture", cases.path("spi.vcd.gz"), "-p", cases.path("tft.toml"), "-o", cases.path("x.png")},
      {"SPI", "own controller"});
}

TEST(BusTraces, ChooseTheirModuleByCommandsAndWindowsOrAsk) {
  const Cases cases("every_module");
  for (const std::string name : {"st7789-135x240", "st7789-170x320", "st7789-240x240", "st7789-240x320-tn",
                                 "ili9341-240x320", "st7735-128x160"})
    EXPECT_THAT(expect_corner(cases, name), HasSubstr("on " + name));
  EXPECT_THAT(expect_corner(cases, "running"), AllOf(HasSubstr("st7789-135x240"), HasSubstr("no start-up")));
  expect_refusal({"check", cases.path("larger.vcd.gz")}, {"other controllers are not emulated"});
  expect_refusal({"check", cases.path("either.vcd.gz")}, {"ili9341-240x320", "-p st7789-240x320"});
}

TEST(BusTraces, EachMistakeBreaksItsOwnRuleAndAFastClockCanBeWaived) {
  const Cases cases("bus_mistakes");
  const std::string module = "-p st7789-240x320";
  for (const auto& [trace, rule] : {std::pair{"short-reset", "reset-pulse RES"},
                                    {"early-slpout", "wait-after-reset RES"},
                                    {"no-wait", "wait-after-slpout SLPOUT"},
                                    {"unknown", "unknown-command F9"},
                                    {"count", "parameter-count B7"},
                                    {"backwards", "ladder-order E0"},
                                    {"rail", "VCOMS VCOMS"},
                                    {"window", "window 2A"}})
    EXPECT_THAT(Cases::broken(cases.check(trace, module, 1)), ElementsAre(rule));
  EXPECT_THAT(Cases::broken(cases.check("fast", module, 1)),
              testing::UnorderedElementsAre("tSCYCW SCK", "tSHW SCK", "tSLW SCK"));
  EXPECT_THAT(cases.check("fast", module + " --waive clock", 0)["not_judged"].dump(), HasSubstr("waived"));
  EXPECT_THAT(Cases::broken(cases.check("count", module + " --waive clock", 1)),
              ElementsAre("parameter-count B7"));
}

TEST(BusTraces, ACaptureIsTheFinalPictureAtRestUnlessItStartsFromATime) {
  const Cases cases("red_then_blue");
  const auto red_over_blue = [&](const std::string& options) {
    cases.capture("two", "-p st7789-240x240 " + options);
    return cases.picture("out.png").at(4, 4, 0) - cases.picture("out.png").at(4, 4, 2);
  };
  EXPECT_LT(red_over_blue(""), -150);
  EXPECT_GT(red_over_blue("--from 280ms"), 150);
  EXPECT_EQ(cases.run("panelscope capture two.vcd.gz -p st7789-240x240 --from 1s -o x.png").status, 2);

  cases.write("suite.toml",
              "format = 2\n[[case]]\nname = 'two'\ninput = 'two.vcd.gz'\npanel = 'st7789-240x240'\n"
              "settings.glass = { columns = 8, rows = 8 }\nview = 'latched'\n");
  cases.must("panelscope regress suite.toml --update && panelscope regress suite.toml");
  cases.must("gunzip two.vcd.gz && head -n -2000 two.vcd | gzip > two.vcd.gz");
  EXPECT_EQ(cases.run("panelscope regress suite.toml").status, 1);
}

TEST(BusTraces, TheBuiltInHostsOwnBreakNoRuleAndLatchTheirPictures) {
  const Workbench bench;
  for (const char* module : {"st7789-135x240 --set host.bus=spi-3wire --set registers.DBI=3",
                             "ili9341-240x320", "st7735-128x128 --set host.bus=8080-16"}) {
    const std::string options = fmt::format(" -p {} --set glass.columns=40 --set glass.rows=30", module);
    bench.must(
        fmt::format("panelscope trace pattern:testcard -o t.vcd{0} && panelscope check t.vcd{0} && "
                    "panelscope capture t.vcd --view latched -o a.png{0} && "
                    "panelscope capture pattern:testcard --view latched -o b.png{0} && "
                    "panelscope diff a.png b.png",
                    options));
  }
}

/// Each command of a capture's own decode, as its time in ms and its bytes.
std::vector<std::pair<double, std::string>> decoded_elsewhere(const std::filesystem::path& path) {
  std::vector<std::pair<double, std::string>> commands;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#') || line.find("RES") != std::string::npos) continue;
    commands.emplace_back(std::stod(line), line.substr(12, line.find(" bytes") - 12));
  }
  return commands;
}

TEST(RealCaptures, OfSt7735ModulesGiveEveryCommandAndPixelAndTheirBrokenWaits) {
  if (!outside_data()) GTEST_SKIP() << "PANELSCOPE_OUTSIDE_DATA is not set";
  const Workbench bench;
  struct Capture {
    std::string name;
    std::string panel;
    int pixels;
  };
  for (const Capture& capture : {Capture{"st7735", "st7735-128x128", 128 * 128},
                                 {"st7735_snippet", "st7735-128x128", 90},
                                 {"st7735_unknown_command", "st7735-128x160", 128 * 160},
                                 {"st7735_unknown_command_snippet", "st7735-128x160", 0}}) {
    const std::string stem = *outside_data() / "captures/st7735" / capture.name;
    SCOPED_TRACE(stem);
    const std::string trace = shell_word(stem + ".sr");
    const auto expected = decoded_elsewhere(stem + ".txt");
    std::size_t count = 0;
    int pixels = 0;
    for (const auto& command : bench.json("list commands " + trace)) {
      if (command["code"].is_null()) continue;
      std::string text = fmt::format("{:02X}", command["code"].get<int>());
      for (const int byte : command["parameters"]) text += fmt::format(" {:02X}", byte);
      if (command["name"] == "RAMWR") text += fmt::format(" [{}", command["words"].get<int>());
      pixels += command["pixels"].get<int>();
      EXPECT_EQ(text, expected.at(count).second);
      EXPECT_NEAR(1000 * command["time_s"].get<double>(), expected.at(count++).first, 0.001);
    }
    EXPECT_EQ(count, expected.size());
    EXPECT_EQ(pixels, capture.pixels);

    // The first two fill with black, and the others with green. What is not written is noise.
    const bool hurried = capture.panel == "st7735-128x160";
    bench.must("panelscope capture " + trace + " --view latched -o got.png");
    const Picture got = bench.picture("got.png");
    int filled = 0;
    for (std::size_t dot = 0; dot < got.rgb.size(); dot += 3)
      filled += got.rgb[dot] == 0 && got.rgb[dot + 1] == (hurried ? 255 : 0) && got.rgb[dot + 2] == 0 ? 1 : 0;
    EXPECT_EQ(filled, capture.pixels);

    const auto report = bench.json("check " + trace, hurried ? 1 : 0);
    EXPECT_EQ(report["panel"], capture.panel);
    if (!hurried) continue;
    EXPECT_THAT(
        Cases::broken(report),
        testing::IsSupersetOf({"wait-after-swreset SWRESET", "wait-after-slpout SLPOUT", "unknown-command EC",
                               "unknown-command B7", "unknown-command F2", "parameter-count E0"}));
  }
}

}  // namespace
}  // namespace panelscope::test
