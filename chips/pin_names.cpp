#include "chips/pin_names.hpp"

#include <algorithm>
#include <cctype>

namespace panelscope::chips {

std::vector<SheetPin> logic_pins(const Part& part) {
  std::vector<SheetPin> pins;
  const auto add = [&](std::initializer_list<std::string> names) {
    for (const std::string& name : names) pins.push_back({name, name});
  };
  switch (part.family) {
    case Family::digital_source:
      add({"CK", "LS"});
      pins.insert(pins.end(), {{"SPOI", "SP"}, {"SPIO", "SP"}});
      if (part.alternates_columns()) {
        add({"REV", "POLA", "POLB"});
      } else {
        pins.insert(pins.end(), {{"POL1", "POLA"}, {"POL2", "POLB"}});
      }
      for (const char* port : {"XA", "YA", "ZA", "XB", "YB", "ZB"}) {
        for (int bit = 0; bit < part.ladder->bits; ++bit) add({port + std::to_string(bit)});
      }
      break;
    case Family::analog_source:
      add({"CPH1", "CPH2", "CPH3", "OE", "Q1H", "Q2H"});
      pins.insert(pins.end(), {{"STH1", "STH"}, {"STH2", "STH"}});
      break;
    case Family::segment:
      add({"XCK", "LP", "FR", "DISPOFF", "EIO1", "EIO2"});
      for (char bit = '0'; bit < '8'; ++bit) pins.push_back({{'D', 'I', bit}, {'D', bit}});
      break;
    case Family::gate: add({"GCK", "GSP"}); break;
    case Family::common: add({"LP", "YD", "FR", "DISPOFF"}); break;
    case Family::controller:
    case Family::controller_gates: break;
  }
  for (const auto& strap : part.straps)
    pins.push_back({strap.first == "RL" ? "R/L" : strap.first, strap.first});
  for (const auto& pin : test_pins(part)) add({pin.first});
  return pins;
}

std::string model_pin_name(const Part& part, std::string_view name) {
  std::string upper(name);
  for (char& letter : upper) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  const std::vector<SheetPin> pins = logic_pins(part);
  const auto pin = std::ranges::find(pins, upper, &SheetPin::name);
  return pin == pins.end() ? upper : pin->model_name;
}

std::string sheet_pin_name(const Part& part, std::string_view model_name) {
  const std::vector<SheetPin> pins = logic_pins(part);
  const auto pin = std::ranges::find(pins, model_name, &SheetPin::model_name);
  return pin == pins.end() ? std::string(model_name) : pin->name;
}

Straps test_pins(const Part& part) {
  if (part.family == Family::segment) return {{"TEST1", false}, {"TEST2", false}};
  if (part.family == Family::digital_source && !part.alternates_columns()) return {{"TESTB", true}};
  return {};
}

}  // namespace panelscope::chips
