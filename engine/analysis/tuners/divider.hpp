// The string of resistors from the analog supply to ground that gives the gamma references. Between two pins
// of one ladder, the ladders of all source drivers lie in parallel with it.
#pragma once

#include "engine/analysis/tuners/tuning.hpp"

namespace panelscope {

enum class ResistorSeries : std::uint8_t { e24, e96 };
constexpr Names<ResistorSeries, 2> kResistorSeriesNames{{"e24", "e96"}};

/// The usual one of that series.
constexpr double tolerance_percent(ResistorSeries series) { return series == ResistorSeries::e24 ? 5 : 1; }

struct Divider {
  struct Stretch {
    /// The net at its lower end: a reference pin, or GND.
    std::string to;
    double ohms = 0;
    /// Of the chips' ladders beside it, all together; 0 where there are none.
    double ladders_siemens = 0;
  };

  /// The name of the net at the top, and its voltage.
  std::string supply;
  Volts supply_v = 0;
  /// From the top down.
  std::vector<Stretch> stretches;

  [[nodiscard]] double current_ma() const;
  [[nodiscard]] chips::References references() const;
};

struct DividerDesign {
  Divider divider;
  ResistorSeries series;
  /// As they were asked for.
  chips::References ideal;
  /// Mean lightness errors: with those references, with the divider's, at the worst corner of the resistors'
  /// tolerance that was found, and at the worse limit of the chips' ladders, if their datasheet gives limits.
  double ideal_error = 0;
  double rounded_error = 0;
  double tolerance_error = 0;
  std::optional<double> ladder_error = std::nullopt;
};

/// Throws Error unless the panel's references feed ladders in its chips.
void require_chip_ladders(const Panel& panel);

/// Finds standard values for the references of a tuning that reached its target. The tuning then has the
/// references that the divider really gives, and is judged anew.
DividerDesign design_divider(Simulator& simulator, GammaTuning& tuning, ResistorSeries series,
                             const Progress& progress = {});

/// The divider and every resistor of every chip's ladder, for an operating point in SPICE.
std::string spice_netlist(const Divider& divider, const Panel& panel);

}  // namespace panelscope
