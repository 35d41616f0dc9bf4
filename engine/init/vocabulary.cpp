#include "engine/init/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/init/tokens.hpp"

namespace panelscope::init {
namespace {

struct Spelling {
  int value;
  std::string_view names;
};

/// Other names of commands than those of the chips' own tables. Any prefix may come before them.
constexpr std::array<Spelling, 46> kCommandSpellings{{
    {0x01, "SWRST SOFT_RESET SOFTRESET SOFTWARE_RESET SW_RESET"},
    {0x10, "ENTER_SLEEP_MODE SLEEP_IN SLEEPIN"},
    {0x11, "EXIT_SLEEP_MODE SLEEP_OUT SLEEPOUT"},
    {0x12, "ENTER_PARTIAL_MODE"},
    {0x13, "ENTER_NORMAL_MODE NORMAL_DISP_ON NORMALDISP"},
    {0x20, "EXIT_INVERT_MODE INVERTOFF DINVOFF INV_OFF"},
    {0x21, "ENTER_INVERT_MODE INVERTON DINVON INV_ON"},
    {0x26, "SET_GAMMA_CURVE GAMMASET GAMMA_SET"},
    {0x28, "SET_DISPLAY_OFF DISPLAY_OFF DISPLAYOFF DISP_OFF"},
    {0x29, "SET_DISPLAY_ON DISPLAY_ON DISPLAYON DISP_ON"},
    {0x2A, "SET_COLUMN_ADDRESS COLUMN_ADDR COLADDRSET"},
    {0x2B, "SET_PAGE_ADDRESS PASET PAGE_ADDR PAGEADDRSET"},
    {0x2C, "WRITE_MEMORY_START MEMORYWRITE"},
    {0x33, "SET_SCROLL_AREA"},
    {0x34, "SET_TEAR_OFF"},
    {0x35, "SET_TEAR_ON"},
    {0x36, "SET_ADDRESS_MODE MEMCONTROL MEMORY_ACCESS_CONTROL"},
    {0x37, "SET_SCROLL_START VSCRSADD"},
    {0x38, "EXIT_IDLE_MODE"},
    {0x39, "ENTER_IDLE_MODE"},
    {0x3A, "SET_PIXEL_FORMAT PIXFMT PIXSET PIXELFORMAT PIXEL_FORMAT_SET"},
    {0x44, "SET_TEAR_SCANLINE"},
    {0x51, "SET_DISPLAY_BRIGHTNESS"},
    {0x53, "WRITE_CONTROL_DISPLAY"},
    {0x55, "WRITE_POWER_SAVE WRCACE"},
    {0xB0, "RAMCTL"},
    {0xB1, "FRAMECONTROL"},
    {0xB2, "PORCTL"},
    {0xB6, "DFUNCTR DISSET5 DISPLAYFUNC"},
    {0xB7, "GCTL ENTRYMODE"},
    {0xC0, "LCMCTL POWERCONTROL1"},
    {0xC1, "POWERCONTROL2"},
    {0xC3, "VRHSET"},
    {0xC4, "VDVSET"},
    {0xC5, "VCOMCONTROL1"},
    {0xC6, "FRCTR2"},
    {0xC7, "VMCTR2 VCOMCONTROL2"},
    {0xCB, "POWERA"},
    {0xCF, "POWERB"},
    {0xE0, "PGAMMA"},
    {0xE1, "NGAMMA"},
    {0xE8, "DTCA"},
    {0xEA, "DTCB"},
    {0xED, "POWER_SEQ"},
    {0xF2, "3GAMMA_EN"},
    {0xFC, "PWCTR6"},
}};

/// Those of ST's board libraries. They are too short to be trusted after any prefix but a display's.
constexpr std::array<Spelling, 10> kShortSpellings{{{0x26, "GAMMA"},
                                                    {0x36, "MAC"},
                                                    {0x3A, "PIXEL_FORMAT"},
                                                    {0xB1, "FRC"},
                                                    {0xB6, "DFC"},
                                                    {0xC0, "POWER1"},
                                                    {0xC1, "POWER2"},
                                                    {0xC5, "VCOM1"},
                                                    {0xC7, "VCOM2"},
                                                    {0xF7, "PRC"}}};

/// Values of parameters, after any prefix.
constexpr std::array<Spelling, 10> kValueSpellings{{
    {0x80, "MAD_MY MADCTL_MY MY_BIT"},
    {0x40, "MAD_MX MADCTL_MX MX_BIT"},
    {0x20, "MAD_MV MADCTL_MV MV_BIT"},
    {0x10, "MAD_ML MADCTL_ML ML_BIT"},
    {0x08, "MAD_BGR MADCTL_BGR BGR_BIT"},
    {0x04, "MAD_MH MADCTL_MH MH_BIT"},
    {0x00, "MAD_RGB MADCTL_RGB"},
    {3, "DCS_PIXEL_FMT_12BIT"},
    {5, "DCS_PIXEL_FMT_16BIT"},
    {6, "DCS_PIXEL_FMT_18BIT"},
}};

/// Whole names. A tick of FreeRTOS counts as a millisecond, which cancels in `ms / portTICK_PERIOD_MS`.
constexpr std::array<Spelling, 5> kExactSpellings{{
    {0, "LOW GPIO_PIN_RESET"},
    {1, "HIGH GPIO_PIN_SET portTICK_PERIOD_MS portTICK_RATE_MS Millisecond"},
    {0x80, "ST_CMD_DELAY TFT_INIT_DELAY CMD_INIT_DELAY"},
    {0xFF, "LV_LCD_CMD_DELAY_MS LV_LCD_CMD_EOF"},
    {1000, "USEC_PER_MSEC"},
}};

std::optional<int> spelled(std::span<const Spelling> spellings, std::string_view name) {
  const auto found = std::ranges::find_if(spellings, [&](const Spelling& s) { return among(name, s.names); });
  return found == spellings.end() ? std::nullopt : std::optional(found->value);
}

/// The code that `model` has under the name, or else the one that all chips with the name agree on.
std::optional<int> code_named(std::string_view name, std::optional<chips::ControllerModel> model) {
  // Drivers of the ST7789V use this name for either C0 or D0.
  if (model == chips::ControllerModel::st7789v && name == "PWCTR1") return std::nullopt;
  std::optional<int> agreed;
  bool differ = false;
  for (const chips::ControllerModel chip : kModels) {
    for (const chips::CommandSpec& spec : chips::commands_of(chip)) {
      if (spec.name != name) continue;
      if (chip == model && name != "BLCTRL") return spec.code;
      differ = differ || (agreed && agreed != spec.code);
      agreed = spec.code;
    }
  }
  if (differ) return std::nullopt;
  return agreed ? agreed : spelled(kCommandSpellings, name);
}

bool has_part(std::string_view text, std::string_view parts) {
  for (std::size_t at = 0, end = 0; at < parts.size(); at = end + 1) {
    end = std::min(parts.find(' ', at), parts.size());
    if (text.find(parts.substr(at, end - at)) != std::string_view::npos) return true;
  }
  return false;
}

double wait_unit_ms(const std::string& words) {
  if (has_word(words, "ns ndelay")) return 1e-6;
  if (has_word(words, "us udelay usleep micro micros microseconds delayus usec")) return 1e-3;
  if (!has_word(words, "ms mdelay msleep milli millis milliseconds delayms msec xms nms"))
    return has_word(words, "s sec seconds ssleep") ? 1000 : 0;
  if (words.ends_with(" 100 ms")) return 100;
  return words.ends_with(" 10 ms") ? 10 : 1;
}

Role role_of(const std::string& words) {
  std::string joined = words;
  std::erase(joined, ' ');
  if (has_word(words,
               "i2c iic wire axp pmic pmu touch eeprom serial uart usart rcc tim adc nvic log logi logd loge "
               "logw printf printk println print dbg debug info warn err error assert free  malloc") ||
      has_part(joined, "i2c drvdata"))
    return Role::housekeeping;
  if (has_part(joined, "delay") || has_word(words, "sleep msleep usleep ssleep wait pause waitms sleepms"))
    return has_word(words, "mode in out enter exit") ? Role::other : Role::wait;
  if (has_word(words, "read rd get recv rx is parse") || joined.starts_with("read"))
    return Role::housekeeping;
  const bool writes =
      has_word(words, "wr w tx out put") || has_part(joined, "writ send transmit transfer xfer");
  if (names_dc(words) && !writes) return Role::housekeeping;
  if (has_part(joined, "command cmd txparam dcswrite genericwrite writereg wrreg sendreg writecom c8d") ||
      has_word(words, "wcd wc") ||
      (has_word(words, "c com comm reg register index inst instruction ctrl control") &&
       (writes || words.ends_with("reg") || has_part(joined, "setreg selectreg"))))
    return Role::command;
  if (has_word(words,
               "fill clear cls draw paint blit flush show bitmap image logo splash rect pixels string") &&
      !has_word(words, "cs dc rs rst res pin gpio bits"))
    return Role::drawing;
  if (has_word(words, "set config") && has_word(words, "width size length direction counter user driver"))
    return Role::other;
  if (has_part(joined, "data") || has_word(words, "dat wd") ||
      (writes && (has_part(joined, "para") || words.ends_with(" d"))))
    return Role::data;
  if (has_word(
          words,
          "gpio gpiod pin digital cs nss rst res reset bl blk led backlight pwm select unselect deselect "
          "lock unlock mutex semaphore transaction regulator yield check clock") ||
      ((writes || has_word(words, "spi")) && has_word(words, "begin end start stop init setup")))
    return Role::housekeeping;
  return writes || has_word(words, "spi") ? Role::bus : Role::other;
}

}  // namespace

std::string words_of(std::string_view name) {
  std::string words;
  const auto at = [&](std::size_t i) { return i < name.size() ? static_cast<unsigned char>(name[i]) : 0; };
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (std::isalnum(at(i)) == 0) continue;
    const bool capital =
        std::isupper(at(i)) != 0 && (std::islower(at(i - 1)) != 0 || std::islower(at(i + 1)) != 0);
    const bool turns = (std::isdigit(at(i)) != 0) != (std::isdigit(at(i - 1)) != 0);
    if (!words.empty() && (capital || turns || std::isalnum(at(i - 1)) == 0)) words += ' ';
    words += static_cast<char>(std::tolower(at(i)));
  }
  return words;
}

bool has_word(std::string_view words, std::string_view wanted) {
  for (std::size_t at = 0, end = 0; at < words.size(); at = end + 1) {
    end = std::min(words.find(' ', at), words.size());
    if (among(words.substr(at, end - at), wanted)) return true;
  }
  return false;
}

bool is_upper_case(std::string_view name) { return !name.empty() && upper_case(name) == name; }

bool names_dc(std::string_view words) {
  const bool both = has_word(words, "cmd command") && has_word(words, "data");
  return has_word(words, "dc rs cd dcx wrx") || words.ends_with("command mode") ||
         words.ends_with("data mode") ||
         (both && has_word(words, "disp pin gpio set or") && !has_part(words, "writ send wr"));
}

Meaning meaning_of(std::string_view name) {
  const std::string words = words_of(name);
  Meaning meaning{.role = role_of(words)};
  meaning.wide = has_word(words, "16 word halfword") || words.ends_with("word");
  meaning.starts_up = has_part(words, "init config startup") ||
                      has_word(words, "begin setup start prepare enable probe boot open new create");
  if (has_part(words, "deinit uninit") || words.starts_with("de init")) meaning.starts_up = false;

  if (meaning.role == Role::wait) meaning.unit_ms = wait_unit_ms(words);
  if (meaning.role == Role::drawing && has_part(words, "init")) meaning.role = Role::other;
  return meaning;
}

Slot slot_of(std::string_view name) {
  const std::string words = words_of(name);
  if (has_word(words, "delay delayms wait ms sleep pause delaytime")) return Slot::wait;
  if (has_word(words,
               "len length size count cnt num n argc datalen databytes datasize nbytes nargs numargs") ||
      words == "data bytes")
    return Slot::length;
  if (has_word(words, "is has dev device priv ctx drv user")) return Slot::other;
  if (has_word(words, "data dat value val param params parameters args buf buffer buff bytes payload d para"))
    return Slot::data;
  return has_word(words, "cmd command reg register index opcode instruction c com addr address")
             ? Slot::command
             : Slot::other;
}

bool mentions(std::string_view text, chips::ControllerModel model) {
  const std::string_view name = chips::model_name(model);
  return text.find(name.substr(name.find_first_of("79"), 4)) != std::string_view::npos;
}

std::optional<chips::ControllerModel> model_named_in(std::string_view text) {
  std::optional<chips::ControllerModel> named;
  for (const chips::ControllerModel model : kModels) {
    if (!mentions(text, model)) continue;
    if (named) return std::nullopt;
    named = model;
  }
  return named;
}

Value known_constant(std::string_view name, std::optional<chips::ControllerModel> model) {
  if (among(name, "NULL nullptr None nil null")) return {.kind = Value::Kind::none};
  if (among(name, "true True TRUE false False FALSE"))
    return Value::of(name[0] == 't' || name[0] == 'T' ? 1 : 0, Value::Sort::truth);
  Value value;
  if (const auto exact = spelled(kExactSpellings, name)) value = Value::of(*exact);
  // Arduino writes binary numbers as B01100000.
  if (name.size() == 9 && name[0] == 'B' && name.find_first_not_of("01", 1) == std::string_view::npos)
    value = Value::of(number_of("0" + std::string(name)).value_or(0));
  if (const auto named = model_named_in(name)) model = named;
  const std::string_view prefix = name.substr(0, name.find('_'));
  const bool common = among(prefix, "LCD TFT CMD ST77XX") || model_named_in(prefix);
  const std::string_view stem = name.substr(common ? std::min(prefix.size() + 1, name.size()) : 0);
  if (!value.is_known() && among(stem, "DELAY CMD_DELAY DELAY_FLAG"))
    value = Value::of(0x80, Value::Sort::flag);
  if (const auto code = spelled(kShortSpellings, stem); code && common)
    value = Value::of(*code, Value::Sort::command);
  for (std::string_view rest = is_upper_case(name) && !has_word(words_of(name), "read get rd default") ? name
                                                                                                       : "";
       !rest.empty() && !value.is_known();) {
    if (const auto bits = spelled(kValueSpellings, rest)) value = Value::of(*bits);
    if (const auto code = code_named(rest, model)) value = Value::of(*code, Value::Sort::command);
    rest.remove_prefix(std::min(rest.find('_'), rest.size() - 1) + 1);
  }
  value.name = name;
  return value;
}

}  // namespace panelscope::init
