// What the reader does where a file leaves something open: it notes, skips, asks or refuses.
#include "engine/base/error.hpp"
#include "tests/init/support.hpp"

namespace panelscope::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

constexpr std::string_view kSitronix =
    "cmd(0x11); cmd(0xB7, 0x35); cmd(0xBB, 0x1F); cmd(0xD0, 0xA4, 0xA1); cmd(0x29);";
constexpr std::string_view kIlitek =
    "cmd(0x11); cmd(0xC1, 0x10); cmd(0xC5, 0x3E, 0x28); cmd(0xB1, 0, 24); cmd(0x29);";
const InitOptions kForIlitek{.model = chips::ControllerModel::ili9341};

std::string times(int count, std::string_view text) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

TEST(InitSkips, ACommandWithAnUnknownValueIsNamed) {
  const InitFile init = parse_init(init_around("  cmd(0x36);\n  data(mode | 8);"), "lcd.c");
  EXPECT_EQ(steps_of(init), "11; 29");
  ASSERT_EQ(init.skipped.size(), 1);
  EXPECT_EQ(init.skipped[0].line, 3);
  EXPECT_EQ(init.skipped[0].text, "cmd(0x36);");
  EXPECT_EQ(init.skipped[0].why, "command 36: the file does not give the value of mode");
}

TEST(InitSkips, NothingUnknownIsGuessed) {
  for (const char* middle :
       {"cmd(0x36); if (mode) data(0x60); else data(0);", "int m = 0; if (mode) m = 0x60; cmd(0x36, m);",
        "cmd(mode ? 0x21 : 0x20);", "switch (mode) { case 1: cmd(0x21); break; default: cmd(0x20); }",
        "cmd(0x36, MY_MADCTL);", "cmd(0x36); data(0x1234);", "cmd(0x36); data(1 2);", "cmd(0x36); data(0x60;",
        "cmd(0x36); shift_out(7, 0x60);", "u8 b[1] = {0}; fetch(&b[0]); cmd(0x36, b, 1);",
        "cmd(SOME_REGISTER, 0x01);", "for (int i = 0; i < mode; i++) cmd(0x21);",
        "cmd(0x2C); data(0xF8); data(0);", "set_rotation(1);", "delay(mode);", "Delay(1000000);"}) {
    const InitFile init = parse_init(init_around(std::string(middle) + "\n;"), "lcd.c");
    EXPECT_EQ(steps_of(init), "11; 29") << middle;
    EXPECT_THAT(init.skipped, Contains(testing::Field(&SkippedLine::line, 3))) << middle;
  }
}

TEST(InitSkips, AVoltageThatMayBeChangedIsNamed) {
  const InitFile init = parse_init(init_around("cmd(0xBB, 0x1F);\nif (mode == 2) cmd(0xBB, 0x28);"), "lcd.c");
  EXPECT_EQ(steps_of(init), "11; BB 1F; 29");
  ASSERT_EQ(init.skipped.size(), 1);
  EXPECT_EQ(init.skipped[0].why, "it depends on `mode == 2` at line 4, which is not known");
}

TEST(InitSkips, AMemberThatAConstructorSetsIsUnknown) {
  EXPECT_EQ(steps_in_c("class Lcd { int turn = 0; Lcd(int t) : turn(t) {}\n"
                       "void init() { cmd(0x11); cmd(0x36, turn); cmd(0x29); } };"),
            "11; 29");
}

TEST(InitSkips, ChecksOfErrorsArePassedWithoutAWord) {
  const InitFile init =
      parse_init(init_around("int ret = cmd(0x3A, 5); if (ret < 0) { cmd(0x10); return ret; }"), "lcd.c");
  EXPECT_EQ(steps_of(init), "11; 3A 05; 29");
  EXPECT_THAT(init.skipped, testing::IsEmpty());
}

TEST(InitChoices, AnUnknownVoltageIsAskedFor) {
  const std::string source = init_around("cmd(0xBB); data(VCOM_TRIM);");
  EXPECT_THROW(parse_init(source, "lcd.c"), OpenChoice);
  EXPECT_THAT(init_error("void cmd(u8 c, u8 x) {}" + init_around("cmd(0xBB, mode);")),
              EndsWith("mode=VALUE"));
  EXPECT_THAT(init_error(source),
              AllOf(StartsWith("lcd.c:3: command BB sets"), EndsWith("--define VCOM_TRIM=VALUE")));
  EXPECT_EQ(steps_in_c(source, {.defines = {"VCOM_TRIM=0x20"}}), "11; BB 20; 29");
}

TEST(InitChoices, BranchesWithVoltagesAreChosenByTheirLine) {
  const std::string source = init_around("if (mode) cmd(0xBB, 0x1F);\nelse cmd(0xBB, 0x28);");
  EXPECT_THAT(init_error(source),
              AllOf(HasSubstr("line 3 (ST7789V) and line 4"), EndsWith("--init-name line:3")));
  EXPECT_EQ(steps_in_c(source, {.name = "line:4"}), "11; BB 28; 29");
  EXPECT_EQ(steps_in_c(source, {.defines = {"mode=1"}}), "11; BB 1F; 29");
  EXPECT_THAT(init_error(source, "lcd.c", {.name = "line:9"}), HasSubstr("line 9"));
}

TEST(InitChoices, TheChipChoosesAmongFunctionsBranchesAndIfs) {
  for (const char* frame : {"void init_a() {{ {} }}\nvoid init_b() {{ {} }}",
                            "void init() {{ if (id == 1) {{ {} }}\nelse {{ {} }} }}",
                            "void init() {{ if (id == 1) {{ {} }}\nif (id == 2) {{ {} }} }}",
                            "void init() {{\n#if CHIP == ONE\n{}\n#elif CHIP == TWO\n{}\n#endif\n}}"}) {
    const std::string source = fmt::format(fmt::runtime(frame), kSitronix, kIlitek);
    EXPECT_THROW(parse_init(source, "lcd.c"), OpenChoice) << frame;
    const InitFile init = parse_init(source, "lcd.c", kForIlitek);
    EXPECT_EQ(steps_of(init), "11; C1 10; C5 3E 28; B1 00 18; 29") << frame;
    EXPECT_THAT(init.notes, testing::Not(testing::IsEmpty())) << frame;
  }
}

TEST(InitChoices, AConditionMayNameTheChip) {
  const std::string source =
      init_around("if (id == 0x9486) cmd(0xC0, 0x10);\nelse if (id == 0x9341) cmd(0xC0, 0x23);");
  EXPECT_EQ(steps_in_c(source, kForIlitek), "11; C0 23; 29");
  EXPECT_THROW(parse_init(source, "lcd.c"), OpenChoice);
}

TEST(InitChoices, NamesAreReadInTheirOrder) {
  const std::string source =
      "u8 a[] = {2, 0x11, 0, 0xBB, 1, 9};\nu8 b[] = {2, 0x11, 0, 0xBB, 1, 8};\nu8 on[] = {1, 0x29, 0};";
  EXPECT_THAT(init_error(source), EndsWith("--init-name a"));
  EXPECT_EQ(steps_in_c(source, {.name = "b,on"}), "11; BB 08; 29");
  EXPECT_EQ(init_error(source, "lcd.c", {.name = "c"}),
            "lcd.c: it has no function or table named c that sends commands. It has a and b");
}

TEST(InitChoices, UnsetNamesThatDecideABranchAreNoted) {
  const std::string source =
      init_around("#if defined(OLD) || LEVEL > 1\ncmd(0xBB, 1);\n#else\ncmd(0xBB, 2);\n#endif");
  const InitFile init = parse_init(source, "lcd.c");
  EXPECT_EQ(steps_of(init), "11; BB 02; 29");
  EXPECT_THAT(init.notes, Contains(HasSubstr("unset in #if: OLD and LEVEL")));
  EXPECT_EQ(steps_in_c(source, {.defines = {"LEVEL=2"}}), "11; BB 01; 29");
}

TEST(InitChoices, AnIfRoundTheOnlyStartUpIsOpened) {
  const InitFile init = parse_init("#if USE_GLASS\n" + init_around("") + "#endif", "lcd.c");
  EXPECT_EQ(steps_of(init), "11; 29");
  EXPECT_THAT(init.notes, Contains(HasSubstr("--define USE_GLASS")));
}

TEST(InitChip, CommandsTellItAndNamesOnlyBreakATie) {
  EXPECT_EQ(parse_init(fmt::format("void ili9341_init() {{ {} }}", kSitronix), "ili9341.c").model,
            chips::ControllerModel::st7789v);
  EXPECT_EQ(parse_init("E0" + times(16, " 01"), "st7789.txt").model, chips::ControllerModel::st7735s);
  EXPECT_EQ(parse_init(init_around(""), "lcd.c").model, std::nullopt);
  const InitFile named = parse_init(init_around(""), "st7735.c");
  EXPECT_EQ(named.model, chips::ControllerModel::st7735s);
  EXPECT_THAT(named.notes, Contains(HasSubstr("the file names the ST7735S")));
}

TEST(InitRefusals, EachNamesThePlaceAndTheCause) {
  EXPECT_EQ(init_error(" \n"), "lcd.c: the file is empty");
  EXPECT_THAT(init_error("u8 font[] = {0, 1, 2, 17, 0, 41};\nint main() { puts(\"hi\"); }"),
              StartsWith("lcd.c: no start-up sequence"));
  EXPECT_EQ(init_error("void init() {\n cmd(0x11); cmd(0x29);"),
            "lcd.c:1: this `{` is never closed. Is the file cut off?");
  EXPECT_EQ(init_error("\n#ifdef A\n"), "lcd.c:2: this #if has no #endif");
  EXPECT_THAT(init_error("u8 init[] = {5, 0x11, 0x80, 120, 0x3A, 1, 0x55,\n 0xBB, 1, 31, 0x29, 0};"),
              StartsWith("lcd.c:2: the table init cannot be read: it announces 5 entries and has 4"));
  EXPECT_THAT(init_error(init_around("cmd(A_1, 1); \ncmd(A_2, 1); \ncmd(A_3, 1);")),
              AllOf(StartsWith("lcd.c:3:"), HasSubstr("Put the header")));
  EXPECT_THAT(init_error(init_around("cmd(0x81, 1); cmd(0x82, 1); cmd(0x83, 1); cmd(0x84, 1);")),
              HasSubstr("is not for an ST7789V"));
}

TEST(InitRefusals, ATableThatFitsTwoLayoutsIsNotRead) {
  // After 80, the 11 is a wait of 17 ms or SLPOUT.
  EXPECT_THAT(
      init_error(
          "u8 init[] = {0x3A, 1, 0x55, 0x36, 1, 0, 0x01, 0x80, 0x11, 0x80, 0x29, 0x80, 0x13, 0x80, 0x21};"),
      HasSubstr("the table init cannot be read"));
}

TEST(InitLimits, TheyAreRefusedAndNotMet) {
  EXPECT_THAT(init_error(std::string(kMaxInitBytes + 1, ' ')), HasSubstr("4 MiB at most"));
  EXPECT_EQ(parse_init(times(2000, "29\n"), "a").sequence.size(), 2000);
  EXPECT_THAT(init_error(times(2001, "29\n"), "a"), StartsWith("a:2001: too long"));
  EXPECT_THAT(init_error(init_around("for (int i = 0; i < 2500; i++) cmd(0x21);")), HasSubstr("too long"));
  for (const std::string& deep :
       {times(200, "{") + times(200, "}"), "x = " + times(200, "(") + times(200, ")"),
        "x = " + times(200, "~") + "1;", times(200, "#if 1\n")})
    EXPECT_THAT(init_error(deep), HasSubstr("nested more than 100 deep"));
  EXPECT_EQ(steps_in_c("#define A A B\n#define B A\nvoid spin() { spin(); }" +
                       init_around("A; spin(); for (int i = 1; i; ) {}")),
            "11; 29");
}

}  // namespace
}  // namespace panelscope::test
