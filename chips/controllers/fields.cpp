#include "chips/controllers/fields.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <stdexcept>

namespace panelscope::chips {
namespace {

/// Where a level's field lies in a gamma register.
struct GammaPlace {
  int level, parameter, shift, bits;
};

class FieldTable {
 public:
  /// The fields that follow are this command's.
  void in(std::uint8_t command) { command_ = command; }
  Field& add(std::string name, int parameter, int shift, int bits, std::string meaning,
             Volts (*volts)(int) = nullptr) {
    return fields.emplace_back(Field{std::move(name), command_, parameter, shift, bits, std::move(meaning), 0,
                                     (1 << bits) - 1, volts});
  }
  void add_gamma(bool positive, std::span<const GammaPlace> places) {
    in(positive ? dcs::PGAMMA : dcs::NGAMMA);
    for (const auto& [level, parameter, shift, bits] : places) {
      const std::string number = std::to_string(level);
      add((positive ? "VP" : "VN") + number, parameter, shift, bits,
          (positive ? "Positive gamma, level " : "Negative gamma, level ") + number)
          .level = level;
    }
  }

  std::vector<Field> fields;

 private:
  std::uint8_t command_ = 0;
};

/// The fields for normal, idle and partial mode have these endings.
constexpr std::array<const char*, 3> kModeEndings{"", "_IDLE", "_PARTIAL"};

std::string in_mode(std::string name, int mode) { return std::move(name) + kModeEndings[mode]; }

FieldTable shared_fields(bool has_tear_line) {
  FieldTable t;
  t.in(dcs::GAMSET);
  t.add("GC", 0, 0, 4, "The stored gamma curve");
  t.in(dcs::CASET);
  t.add("XS", 0, 0, 16, "First column of the window");
  t.add("XE", 2, 0, 16, "Last column of the window");
  t.in(dcs::RASET);
  t.add("YS", 0, 0, 16, "First row of the window");
  t.add("YE", 2, 0, 16, "Last row of the window");
  t.in(dcs::PTLAR);
  t.add("PSL", 0, 0, 16, "First row of the partial area");
  t.add("PEL", 2, 0, 16, "Last row of the partial area");
  t.in(dcs::VSCRDEF);
  t.add("TFA", 0, 0, 16, "Fixed rows at the top");
  t.add("VSA", 2, 0, 16, "Rows that scroll");
  t.add("BFA", 4, 0, 16, "Fixed rows at the bottom");
  t.in(dcs::TEON);
  t.add("TEM", 0, 0, 1, "TE marks the ends of lines too");
  t.in(dcs::MADCTL);
  t.add("MY", 0, 7, 1, "Mirror the rows");
  t.add("MX", 0, 6, 1, "Mirror the columns");
  t.add("MV", 0, 5, 1, "Exchange rows and columns");
  t.add("ML", 0, 4, 1, "Scan from the bottom");
  t.add("BGR", 0, 3, 1, "Swap red and blue");
  t.add("MH", 0, 2, 1, "Latch a line from the right");
  t.in(dcs::VSCSAD);
  t.add("VSP", 0, 0, 16, "The row shown first in the scrolling area");
  t.in(dcs::COLMOD);
  t.add("DBI", 0, 0, 3, "Bits in a pixel: 3 for 12, 5 for 16, 6 for 18");
  t.in(dcs::STE);
  if (has_tear_line)
    t.add("STS", 0, 0, 16, "The line at which TE rises; 0 for the vertical blanking").most = 511;
  return t;
}

void add_st7789v_power(FieldTable& t) {
  t.in(0xB7);
  t.add("VGH", 0, 4, 3, "Gate voltage of a selected row",
        [](int n) { return std::array{12.2, 12.54, 12.89, 13.26, 13.65, 14.06, 14.5, 14.97}[n]; });
  t.add("VGL", 0, 0, 3, "Gate voltage of the other rows",
        [](int n) { return -std::array{7.16, 7.67, 8.23, 8.87, 9.6, 10.43, 11.38, 12.5}[n]; });
  t.in(0xBB);
  t.add("VCOMS", 0, 0, 6, "Centre of the sources, which makes up for the feed-through",
        [](int n) { return 0.1 + 0.025 * n; });
  t.in(0xC2);
  t.add("CMDEN", 0, 0, 1, "VRH and VDV come from their registers, not from factory memory");
  t.in(0xC3);
  t.add("VRH", 0, 0, 6, "Swing of the sources", [](int n) { return 3.55 + 0.05 * n; }).most = 39;
  const auto around_zero = [](int n) { return 0.025 * (n - 32); };
  t.in(0xC4);
  t.add("VDV", 0, 0, 6, "Moves both polarities away from the centre", around_zero);
  t.in(0xC5);
  t.add("VCMOFS", 0, 0, 6, "Offset of the centre", around_zero);
  t.in(0xD0);
  t.add("AVDD", 1, 6, 2, "Upper supply of the sources", [](int n) { return 6.4 + 0.2 * n; });
  t.add("AVCL", 1, 4, 2, "Lower supply of the sources", [](int n) { return -4.4 - 0.2 * n; });
}

std::vector<Field> st7789v_fields() {
  FieldTable t = shared_fields(true);
  t.in(0xB0);
  t.add("EPF", 1, 4, 2, "What fills the lowest bits of a short pixel");
  t.add("ENDIAN", 1, 3, 1, "The low byte of a 16-bit pixel comes first");
  t.in(0xB2);
  t.add("BP", 0, 0, 7, "Back porch, in lines").least = 1;
  t.add("FP", 1, 0, 7, "Front porch, in lines").least = 1;
  t.add("PSEN", 2, 0, 1, "Idle and partial mode have their own porches");
  for (const int mode : {1, 2}) {
    t.add(in_mode("BP", mode), 2 + mode, 4, 4, "Back porch in that mode, in fours of lines");
    t.add(in_mode("FP", mode), 2 + mode, 0, 4, "Front porch in that mode, in fours of lines");
  }
  t.in(0xB3);
  t.add("FRSEN", 0, 4, 1, "Idle and partial mode have their own rate and inversion");
  t.add("DIV", 0, 0, 2, "Divides the oscillator by 2 to this power");
  for (const int mode : {1, 2, 0}) {
    t.in(mode == 0 ? 0xC6 : 0xB3);
    t.add(in_mode("NL", mode), mode, 5, 3, "Polarity: 0 for dot, 7 for column inversion");
    t.add(in_mode("RTN", mode), mode, 0, 5, "A line takes 250 clocks and 16 for each of these");
  }
  t.in(0xB5);
  t.add("NDL", 0, 7, 1, "Outside the partial area: 0 for level 63, 1 for level 0");
  t.in(0xBA);
  t.add("DGMEN", 0, 2, 1, "Red and blue pass the digital gamma tables");
  add_st7789v_power(t);
  t.in(0xC0);
  for (int bit = 6; const std::string name : {"MY", "BGR", "INV", "MX", "MH", "MV", "GS"})
    t.add('X' + name, 0, bit--, 1, "Reverses " + name + " where it differs from its reset value");
  t.in(0xE4);
  t.add("LINES", 0, 0, 6, "Gate lines in use, in eights, less one").most = 39;
  t.add("SCN", 1, 0, 6, "The first of them, in eights").most = 39;
  t.add("GS", 2, 0, 1, "Reverse the gates");

  constexpr auto kPlaces = std::to_array<GammaPlace>({{0, 0, 0, 4},
                                                      {1, 1, 0, 6},
                                                      {2, 2, 0, 6},
                                                      {20, 6, 0, 7},
                                                      {43, 8, 0, 7},
                                                      {61, 12, 0, 6},
                                                      {62, 13, 0, 6},
                                                      {63, 0, 4, 4},
                                                      {4, 3, 0, 5},
                                                      {6, 4, 0, 5},
                                                      {13, 5, 0, 4},
                                                      {27, 7, 0, 3},
                                                      {36, 7, 4, 3},
                                                      {50, 9, 0, 4},
                                                      {57, 10, 0, 5},
                                                      {59, 11, 0, 5}});
  for (const bool positive : {true, false}) {
    t.add_gamma(positive, kPlaces);
    t.add(positive ? "JP0" : "JN0", 5, 4, 2, "How levels 3 to 12 lie between their neighbours");
    t.add(positive ? "JP1" : "JN1", 9, 4, 2, "How levels 51 to 60 lie between their neighbours");
  }
  return std::move(t.fields);
}

std::vector<Field> ili9341_fields() {
  FieldTable t = shared_fields(true);
  for (const int mode : {0, 1, 2}) {
    t.in(0xB1 + mode);
    t.add(in_mode("DIV", mode), 0, 0, 2, "Divides the oscillator by 2 to this power");
    t.add(in_mode("RTN", mode), 1, 0, 5, "Clocks in a line").least = 16;
    t.in(0xB4);
    t.add(in_mode("NL", mode), 0, 2 - mode, 1, "Polarity: 0 for line, 1 for frame inversion");
  }
  t.in(0xB5);
  t.add("FP", 0, 0, 7, "Front porch, in lines").least = 2;
  t.add("BP", 1, 0, 7, "Back porch, in lines").least = 2;
  t.in(0xB6);
  t.add("PT", 0, 0, 2, "Outside the partial area: level 63, level 0, ground or floating");
  t.add("REV", 1, 7, 1, "1 for normally white glass");
  t.add("GS", 1, 6, 1, "Reverse the gates");
  t.add("SS", 1, 5, 1, "Reverse the sources");
  t.add("SM", 1, 4, 1, "Scan the odd gates first");
  Field& lines = t.add("LINES", 2, 0, 6, "Gate lines in use, in eights, less one");
  lines.least = 1;
  lines.most = 39;
  t.in(0xC0);
  t.add("VRH", 0, 0, 6, "GVDD, the top of the ladder", [](int n) { return 2.85 + 0.05 * n; }).least = 3;
  t.in(0xC1);
  t.add("BT", 0, 0, 3, "VGH and VGL over VCI: 7 and -4, 7 and -3, 6 and -4, 6 and -3").most = 3;
  t.in(0xC5);
  t.add("VMH", 0, 0, 7, "VCOMH, in the negative lines", [](int n) { return 2.7 + 0.025 * n; });
  t.add("VML", 1, 0, 7, "VCOML, in the positive lines", [](int n) { return -2.5 + 0.025 * n; }).most = 100;
  t.in(0xC7);
  t.add("NVM", 0, 7, 1, "The offset comes from VMF, not from factory memory");
  t.add("VMF", 0, 0, 7, "Offset of VCOMH and VCOML", [](int n) { return n == 0 ? 0 : 0.025 * (n - 64); });
  t.in(0xF2);
  t.add("DGMEN", 0, 0, 1, "Digital gamma, which is not emulated");
  t.in(0xF6);
  for (const auto& [name, bit] : {std::pair<std::string, int>{"MY", 7}, {"MX", 6}, {"MV", 5}, {"BGR", 3}})
    t.add('X' + name, 0, bit, 1, "Reverses " + name);
  t.add("WEMODE", 0, 0, 1, "Pixels past the window wrap; 0 drops them");
  t.add("EPF", 1, 4, 2, "What fills the lowest bits of a 16-bit pixel");
  t.add("ENDIAN", 2, 5, 1, "The low byte of a 16-bit pixel comes first");

  // The sheet has the nibbles of the eighth parameter the other way round for E1. Real chips' reset curves
  // mirror each other only if both registers are alike.
  constexpr auto kPlaces = std::to_array<GammaPlace>({{0, 14, 0, 4},
                                                      {1, 13, 0, 6},
                                                      {2, 12, 0, 6},
                                                      {20, 8, 0, 7},
                                                      {43, 6, 0, 7},
                                                      {61, 2, 0, 6},
                                                      {62, 1, 0, 6},
                                                      {63, 0, 0, 4},
                                                      {4, 11, 0, 4},
                                                      {6, 10, 0, 5},
                                                      {13, 9, 0, 4},
                                                      {27, 7, 4, 4},
                                                      {36, 7, 0, 4},
                                                      {50, 5, 0, 4},
                                                      {57, 4, 0, 5},
                                                      {59, 3, 0, 4}});
  for (const bool positive : {true, false}) t.add_gamma(positive, kPlaces);
  return std::move(t.fields);
}

std::vector<Field> st7735s_fields() {
  FieldTable t = shared_fields(false);
  for (const int mode : {0, 1, 2}) {
    t.in(0xB1 + mode);
    t.add(in_mode("RTN", mode), 0, 0, 4, "A line takes 40 clocks and 2 for each of these");
    t.add(in_mode("FP", mode), 1, 0, 6, "Front porch, in lines");
    t.add(in_mode("BP", mode), 2, 0, 6, "Back porch, in lines");
    t.in(0xB4);
    t.add(in_mode("NL", mode), 0, 2 - mode, 1, "Polarity: 0 for dot, 1 for column inversion");
  }
  t.in(0xC0);
  t.add("VRHP", 0, 0, 5, "GVDD, the top of the positive ladder", [](int n) { return 4.7 - 0.05 * n; });
  t.add("VRHN", 1, 0, 5, "GVCL, the bottom of the negative ladder", [](int n) { return -4.7 + 0.05 * n; });
  t.in(0xC5);
  t.add("VCOMS", 0, 0, 6, "The common electrode", [](int n) { return -0.425 - 0.025 * n; });
  return std::move(t.fields);
}

}  // namespace

int Field::read(std::span<const std::uint8_t> parameters) const {
  if (bits > 8) return parameters[parameter] << 8 | parameters[parameter + 1];
  return parameters[parameter] >> shift & ((1 << bits) - 1);
}

void Field::write(std::span<std::uint8_t> parameters, int code) const {
  if (bits > 8) parameters[parameter] = static_cast<std::uint8_t>(code >> 8);
  const int mask = ((1 << bits) - 1) << shift;
  std::uint8_t& last = parameters[last_parameter()];
  last = static_cast<std::uint8_t>((last & ~mask) | (code << shift & mask));
}

std::span<const Field> fields_of(ControllerModel model) {
  static const std::array kTables{st7789v_fields(), ili9341_fields(), st7735s_fields()};
  return kTables[static_cast<std::size_t>(model)];
}

const Field* find_field(ControllerModel model, std::string_view name) {
  const auto fields = fields_of(model);
  const auto found = std::ranges::find(fields, name, &Field::name);
  return found == fields.end() ? nullptr : &*found;
}

const Field& field_of(ControllerModel model, std::string_view name) {
  if (const Field* field = find_field(model, name)) return *field;
  throw std::logic_error(std::string(model_name(model)) + " has no field " + std::string(name));
}

std::string decoded_fields(ControllerModel model, std::uint8_t command,
                           std::span<const std::uint8_t> parameters) {
  std::vector<const Field*> reached;
  for (const Field& field : fields_of(model)) {
    if (field.command == command && field.last_parameter() < std::ssize(parameters))
      reached.push_back(&field);
  }
  std::ranges::stable_sort(reached, {}, &Field::place_in_list);
  std::string text;
  for (const Field* field : reached) {
    const int code = field->read(parameters);
    text += (text.empty() ? "" : " ") + field->name + '=' + std::to_string(code);
    if (code < field->least || code > field->most) {
      text += " (reserved)";
    } else if (field->volts != nullptr) {
      std::array<char, 24> volts{};
      std::snprintf(volts.data(), volts.size(), " (%.4g V)", field->volts(code));
      text += volts.data();
    }
  }
  return text;
}

}  // namespace panelscope::chips
