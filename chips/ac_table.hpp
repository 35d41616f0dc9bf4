// The AC characteristics of the five datasheets, row by row, under the makers' symbols.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace panelscope::chips {

/// `clocks` are periods of the shift clock as it runs.
enum class AcUnit : std::uint8_t { ns, mhz, clocks, percent };

/// What a row describes. Only `input` rows can be measured on logic levels at a module's connector.
enum class AcSubject : std::uint8_t { input, slope, output, cascade };

/// A row that has a minimum and a maximum appears twice.
struct AcLimit {
  std::string_view symbol;
  bool is_minimum = true;
  double value = 0;
  AcUnit unit = AcUnit::ns;
  AcSubject subject = AcSubject::input;
};

/// The first row is the one that bounds the speed of the shift clock.
using AcTable = std::vector<AcLimit>;

AcTable lh168a_ac();
AcTable lh168b_ac();
/// `table` counts from 0 in rising order of supply.
AcTable lh168r_ac(int table);
AcTable lh1549_ac(int table);
AcTable astlc5202a_ac();
AcTable gate_driver_ac();

/// `table` for a part that differs in its highest clock.
AcTable with_max_clock(AcTable table, double hz);

}  // namespace panelscope::chips
