// A part's logic pins under the names that its datasheet gives them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "chips/part.hpp"

namespace panelscope::chips {

struct SheetPin {
  std::string name;
  /// What the models call it: POLA for POL1, RL for R/L, SP for SPOI, D3 for DI3.
  std::string model_name;
};

/// Every logic input, straps and single data lines included. An inferred part has those of its model part.
std::vector<SheetPin> logic_pins(const Part& part);

/// The models' name for a pin that is named either way and in any letter case. Any other name comes back in
/// upper case.
std::string model_pin_name(const Part& part, std::string_view name);
std::string sheet_pin_name(const Part& part, std::string_view model_name);

/// The test pins, at the levels of normal operation. The models know no other.
Straps test_pins(const Part& part);

}  // namespace panelscope::chips
