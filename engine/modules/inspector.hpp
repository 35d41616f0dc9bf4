// What the window shows of a module and its chips, as plain data.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chips/part.hpp"
#include "engine/drive/drive_frame.hpp"

namespace panelscope {

/// A setting under the name that it has on a schematic.
struct Knob {
  std::string_view label;
  std::string_view key;
  /// Narrows a slider to where it is useful.
  std::optional<Range> span = std::nullopt;
};

constexpr Range kUsualVcomOffsetMv{-500, 500};

/// The controls of the Drive tab.
struct Knobs {
  std::vector<Knob> all;
  /// The one that is most often adjusted, and the step by which a key moves it.
  Knob level;
  double level_step = 0;
};

/// A chip, and the line that it holds.
struct ChipState {
  const chips::Part& part;
  const chips::Straps& straps;
  LinePeriod line;
  /// Of a column driver's first output.
  bool first_positive = false;
};

struct ChipPage {
  struct Fact {
    std::string_view name;
    std::string value;
  };
  /// Bars up to `most`. `scale` turns a sample into the unit that the title names.
  struct Latches {
    std::string_view title;
    double most = 1;
    double scale = 1;
  };
  /// Volts by code.
  struct Ladder {
    std::string_view title;
    std::string_view x_unit;
  };

  std::vector<Fact> facts = {};
  /// Its first row is the heading. Row `lit_row`, unless it is 0, is the one that holds now.
  std::vector<std::vector<std::string_view>> truth_table = {};
  int lit_row = 0;
  /// Nothing for a row driver, which shows its pulses.
  std::optional<Latches> latches = std::nullopt;
  std::optional<Ladder> ladder = std::nullopt;
  /// Whether it shows the bias levels that it picks from.
  bool bias = false;
};

}  // namespace panelscope
