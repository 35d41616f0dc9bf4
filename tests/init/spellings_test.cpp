// The ways in which drivers write a start-up.
#include "tests/init/support.hpp"

namespace panelscope::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// What most sources in this file spell.
constexpr std::string_view kShortStart = "11; delay 120; 3A 55; BB 1F; D0 A4 A1; 29";

TEST(InitCalls, EachByteMayHaveItsOwnCallUnderManyNames) {
  const std::vector<std::pair<std::string, std::string>> pairs{{"writecommand", "writedata"},
                                                               {"LCD_WR_REG", "LCD_WR_DATA"},
                                                               {"CMD", "DATA"},
                                                               {"Write_Register", "Write_Parameter"},
                                                               {"Lcd_WriteIndex", "Lcd_WriteData"},
                                                               {"bus->WriteComm", "bus->write"},
                                                               {"set_command", "command_param"},
                                                               {"tell", "give"}};
  for (const auto& [command, data] : pairs) {
    const std::string source = fmt::format(
        "{0}(0x11); delay(120); {0}(0X3a); {1}(85); {0}(0xBB); {1}(0b11111); {0}(0xD0); {1}(0244); "
        "{1}(0xA1u);\n"
        "{0}(0x29); {0}(0x33); {1}(0); {1}(0); {1}(1); {1}('@'); {1}(0); {1}(0);",
        command, data);
    EXPECT_EQ(steps_in_c(source), std::string(kShortStart) + "; 33 00 00 01 40 00 00") << command;
  }
}

TEST(InitCalls, ADeviceAndALengthAreNoParameters) {
  for (const char* body :
       {"write_reg(par, MIPI_DCS_EXIT_SLEEP_MODE); usleep_range(120000, 130000); write_reg(par, 0x3A, 0x55);"
        "write_reg(par, ST7789_VCOMS, BIT(5) - 1); write_reg(par, 0xD0, 0xA4, 0xA1); write_reg(par, 0x29);",
        "CHECK(esp_lcd_panel_io_tx_param(io, LCD_CMD_SLPOUT, NULL, 0)); vTaskDelay(pdMS_TO_TICKS(120));"
        "uint8_t v = 0x55; esp_lcd_panel_io_tx_param(io, 0x3A, &v, 1); const uint8_t p[] = {0xA4, 0xA1};"
        "esp_lcd_panel_io_tx_param(io, 0xBB, (uint8_t[]){0x1F, 9}, 1);"
        "esp_lcd_panel_io_tx_param(io, 0xD0, p, sizeof p); esp_lcd_panel_io_tx_param(io, 0x29, 0, 0);",
        "lcd_cmd(0x11, 0); HAL_Delay(120); lcd_cmd(0x3A, 1, 0x55); lcd_cmd(0xBB, 1, 0x1F);"
        "lcd_cmd(0xD0, 2, 0xA4, 0xA1); lcd_cmd(0x29, 0);",
        "lcd_write(LCD_CMD, 0x11); _delay_ms(120); lcd_write(LCD_CMD, 0x3A); lcd_write(LCD_DATA, 0x55);"
        "lcd_write(LCD_CMD, 0xBB); lcd_write(LCD_DATA, 0x1F); lcd_write(LCD_CMD, 0xD0);"
        "lcd_write(LCD_DATA, 0xA4); lcd_write(LCD_DATA, 0xA1); lcd_write(LCD_CMD, 0x29);"})
    EXPECT_EQ(steps_in_c(fmt::format("int panel_init(void) {{ {} }}", body)), kShortStart) << body;
}

TEST(InitCalls, ADeviceMayHaveTheNameOfAByte) {
  EXPECT_EQ(steps_in_c(R"(
    static void put_cmd(screen_t* d, uint8_t cmd) { transfer(d->port, 0, cmd); }
    static void put_data(screen_t* d, uint8_t data) { transfer(d->port, 1, data); }
    void start(screen_t* d) {
      put_cmd(d, 0x11); delay(120); put_cmd(d, 0x3A); put_data(d, 0x55); put_cmd(d, 0xBB); put_data(d, 0x1F);
      put_cmd(d, 0xD0); put_data(d, 0xA4); put_data(d, 0xA1); put_cmd(d, 0x29);
    })"),
            kShortStart);
}

TEST(InitCalls, TheDcPinTellsCommandsFromData) {
  EXPECT_EQ(steps_in_c(R"(
    static void a(uint8_t x) { digitalWrite(PIN_DC, LOW); SPI.transfer(x); }
    static void b(uint8_t x) { LCD_DC_HIGH; SPI.transfer(x); }
    void begin() { a(0x11); delay(120); a(0x3A); b(0x55); a(0xBB); b(0x1F); a(0xD0); b(0xA4); b(0xA1); a(0x29); })"),
            kShortStart);
}

TEST(InitCalls, DataIsAWordWhereAnotherFunctionSendsAByte) {
  const std::string start =
      "void LCD_Init() { LCD_WR_REG(0x11); LCD_WR_REG(0x37); LCD_WR_DATA(80); LCD_WR_REG(0x3A);";
  EXPECT_EQ(steps_in_c(start + "LCD_WR_DATA8(5); }"), "11; 37 00 50; 3A 05");
  EXPECT_EQ(steps_in_c(start + "LCD_WR_DATA(5); }"), "11; 37 50; 3A 05");
  EXPECT_EQ(steps_in_c("void LCD_WR_DATA(u16 d) { Bus(d >> 8); Bus(d); }" + start + "put_data(5); }"),
            "11; 37 00 50; 3A 05");
}

TEST(InitCalls, HelpersLoopsAndConstantsAreFollowed) {
  EXPECT_EQ(steps_in_c(R"(
    #define LOW_BYTE(x) ((x) & 0xFF)
    enum class Reg : uint8_t { Format = 0x3A, Before = 0xBA, Common };
    constexpr int kSupplies = 0xA4A1;
    static void pair(uint8_t reg, uint8_t value) { send_cmd(reg); send_data(value); }
    static void paint(void) { send_cmd(0x2C); for (int i = 0; i < 76800; i++) send_data(0); }
    void Lcd::init() {
      digitalWrite(RST, LOW); delay(10);
      send_cmd(0x11); delay(2 * 60);
      pair(static_cast<uint8_t>(Reg::Format), 0x55);
      if (sizeof(uint8_t) == 1) pair((uint8_t)Reg::Common, 31); else pair(0xBB, 0);
      uint8_t buffer[2], *p = buffer;
      *p = kSupplies >> 8; p[1] = LOW_BYTE(kSupplies);
      send_cmd(0xD0);
      for (size_t i = 0; i < ARRAY_SIZE(buffer); ++i) send_data(buffer[i]);
      send_cmd(0x29);
      paint();
    }
    int main() { Lcd::init(); send_cmd(0x21); while (1) paint(); })"),
            kShortStart);
}

TEST(InitCalls, PythonMethodsAreReadWithTheirDefaults) {
  const std::string source = R"(
class Screen:
    """A docstring with self.write_cmd(0x01) in it."""
    WAKE = const(0x11)
    def __init__(self, spi, common=0x1F, inverted=False):
        self.common = common
        self.start()
        if inverted:
            self.write_cmd(0x21)
    def start(self):
        self.write_cmd(self.WAKE); time.sleep(.12)
        self.write_cmd(0x3A, 0x55)  # self.write_cmd(0x3A, 0x66)
        self.write_cmd(0xBB)
        self.write_data(bytearray([self.common]))
        self.write_cmd(0xD0, *(0xA4, 0xA1))
        self.write_cmd(0x29)
)";
  EXPECT_EQ(steps_in_python(source), kShortStart);
  EXPECT_THAT(parse_init(source, "lcd.py").notes, Contains(HasSubstr("common=0x1F and inverted=False")));
  EXPECT_THAT(steps_in_python(source, {.defines = {"inverted"}}), testing::EndsWith("29; 21"));
}

TEST(InitCalls, AViewOfABufferChangesWithIt) {
  EXPECT_EQ(steps_in_python(R"(
def init(self):
    buffer = bytearray(2)
    view = memoryview(buffer)
    self.set_params(0x11)
    sleep_ms(120)
    for command, first in ((0x3A, 0x55), (0xBB, 0x1F)):
        buffer[0] = first
        self.set_params(command, view[:1])
    struct.pack_into(">H", buffer, 0, 0xA4A1)
    self.set_params(0xD0, view)
    self.set_params(0x29)
    self.set_params(0x36, b"\x00")
)"),
            std::string(kShortStart) + "; 36 00");
}

TEST(InitTables, EachFlatLayoutIsToldFromTheOthers) {
  for (const char* cells :
       {"5, 0x11, ST_CMD_DELAY, 120, ST77XX_COLMOD, 1, 0x55, 0xBB, 1, 31, 0xD0, 2, 0xA4, 0xA1, 0x29, 0",
        "0x11, 0x80, 120, 0x3A, 1, 0x55, 0xBB, 1, 31, 0xD0, 2, 0xA4, 0xA1, 0x29, 0, 0xFF, 0xFF",
        "0x11, 0, 0xFF, 12, 0x3A, 1, 0x55, 0xBB, 1, 31, 0xD0, 2, 0xA4, 0xA1, 0x29, 0, 0xFF, LV_LCD_CMD_EOF",
        "0x11, 0, TFT_DELAY, 120, 0x3A, 1, 0x55, 0xBB, 1, 31, 0xD0, 2, 0xA4, 0xA1, 0x29, 0",
        "-1, 0x11, -2, 120, -1, 0x3A, 0x55, -1, 0xBB, 31, -1, 0xD0, 0xA4, 0xA1, -1, 0x29, -3",
        R"(BEGIN_WRITE, WRITE_COMMAND_8, 0x11, END_WRITE, DELAY, 120, WRITE_C8_D8, 0x3A, 0x55,
           WRITE_C8_BYTES, 0xBB, 1, 31, WRITE_C8_D16, 0xD0, 0xA4, 0xA1, WRITE_COMMAND_8, 0x29)"})
    EXPECT_EQ(steps_in_c(fmt::format("static const short PROGMEM t[] = {{{}}};", cells)), kShortStart)
        << cells;
  EXPECT_EQ(steps_in_c("u8 t[] = {1, 0x11, 2, 0x3A, 0x55, 3, 0xD0, 0xA4, 0xA1, 1, 0x29, 0};"),
            "11; 3A 55; D0 A4 A1; 29");
}

TEST(InitTables, RowsMayBeMacrosOrPlainLists) {
  EXPECT_EQ(
      steps_in_c("#define ROW(c, ...) {c, (uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}), 0}\n"
                 "row_t t[] = {{0x11, NULL, 0, 120}, ROW(0x3A, 0x55), ROW(0xBB, 31), ROW(0xD0, 0xA4, 0xA1), "
                 "{0x29, NULL, 0, 0}};"),
      kShortStart);
  EXPECT_EQ(steps_in_python("INIT = [[0x11], [0x3A, 0x55], [0xD0, 0xA4, 0xA1], [0x29]]"),
            "11; 3A 55; D0 A4 A1; 29");
}

TEST(InitTables, LvglsNameForAWaitCountsTensWithoutAnEndMark) {
  EXPECT_EQ(steps_in_c("u8 t[] = {0x11, 0, LV_LCD_CMD_DELAY_MS, 12, 0x29, 0};"), "11; delay 120; 29");
}

TEST(InitTables, AWaitOf255Is500) {
  EXPECT_EQ(steps_in_python("_INIT = (b'\\x11\\x80\\xff' b'\\x3a'\n  b'\\x01U\\x29\\x00')"),
            "11; delay 500; 3A 55; 29");
}

TEST(InitTables, AFlaggedWaitWithoutALengthIsAssumedAndNoted) {
  const InitFile flat = parse_init("u8 t[] = {0xC5, 2, 0x3E, 0x28, 0x11, 0x80, 0x29, 0x80, 0x00};", "lcd.c");
  EXPECT_EQ(steps_of(flat), "C5 3E 28; 11; delay 150; 29; delay 150");
  EXPECT_THAT(flat.notes, Contains(HasSubstr("taken as 150 ms")));
  EXPECT_EQ(
      steps_in_c(
          "row_t t[] = {{0x3A, {0x55}, 1}, {0xD0, {0xA4, 0xA1}, 2}, {0x11, {0}, 0x80}, {0, {0}, 0xff}};"),
      "3A 55; D0 A4 A1; 11; delay 100");
}

TEST(InitTables, TheLengthOfARowWinsOverItsBytes) {
  EXPECT_EQ(steps_in_c(R"(const ili9341_lcd_init_cmd_t t[] = {
      {0x11, (uint8_t[]){0x00}, 0, 120}, {0x3A, (uint8_t[]){0x55}, 1, 0}, {0xBB, (uint8_t[]){0x1F}, 1, 0},
      {.cmd = 0xD0, .len = 2, .data = {0xA4, 0xA1, 7}}, {0x29, NULL, 0, 0}};)"),
            kShortStart);
}

TEST(InitTables, ThePadOfACommandWithoutParametersIsDropped) {
  const InitFile init = parse_init(
      R"(ROWS = ((b'\x11', b'\x00', 120), (b'\x36', b'\x00', 0), (b'\x29', b'\x00', 0)))", "lcd.py");
  EXPECT_EQ(steps_of(init), "11; delay 120; 36 00; 29");
  EXPECT_THAT(init.notes, Contains(HasSubstr("pads commands")));
}

TEST(InitTables, TheFilesOwnLoopDefinesALayout) {
  EXPECT_EQ(steps_in_c(R"(
    const uint8_t script[] = {0, 24, 0x11, 1, 0, 0x3A, 0x55, 1, 0, 0xBB, 0x1F, 2, 0, 0xD0, 0xA4, 0xA1, 0, 0, 0x29, 99};
    void init(void) {
      for (const uint8_t* p = script; *p != 99; p += 3 + *p) {
        send_command(p[2], p + 3, p[0]);
        sleep_ms(p[1] * 5);
      }
    })"),
            kShortStart);
}

TEST(InitTables, FbtftsGammaStringComesLast) {
  const std::string curve = "D0 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D";
  const InitFile init =
      parse_init(fmt::format("#define UNUSED \"{0} 00\\n{0} 00\"\n#define CURVES \"{0}\\n\" \\\n \"{0}\"\n{1}"
                             "struct fbtft_display display = {{.gamma = CURVES}};",
                             curve, init_around("")),
                 "lcd.c");
  EXPECT_EQ(steps_of(init), fmt::format("11; 29; E0 {0}; E1 {0}", curve));
  EXPECT_EQ(init.model, chips::ControllerModel::st7789v);
}

TEST(InitNames, ANameThatChipsUseDifferentlyFollowsItsPrefix) {
  EXPECT_EQ(steps_in_c(init_around("cmd(ST7789_PWCTRL1, 0xA4, 0xA1); cmd(ILI9341_PWCTRL1, 0x23);")),
            "11; D0 A4 A1; C0 23; 29");
  EXPECT_EQ(steps_in_c(init_around("cmd(PWCTRL1, 0x23);"), {.model = chips::ControllerModel::ili9341}),
            "11; C0 23; 29");
}

TEST(InitNames, AHeaderBesideTheFileGivesThem) {
  const Scratch scratch;
  scratch.write("glass.h", "#ifndef GLASS_H\n#define GLASS_H\n#define TURN 0x60\n#endif\n");
  const std::string source = "#include \"glass.h\"\n" + init_around("cmd(0x36, TURN);");
  const InitFile init = read_init(scratch.write("lcd.c", source));
  EXPECT_EQ(steps_of(init), "11; 36 60; 29");
  EXPECT_THAT(init.lines, testing::ElementsAre(3, 4, 5));
  EXPECT_THAT(init.notes, testing::ElementsAre("also read glass.h for names"));
  EXPECT_EQ(steps_in_c(source), "11; 29");
}

TEST(InitText, EncodingsAndLineEndsMakeNoDifference) {
  const std::string source = init_around("// \xB5\xE7\xD1\x5C\n\tcmd(0x3A, /* \xE9 */ 0x55);");
  std::string crlf;
  std::string utf16 = "\xFF\xFE";
  for (const char letter : source) {
    crlf += letter == '\n' ? "\r\n" : std::string(1, letter);
    utf16 += {letter, '\0'};
  }
  for (const std::string& text :
       {source, "\xEF\xBB\xBF" + crlf, utf16, source.substr(0, source.size() - 1)}) {
    const InitFile init = parse_init(text, "no extension");
    EXPECT_EQ(steps_of(init), "11; 3A 55; 29");
    EXPECT_THAT(init.lines, testing::ElementsAre(2, 4, 5));
  }
}

}  // namespace
}  // namespace panelscope::test
