#include "chips/controllers/commands.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace panelscope::chips {
namespace {

class CommandTable {
 public:
  void add(CommandKind kind, std::uint8_t code, std::string_view name, std::string_view meaning, Bytes reset,
           int fewest = -1) {
    const int full = static_cast<int>(reset.size());
    specs_.push_back({code, name, meaning, kind, std::move(reset), fewest < 0 ? full : fewest});
  }
  void acts(std::uint8_t code, std::string_view name, std::string_view meaning, std::string_view reset = "",
            int fewest = -1) {
    add(CommandKind::modelled, code, name, meaning, hex_bytes(reset), fewest);
  }
  void accepts(std::uint8_t code, std::string_view name, std::string_view meaning, int parameters,
               int fewest = -1) {
    add(CommandKind::accepted, code, name, meaning, Bytes(parameters), fewest);
  }
  void reads(std::uint8_t code, std::string_view name, std::string_view meaning) {
    add(CommandKind::read, code, name, meaning, {});
  }

  std::vector<CommandSpec> sorted() {
    std::ranges::sort(specs_, {}, &CommandSpec::code);
    return std::move(specs_);
  }

 private:
  std::vector<CommandSpec> specs_;
};

/// The arguments are the reset values that depend on the size of the memory.
CommandTable shared_commands(std::string_view all_columns, std::string_view all_rows,
                             std::string_view scroll_areas) {
  CommandTable t;
  t.acts(dcs::NOP, "NOP", "no operation");
  t.acts(dcs::SWRESET, "SWRESET", "software reset");
  t.reads(0x04, "RDDID", "read the display's ID");
  t.reads(0x09, "RDDST", "read the status");
  t.reads(0x0A, "RDDPM", "read the power mode");
  t.reads(0x0B, "RDDMADCTL", "read MADCTL");
  t.reads(0x0C, "RDDCOLMOD", "read the pixel format");
  t.reads(0x0D, "RDDIM", "read the image mode");
  t.reads(0x0E, "RDDSM", "read the signal mode");
  t.reads(0x0F, "RDDSDR", "read the self-test");
  t.acts(dcs::SLPIN, "SLPIN", "sleep");
  t.acts(dcs::SLPOUT, "SLPOUT", "wake");
  t.acts(dcs::PTLON, "PTLON", "partial mode");
  t.acts(dcs::NORON, "NORON", "normal mode");
  t.acts(dcs::INVOFF, "INVOFF", "codes as they are");
  t.acts(dcs::INVON, "INVON", "codes inverted");
  t.acts(dcs::GAMSET, "GAMSET", "stored gamma curve", "01");
  t.acts(dcs::DISPOFF, "DISPOFF", "display off");
  t.acts(dcs::DISPON, "DISPON", "display on");
  t.acts(dcs::CASET, "CASET", "window's columns", all_columns);
  t.acts(dcs::RASET, "RASET", "window's rows", all_rows);
  t.add(CommandKind::pixels, dcs::RAMWR, "RAMWR", "write pixels", {});
  t.reads(0x2E, "RAMRD", "read pixels");
  t.acts(dcs::PTLAR, "PTLAR", "partial area", all_rows);
  t.acts(dcs::VSCRDEF, "VSCRDEF", "scrolling areas", scroll_areas);
  t.acts(dcs::TEOFF, "TEOFF", "tearing signal off");
  t.acts(dcs::TEON, "TEON", "tearing signal on", "00");
  t.acts(dcs::MADCTL, "MADCTL", "addressing and colour order", "00");
  t.acts(dcs::VSCSAD, "VSCSAD", "scroll position", "00 00");
  t.acts(dcs::IDMOFF, "IDMOFF", "all colours");
  t.acts(dcs::IDMON, "IDMON", "idle mode, 8 colours");
  t.acts(dcs::COLMOD, "COLMOD", "pixel format", "66");
  t.reads(0xDA, "RDID1", "read ID 1");
  t.reads(0xDB, "RDID2", "read ID 2");
  t.reads(0xDC, "RDID3", "read ID 3");
  return t;
}

/// What the two chips of 240 by 320 pixels share.
CommandTable qvga_commands() {
  CommandTable t = shared_commands("00 00 00 EF", "00 00 01 3F", "00 00 01 40 00 00");
  t.add(CommandKind::pixels, dcs::RAMWRC, "RAMWRC", "write more pixels", {});
  t.reads(0x3E, "RAMRDC", "read more pixels");
  t.acts(dcs::STE, "STE", "line of the tearing signal", "00 00");
  t.reads(0x45, "GSCAN", "read the scan line");
  t.accepts(0x51, "WRDISBV", "backlight brightness", 1);
  t.reads(0x52, "RDDISBV", "read the brightness");
  t.accepts(0x53, "WRCTRLD", "backlight control", 1);
  t.reads(0x54, "RDCTRLD", "read the backlight control");
  t.accepts(0x55, "WRCABC", "adaptive brightness", 1);
  t.reads(0x56, "RDCABC", "read the adaptive brightness");
  t.accepts(0x5E, "WRCABCMB", "least brightness", 1);
  t.reads(0x5F, "RDCABCMB", "read the least brightness");
  return t;
}

std::vector<CommandSpec> st7789v_commands() {
  constexpr std::string_view kGamma = "70 2C 2E 15 10 09 48 33 53 0B 19 18 20 25";
  Bytes identity(64);
  for (std::size_t code = 0; code < identity.size(); ++code)
    identity[code] = static_cast<std::uint8_t>(4 * code);

  CommandTable t = qvga_commands();
  t.reads(0x68, "RDABCSDR", "read the brightness self-test");
  t.acts(0xB0, "RAMCTRL", "memory interface", "00 F0");
  t.accepts(0xB1, "RGBCTRL", "RGB interface", 3);
  t.acts(0xB2, "PORCTRL", "porches", "0C 0C 00 33 33");
  t.acts(0xB3, "FRCTRL1", "frame rate in idle and partial mode", "00 0F 0F");
  t.acts(0xB5, "PARCTRL", "outside the partial area", "00");
  t.acts(0xB7, "GCTRL", "gate voltages", "35");
  t.accepts(0xB8, "GTADJ", "gate timing", 4);
  t.acts(0xBA, "DGMEN", "digital gamma on or off", "00");
  t.acts(0xBB, "VCOMS", "centre of the sources", "20");
  t.accepts(0xBC, "POWSAVE", "power saving", 1);
  t.accepts(0xBD, "DLPOFFSAVE", "power saving while off", 1);
  t.acts(0xC0, "LCMCTRL", "the module's own mirroring", "2C");
  t.accepts(0xC1, "IDSET", "ID bytes", 3);
  t.acts(0xC2, "VDVVRHEN", "VRH and VDV from registers", "01 FF", 1);
  t.acts(0xC3, "VRHS", "swing of the sources", "0B");
  t.acts(0xC4, "VDVS", "gap between the polarities", "20");
  t.acts(0xC5, "VCMOFSET", "offset of the centre", "20");
  t.acts(0xC6, "FRCTRL2", "frame rate and inversion", "0F");
  t.accepts(0xC7, "CABCCTRL", "backlight pin", 1);
  t.accepts(0xC8, "REGSEL1", "factory setting", 1);
  t.accepts(0xCA, "REGSEL2", "factory setting", 1);
  t.accepts(0xCC, "PWMFRSEL", "backlight frequency", 1);
  t.acts(0xD0, "PWCTRL1", "source supplies", "A4 81");
  t.accepts(0xD2, "VAPVANEN", "VAP and VAN outputs", 1);
  t.accepts(0xD6, "GATESEL", "gate level in sleep", 1);
  t.accepts(0xDF, "CMD2EN", "second command table", 4);
  t.acts(dcs::PGAMMA, "PVGAMCTRL", "positive gamma", kGamma);
  t.acts(dcs::NGAMMA, "NVGAMCTRL", "negative gamma", kGamma);
  t.add(CommandKind::modelled, 0xE2, "DGMLUTR", "digital gamma, red", identity);
  t.add(CommandKind::modelled, 0xE3, "DGMLUTB", "digital gamma, blue", identity);
  t.acts(0xE4, "GATECTRL", "gate lines", "27 00 10");
  t.accepts(0xE7, "SPI2EN", "second data lane", 1);
  t.accepts(0xE8, "PWCTRL2", "pump clocks", 1);
  t.accepts(0xE9, "EQCTRL", "equalising times", 3);
  t.accepts(0xEC, "PROMCTRL", "factory memory", 1);
  t.accepts(0xFA, "PROMEN", "factory memory", 4);
  t.accepts(0xFC, "NVMSET", "factory memory", 2);
  t.accepts(0xFE, "PROMACT", "factory memory", 2);
  return t.sorted();
}

std::vector<CommandSpec> ili9341_commands() {
  CommandTable t = qvga_commands();
  t.accepts(0x2D, "RGBSET", "colour expansion table", 128);
  t.accepts(0xB0, "IFMODE", "RGB interface", 1);
  t.acts(0xB1, "FRMCTR1", "frame rate", "00 1B");
  t.acts(0xB2, "FRMCTR2", "frame rate in idle mode", "00 1B");
  t.acts(0xB3, "FRMCTR3", "frame rate in partial mode", "00 1B");
  t.acts(0xB4, "INVTR", "polarity inversion", "02");
  t.acts(0xB5, "PRCTR", "porches", "02 02 0A 14", 2);
  t.acts(0xB6, "DISCTRL", "glass type and scan", "0A 82 27 00", 2);
  t.accepts(0xB7, "ETMOD", "entry mode", 1);
  for (const std::uint8_t code : {0xB8, 0xB9, 0xBA, 0xBB, 0xBC, 0xBE, 0xBF})
    t.accepts(code, "BLCTRL", "backlight", 1);
  t.acts(0xC0, "PWCTRL1", "GVDD", "21");
  t.acts(0xC1, "PWCTRL2", "gate voltages", "10");
  t.acts(0xC5, "VMCTRL1", "VCOMH and VCOML", "31 3C");
  t.acts(0xC7, "VMCTRL2", "Vcom offset", "C0");
  t.accepts(0xCB, "PWCTRLA", "pumps", 5);
  t.accepts(0xCF, "PWCTRLB", "pumps", 3);
  t.accepts(0xD0, "NVMWR", "factory memory", 2);
  t.accepts(0xD1, "NVMPKEY", "factory memory", 3);
  t.reads(0xD2, "RDNVM", "read the factory memory's status");
  t.reads(0xD3, "RDID4", "read ID 4");
  t.reads(0xD9, "RDINDEX", "choose the byte that a read gives");
  t.acts(dcs::PGAMMA, "PGAMCTRL", "positive gamma", "0F 16 14 0A 0D 06 43 75 33 06 0E 00 0C 09 08");
  t.acts(dcs::NGAMMA, "NGAMCTRL", "negative gamma", "08 2B 2D 04 10 04 3E 24 4E 04 0F 0E 35 38 0F");
  t.accepts(0xE2, "DGAMCTRL1", "digital gamma, coarse", 16);
  t.accepts(0xE3, "DGAMCTRL2", "digital gamma, fine", 64);
  t.accepts(0xE8, "DTCTRLA", "driver timing", 3);
  t.accepts(0xE9, "DTCTRLA2", "driver timing", 3);
  t.accepts(0xEA, "DTCTRLB", "driver timing", 2);
  t.accepts(0xED, "PWONCTRL", "power-on sequence", 4);
  t.accepts(0xEF, "EF", "not in the datasheet, but in most drivers", 3);
  t.acts(0xF2, "EN3G", "digital gamma on or off", "02");
  t.acts(0xF6, "IFCTL", "memory interface", "01 00 00", 2);
  t.accepts(0xF7, "PUMPCTRL", "pump ratio", 1);
  return t.sorted();
}

std::vector<CommandSpec> st7735s_commands() {
  // The sheet does not say which points of the ladder the gamma fields reach. See gamma_ladder.cpp.
  constexpr std::string_view kGamma = "02 1C 07 12 37 32 29 2D 29 25 2B 39 00 01 03 10";
  CommandTable t = shared_commands("00 00 00 83", "00 00 00 A1", "00 00 00 A2 00 00");
  t.accepts(0x2D, "RGBSET", "colour expansion table", 128);
  t.acts(0xB1, "FRMCTR1", "frame rate", "05 3A 3A");
  t.acts(0xB2, "FRMCTR2", "frame rate in idle mode", "05 3A 3A");
  t.acts(0xB3, "FRMCTR3", "frame rate in partial mode", "05 3A 3A 05 3A 3A");
  t.acts(0xB4, "INVCTR", "polarity inversion", "07");
  t.acts(0xC0, "PWCTR1", "GVDD and GVCL", "A8 08 84");
  t.accepts(0xC1, "PWCTR2", "gate voltages", 1);
  t.accepts(0xC2, "PWCTR3", "bias and pumps", 2);
  t.accepts(0xC3, "PWCTR4", "bias and pumps in idle mode", 2);
  t.accepts(0xC4, "PWCTR5", "bias and pumps in partial mode", 2);
  t.acts(0xC5, "VMCTR1", "VCOM", "05");
  t.accepts(0xC7, "VMOFCTR", "trim of VCOM", 1);
  t.accepts(0xD1, "WRID2", "ID 2", 1);
  t.accepts(0xD2, "WRID3", "ID 3", 1);
  t.accepts(0xD9, "NVFCTR1", "factory memory", 1);
  t.accepts(0xDE, "NVFCTR2", "factory memory", 2, 0);
  t.accepts(0xDF, "NVFCTR3", "factory memory", 2);
  t.add(CommandKind::accepted, dcs::PGAMMA, "GMCTRP1", "positive gamma", hex_bytes(kGamma));
  t.add(CommandKind::accepted, dcs::NGAMMA, "GMCTRN1", "negative gamma", hex_bytes(kGamma));
  t.accepts(0xFC, "GCV", "gate pump clock", 1);
  return t.sorted();
}

}  // namespace

std::string_view model_name(ControllerModel model) {
  constexpr std::array<std::string_view, 3> kNames{"ST7789V", "ILI9341", "ST7735S"};
  return kNames[static_cast<std::size_t>(model)];
}

std::span<const CommandSpec> commands_of(ControllerModel model) {
  static const std::array kTables{st7789v_commands(), ili9341_commands(), st7735s_commands()};
  return kTables[static_cast<std::size_t>(model)];
}

const CommandSpec* find_command(ControllerModel model, std::uint8_t code) {
  const auto specs = commands_of(model);
  const auto found = std::ranges::lower_bound(specs, code, {}, &CommandSpec::code);
  return found != specs.end() && found->code == code ? &*found : nullptr;
}

Bytes hex_bytes(std::string_view text) {
  Bytes bytes((text.size() + 1) / 3);
  for (std::size_t i = 0; i < bytes.size(); ++i)
    std::from_chars(&text[3 * i], &text[3 * i] + 2, bytes[i], 16);
  return bytes;
}

}  // namespace panelscope::chips
