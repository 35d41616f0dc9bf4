// A part is data over one family model: its outputs, straps, modes and datasheet limits.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chips/ac_table.hpp"
#include "chips/ladder.hpp"
#include "chips/units.hpp"

namespace panelscope::chips {

/// The last two are the drivers inside a single-chip controller.
enum class Family : std::uint8_t {
  digital_source,
  analog_source,
  segment,
  gate,
  common,
  controller,
  controller_gates
};

/// Level by pin name, for the pins that a board ties high (true) or low.
using Straps = std::map<std::string, bool, std::less<>>;

/// One setting of a column driver's mode straps.
struct Mode {
  Straps when;
  int outputs_per_clock = 3;
  /// Outputs in the middle of the chip that this mode leaves unused, counted from 0.
  int first_unused = 0;
  int unused = 0;
};

/// One of a datasheet's AC tables, with the highest shift clock that the maker names for it.
struct SpeedGrade {
  Volts from_logic_v;
  double max_clock_hz;
  AcTable ac;
};

/// The recommended operating conditions.
struct Limits {
  Range logic_v;
  /// The analog supply of a source driver, V0 of an STN driver, the swing of a gate driver.
  Range drive_v;
  /// In rising order of supply.
  std::vector<SpeedGrade> grades;
  std::optional<double> load_pf = std::nullopt;
  std::optional<Range> temperature_c = std::nullopt;
  /// How near a reference may come to either rail.
  Volts reference_margin_v = 0;
  /// Whether two neighbouring references must differ.
  bool strict_reference_order = false;

  /// The index of the AC table that a logic supply selects; the nearest if it is outside them all.
  [[nodiscard]] std::size_t grade_at(Volts supply_v) const;
  [[nodiscard]] const AcTable& ac_at(Volts supply_v) const { return grades.at(grade_at(supply_v)).ac; }
};

/// The output amplifier of a source driver.
struct Amplifier {
  Volts rail_margin_v = 0;
  Volts deviation_v = 0;
  double settling_tau_us = 0;
};

struct Part {
  std::string_view name;
  Family family;
  int outputs;
  /// True for a part known only in outline, whose behaviour is assumed from its family.
  bool inferred = false;
  const Ladder* ladder = nullptr;
  /// The strap that selects a shift from the first output to the last when high.
  std::string_view direction_pin = {};
  /// Every strap, with the level that it has unless a board says otherwise.
  Straps straps = {};
  std::vector<Mode> modes = {};
  Amplifier amplifier = {};
  Limits limits = {};

  [[nodiscard]] bool drives_columns() const {
    return family != Family::gate && family != Family::common && family != Family::controller_gates;
  }
  [[nodiscard]] bool alternates_columns() const { return ladder != nullptr && ladder->dual; }
  /// A strap's level on a board; low for a pin that this part does not have.
  [[nodiscard]] bool strap(const Straps& board, std::string_view pin) const;
  [[nodiscard]] const Mode& mode(const Straps& board) const;
  [[nodiscard]] int active_outputs(const Straps& board) const;
  /// The datasheet's name of an output, counted from 0: XO1, QA1, Y1.
  [[nodiscard]] std::string output_name(int output) const;
  /// An output's place among the active ones, or nothing if the mode leaves it unused.
  [[nodiscard]] std::optional<int> active_index(const Straps& board, int output) const;
};

/// The driver chips, without the single-chip controllers.
std::span<const Part> all_parts();
/// Looks a driver or a controller up in any letter case. Null if there is none.
const Part* find_part(std::string_view name);
std::string_view family_name(Family family);

}  // namespace panelscope::chips
