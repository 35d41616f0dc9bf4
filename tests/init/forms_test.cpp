// Start-ups that are data and not code, and the forms that are written.
#include "tests/init/support.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

TEST(InitPlain, BytesAreHexadecimalAndWaitsDecimal) {
  const InitFile init =
      parse_init("# wake\n11; delay 120\n\n3a 55 // format\nB2 10 0x0E\ndelay 0.5 ms", "a.txt");
  EXPECT_EQ(steps_of(init), "11; delay 120; 3A 55; B2 10 0E; delay 0.5");
  EXPECT_THAT(init.lines, testing::ElementsAre(2, 2, 4, 5, 6));
  EXPECT_EQ(init_error("11\n3A 155\n29", "a.txt"), "a.txt:2: `155` is not a byte in hexadecimal");
}

TEST(InitPlain, ACommandLineIsDecimalUnlessPrefixed) {
  EXPECT_EQ(steps_of(parse_init("command 0x11\ndelay 120\n#command 1\ncommand 0xB2 10 0x10", "a.txt")),
            "11; delay 120; B2 0A 10");
}

TEST(InitPlain, FirmwareHasWaitsAsNops) {
  using namespace std::string_literals;
  const std::string head = "MIPI DBI\0\0\0\0\0\0\0\1"s;
  EXPECT_EQ(steps_of(parse_init(head + "\x11\0\0\1\x78\x3A\1\x55"s, "a.bin")), "11; delay 120; 3A 55");
  EXPECT_EQ(init_error(head + "\x3A\2\x55", "a.bin"),
            "a.bin: the command at byte 16 runs past the end of the file");
}

TEST(InitDevicetree, FbtftsCellsMarkCommandsAndWaits) {
  const InitFile init = parse_init(
      "/dts-v1/;\n&spi0 { #size-cells = <0>; lcd@0 {\ninit = <0x1000011 0x2000078>,\n<0x100003a 0x55 "
      "0x1000029>; }; };",
      "a.dts");
  EXPECT_EQ(steps_of(init), "11; delay 120; 3A 55; 29");
  EXPECT_THAT(init.lines, testing::ElementsAre(3, 3, 4, 4));
  EXPECT_THAT(init_error("a { reg = <0>; };", "a.dts"), HasSubstr("no node has an `init` property"));
}

TEST(InitDevicetree, ZephyrSetsTheSwingOnlyWithBothValues) {
  const auto steps = [](std::string_view more) {
    return steps_of(parse_init(
        fmt::format(R"(lcd {{ compatible = "sitronix,st7789v"; vcom = <(30 + 1)>; pwctrl1-param = [a4a1];
                                porch-param = [0c 0e 00 33 33]; vrhs = <0x12>; {} }};)",
                    more),
        "a.overlay"));
  };
  EXPECT_EQ(steps(""), "28; B2 0C 0E 00 33 33; BA 00; C6 0F; BB 1F; D0 A4 A1; 21; 11; delay 120; 29");
  EXPECT_THAT(steps("vdvs = <32>; inversion-off;"),
              HasSubstr("BB 1F; C2 01; C3 12; C4 20; D0 A4 A1; 20; 11"));
}

TEST(InitSamples, EverySpellingGivesTheSameSequence) {
  const std::filesystem::path folder = outside_data().value_or("none") / "../inputs/init";
  if (!outside_data() || !std::filesystem::exists(folder))
    GTEST_SKIP() << "the samples are not beside PANELSCOPE_OUTSIDE_DATA";
  const std::string expected = steps_of(read_init(folder / "expected.txt"));
  for (const char* name :
       {"adafruit.cpp", "circuitpython.py", "esp_lcd.c", "fbtft.c", "fbtft.dts", "lvgl.c",
        "micropython_calls.py", "micropython_table.py", "panel_mipi_dbi.txt", "tft_espi.h", "vendor.c"})
    EXPECT_EQ(steps_of(read_init(folder / name)), expected) << name;
}

TEST(InitWriting, TheExtensionGivesTheForm) {
  EXPECT_EQ(init_form_of("a/b.H"), InitForm::c);
  EXPECT_EQ(init_form_of("b.py"), InitForm::python);
  EXPECT_EQ(init_form_of("c"), InitForm::plain);
}

TEST(InitWriting, ARowHasItsWaitAndItsName) {
  const chips::Sequence sequence = parse_init("11; delay 120; 3A 55", "a").sequence;
  const auto text = [&](InitForm form) {
    return init_text(sequence, chips::ControllerModel::st7789v, form, "Tuned");
  };
  EXPECT_THAT(text(InitForm::plain),
              testing::StartsWith("# Tuned\n# A start-up sequence for the ST7789V.\n11  # SLPOUT"));
  EXPECT_THAT(text(InitForm::c), HasSubstr("{0x11, NULL, 0, 120},  // SLPOUT"));
  EXPECT_THAT(text(InitForm::python), HasSubstr(R"((b"\x3A", b"\x55", 0),)"));
}

TEST(InitWriting, EveryFormIsReadBackExactly) {
  for (const char* steps : {"29", "delay 5", "00", "FF FF", "36 60; delay 1",
                            "delay 1; 11 00; delay 0; delay 0.25; delay 700; 2C 01 02; 36; 99 22 5C; 00",
                            "01; delay 150; 11; delay 120; 3A 55; BB 1F; D0 A4 A1; 29; delay 20"}) {
    const chips::Sequence sequence = parse_init(steps, "a").sequence;
    for (const InitForm form : {InitForm::plain, InitForm::c, InitForm::python}) {
      const std::string text = init_text(sequence, chips::ControllerModel::st7789v, form, "two\nlines \\");
      EXPECT_EQ(steps_of(parse_init(text, "no extension")), steps) << text;
    }
  }
}

}  // namespace
}  // namespace panelscope::test
