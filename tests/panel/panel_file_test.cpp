#include "engine/loader/panel_file.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <filesystem>

#include "engine/loader/panel_text.hpp"
#include "engine/modules/module_kind.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using SettingTexts = std::vector<std::string>;

class PanelFile : public testing::Test {
 protected:
  Panel load(std::string_view text) { return load_panel(scratch_.write("my.toml", text)); }
  std::string error_in(std::string_view text) {
    return error_of([&] { load(text); });
  }
  void expect_round_trip(const Panel& panel) {
    Panel loaded = load(panel_text(panel));
    loaded.name = panel.name;
    EXPECT_TRUE(loaded == panel) << panel.name;
  }

  Scratch scratch_;
};

std::string error_of_set(const std::string& panel, const std::string& setting) {
  return error_of([&] { panel_with(panel, {setting}); });
}

TEST_F(PanelFile, ATableIsAnArrayAndMayBeEmptied) {
  const Panel panel = load(
      "extends = 'xga-monitor'\ncolor_table.red = []\ncolor_table.green = [0, 127.5, 250]\noverdrive.table = "
      "[[0, 9], [-9, 0]]");
  EXPECT_TRUE(panel.color_table.channels[0].empty());
  EXPECT_EQ(panel.color_table.channels[1], (std::vector{0.0, 127.5, 250.0}));
  EXPECT_EQ(panel.overdrive.table, (std::vector{0.0, 9.0, -9.0, 0.0}));
  EXPECT_THAT(error_in("\ncolor_table.red = [0, 300]"), AllOf(HasSubstr("my.toml:2"), HasSubstr("0 to 255")));
  EXPECT_THAT(error_in("color_table.red = [9]"), HasSubstr("takes 2 to 256 numbers"));
  EXPECT_THAT(error_in("overdrive.table = [0, 1, 2]"), HasSubstr("takes a square"));
  EXPECT_THAT(error_in("overdrive.gain = 1"), HasSubstr("tune overdrive"));
}

TEST_F(PanelFile, AShortTextKeepsTheUsersExtendsAndKeysFromAnyFolder) {
  scratch_.write("base.toml", "extends = 'xga-monitor'\nmap.CK = 'clk'\nmap.LS = 'load'");
  const std::string mine =
      scratch_.write("mine.toml", "extends = 'base.toml'\ntiming.refresh_hz = 60\nmap.LS = ''");
  for (const SettingTexts& edits : {SettingTexts{"vcom.offset_mv=5", "color_table.red=none"},
                                    SettingTexts{"source.chip=LH168D", "vcom.level_v=5.1"}}) {
    const Panel panel = load_panel(mine, set_options(edits));
    const std::string output = scratch_.path("out/short.toml");
    const std::string text = short_panel_text(panel, base_of(mine), output);
    EXPECT_THAT(text, AllOf(HasSubstr("extends = \"../base.toml\""), HasSubstr("refresh_hz = 60"),
                            testing::Not(HasSubstr("k11_pn"))));
    Panel loaded = load_panel(scratch_.write("out/short.toml", text));
    loaded.name = panel.name;
    EXPECT_TRUE(loaded == panel) << text;
  }
}

TEST_F(PanelFile, TextOfEachBuiltinLoadsBackEqual) {
  for (const std::string& name : builtin_panel_names()) expect_round_trip(load_panel(name));
}

TEST_F(PanelFile, TextKeepsOpenReferencesFaultsAndAwkwardWords) {
  expect_round_trip(panel_with("xga-6bit", {"source.references.VH8=open", "faults.stuck_bit=YA3",
                                            "description=a \"15\\\" panel\tat 5 €", "vcom.offset_mv=1e-5"}));
}

TEST_F(PanelFile, TextOfAPanelWithAnotherChipLoadsBackEqual) {
  for (const char* chip : {"source.chip=LH168A", "source.chip=LH168D"})
    expect_round_trip(panel_with("xga-8bit", {chip}));
  expect_round_trip(panel_with("vga-6bit", {"source.chip=LH168R"}));
}

TEST_F(PanelFile, LaterLayersWinAndTheRestIsInherited) {
  std::filesystem::create_directory(scratch_.path("lab"));
  scratch_.write("lab/base.toml", "extends = 'vga-6bit'\ntemperature_c = 10\nvcom.offset_mv = 5\n");
  scratch_.write("lab/warm.toml", "extends = 'base.toml'\ntemperature_c = 40\ntiming.refresh_hz = 50\n");
  const std::string file = scratch_.write("top.toml", "format = 1\nextends = 'lab/warm.toml'\n");
  const Panel panel = panel_with(file, {"timing.refresh_hz=70", "timing.inversion=frame"});
  EXPECT_EQ(panel.glass.columns, 640);
  EXPECT_EQ(panel.vcom.offset_mv, 5);
  EXPECT_EQ(panel.temperature_c, 40);
  EXPECT_EQ(panel.timing.refresh_hz, 70);
  EXPECT_EQ(panel.timing.inversion, Inversion::frame);
}

TEST_F(PanelFile, LoopOfExtendsIsRefused) {
  scratch_.write("other.toml", "\nextends = './my.toml'\n");
  EXPECT_THAT(error_in("extends = 'other.toml'\n"), HasSubstr("other.toml:2: extends makes a loop"));
}

TEST_F(PanelFile, ExtendsGoesSixteenFilesDeep) {
  scratch_.write("1.toml", "extends = 'stn-qvga'");
  for (int i = 2; i <= 17; ++i)
    scratch_.write(fmt::format("{}.toml", i), fmt::format("extends = '{}.toml'", i - 1));
  EXPECT_EQ(traits_of(load_panel(scratch_.path("16.toml"))).matrix, Matrix::passive);
  EXPECT_THAT(error_of([&] { load_panel(scratch_.path("17.toml")); }), HasSubstr("16 files deep"));
}

TEST_F(PanelFile, MistakesGetTheirLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"vcom.ofset_mv = 3", "unknown key vcom.ofset_mv; did you mean vcom.offset_mv?"},
      {"bias.v0_v = 20", "bias.v0_v does not apply to a panel with LH168R"},
      {"timing.refresh_hz = 5000", "timing.refresh_hz = 5000 is out of range: it takes 10 to 480 Hz"},
      {"glass.columns = 4097", "glass.columns = 4097 is out of range"},
      {"glass.rows = 10.5", "glass.rows must be a whole number"},
      {"temperature_c = nan", "temperature_c must be a number"},
      {"timing.dither = 'maybe'", "timing.dither must be true or false"},
      {"timing.inversion = 'line'", "LH168R cannot do timing.inversion = line"},
      {"source.count = 7", "too few source chips: 1024 columns need 3072 outputs, but 7 LH168R have 2688"},
      {"glass.rows = 769", "too few gate chips: 3 LH1694 cannot drive 769 rows; set gate.count to 4"},
      {"source.chip = 'LH168'", "no column driver is called \"LH168\""},
      {"faults.dead_gate_output = 769", "faults.dead_gate_output = 769 is out of range"},
      {"temperature_c = 100", "temperature_c = 100 is not below the crystal's clearing point"},
      {"format = 2", "format = 2 is not known"},
  };
  for (const auto& [line, cause] : mistakes)
    EXPECT_THAT(error_in("# Mine\n\n" + line + "\n"), HasSubstr("my.toml:3: " + cause));
  EXPECT_THAT(error_in("\n[glass\n"), AllOf(HasSubstr("my.toml:2:"), HasSubstr("not valid TOML")));
  EXPECT_THAT(error_in("extends = 'xga8bit'"), AllOf(HasSubstr("my.toml:1:"), HasSubstr("is xga-8bit")));
  EXPECT_THAT(error_in(""), HasSubstr("my.toml: the file has no settings"));
  EXPECT_THAT(error_in(std::string((1 << 20) + 1, '#')),
              AllOf(HasSubstr("my.toml"), HasSubstr("a panel file")));
}

TEST(SetOption, MistakesNameTheOption) {
  EXPECT_THAT(error_of_set("xga-8bit", "glass.colums=8"),
              HasSubstr("--set glass.colums=8: unknown key glass.colums; did you mean glass.columns?"));
  EXPECT_THAT(error_of_set("xga-8bit", "glass.columns=2000"),
              AllOf(HasSubstr("--set glass.columns=2000: too few"), HasSubstr("set source.count to 16")));
  EXPECT_THAT(error_of_set("xga-8bit", "glass.columns"), HasSubstr("KEY=VALUE"));
  EXPECT_THAT(error_of_set("xga-8bit", "source.chip=LH1549"), HasSubstr("start from stn-qvga"));
}

TEST_F(PanelFile, WindowsEncodingsReadTheSame) {
  const std::u16string text =
      u"\uFEFFextends = 'VGA-6bit'\r\ndescription = '25 \u00B0C'\r\n[glass]\r\nrows = 99\r\n";
  std::string little_endian;
  std::string big_endian;
  for (const char16_t unit : text) {
    little_endian += {static_cast<char>(unit), static_cast<char>(unit >> 8)};
    big_endian += {static_cast<char>(unit >> 8), static_cast<char>(unit)};
  }
  const std::string utf8 =
      "\uFEFFextends = 'VGA-6bit'\r\ndescription = '25 \u00B0C'\r\n[glass]\r\nrows = 99\r\n";
  for (const std::string& bytes : {utf8, little_endian, big_endian}) {
    const Panel panel = load(bytes);
    EXPECT_EQ(std::tuple(panel.glass.columns, panel.glass.rows, panel.description),
              std::tuple(640, 99, "25 \u00B0C"));
  }
  EXPECT_THAT(error_in("description = '25 \xB0'\n"), AllOf(HasSubstr("my.toml:1:"), HasSubstr("as UTF-8")));
}

}  // namespace
}  // namespace panelscope::test
