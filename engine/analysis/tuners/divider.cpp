#include "engine/analysis/tuners/divider.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "engine/base/error.hpp"
#include "engine/glass/model/quick_model.hpp"

namespace panelscope {
namespace {

double parallel_ohms(const Divider::Stretch& stretch) {
  return 1 / (1 / stretch.ohms + stretch.ladders_siemens);
}

/// Step 0 is 1 ohm.
double standard_ohms(ResistorSeries series, int step) {
  // E24 is older than the rule that E96 follows, and departs from it.
  constexpr std::array kE24{10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30,
                            33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91};
  const int count = series == ResistorSeries::e24 ? 24 : 96;
  const int decade = step / count;
  const double hundredths = series == ResistorSeries::e24
                                ? 10 * kE24[step % count]
                                : std::round(100 * std::pow(10, step % count / 96.0));
  return hundredths * std::pow(10, decade) / 100;
}

int nearest_step(ResistorSeries series, double ohms) {
  int step = 0;
  while (standard_ohms(series, step) * standard_ohms(series, step + 1) < ohms * ohms) ++step;
  return step;
}

double ohms_in(const chips::Ladder& ladder, double relative) {
  return 1000 * ladder.string_kohm * relative /
         std::accumulate(ladder.resistors.begin(), ladder.resistors.end(), 0.0);
}

/// The nets and the chips' load, without resistors yet.
Divider empty_divider(const Panel& panel) {
  const chips::Ladder& ladder = *ladder_of(panel);
  std::vector<std::string> pins = ladder.pins();
  if (panel.source.references.at(pins.front()) < panel.source.references.at(pins.back()))
    std::ranges::reverse(pins);
  Divider divider{std::string(supplies_of(panel).drive.symbol), panel.source.supply_v, {}};
  for (const std::string& pin : pins) divider.stretches.push_back({pin});
  divider.stretches.push_back({"GND"});
  for (const chips::Polarity polarity : {chips::Polarity::negative, chips::Polarity::positive}) {
    for (std::size_t tap = 1; tap < ladder.taps.size(); ++tap) {
      const auto place = [&](std::size_t i) {
        return std::ranges::find(pins, ladder.pin(ladder.taps[i], polarity)) - pins.begin();
      };
      const auto first = ladder.resistors.begin();
      divider.stretches[std::max(place(tap - 1), place(tap))].ladders_siemens =
          panel.source.count / ohms_in(ladder, std::accumulate(first + ladder.taps[tap - 1].node,
                                                               first + ladder.taps[tap].node, 0.0));
    }
  }
  return divider;
}

/// How far other references take each code from where the panel's own have it, by the quick model.
class Departure {
 public:
  explicit Departure(const GlassModel& model)
      : panel_(model.panel), curve_(QuickModel(model), kMaxCellVolts), ideal_(codes()) {}

  /// The mean square, in L*. DC counts too, and a reference outside its range counts very much.
  double cost(const Divider& divider) {
    constexpr double kLightnessPerDcVolt = 20;
    panel_.source.references = divider.references();
    double sum = 0;
    const std::vector<Code> now = codes();
    for (std::size_t i = 0; i < now.size(); ++i)
      sum += std::pow(now[i].lightness - ideal_[i].lightness, 2) +
             std::pow(kLightnessPerDcVolt * (now[i].centre_v - ideal_[i].centre_v), 2);
    for (const auto& [pin, volts] : panel_.source.references) {
      const Range range = usable_reference_range(panel_, pin);
      if (!range.contains(volts)) sum += 1e3 + 1e6 * std::max(range.min - volts, volts - range.max);
    }
    return sum / static_cast<double>(now.size());
  }

  /// The mean of the lightness alone, with its sign or without.
  double lightness(const Divider& divider, bool with_sign) {
    panel_.source.references = divider.references();
    const std::vector<Code> now = codes();
    double sum = 0;
    for (std::size_t i = 0; i < now.size(); ++i) {
      const double change = now[i].lightness - ideal_[i].lightness;
      sum += with_sign ? change : std::abs(change);
    }
    return sum / static_cast<double>(now.size());
  }

 private:
  struct Code {
    double lightness;
    Volts centre_v;
  };

  [[nodiscard]] std::vector<Code> codes() const {
    const std::vector<Volts> positive = gamma_levels(panel_, chips::Polarity::positive);
    const std::vector<Volts> negative = gamma_levels(panel_, chips::Polarity::negative);
    std::vector<Code> made;
    made.reserve(positive.size());
    for (std::size_t i = 0; i < positive.size(); ++i)
      made.push_back(
          {curve_.at(amplitude_v(panel_, positive[i], negative[i])), (positive[i] + negative[i]) / 2});
    return made;
  }

  Panel panel_;
  LightnessCurve curve_;
  std::vector<Code> ideal_;
};

/// Rounds the values for one current. Each makes up for the rounding of those above it, and then single
/// values move by a step for as long as that helps.
Divider rounded_for(Divider divider, std::span<const Volts> drops, double amperes, ResistorSeries series,
                    Departure& departure) {
  std::vector<int> steps;
  Volts owed_v = 0;
  for (std::size_t i = 0; i < drops.size(); ++i) {
    Divider::Stretch& stretch = divider.stretches[i];
    const Volts drop_v = drops[i] + std::clamp(owed_v, -0.15 * drops[i], 0.15 * drops[i]);
    steps.push_back(nearest_step(series, drop_v / (amperes - drop_v * stretch.ladders_siemens)));
    stretch.ohms = standard_ohms(series, steps[i]);
    owed_v += drops[i] - amperes * parallel_ohms(stretch);
  }
  double least = departure.cost(divider);
  for (bool better = true; std::exchange(better, false);) {
    for (std::size_t move = 0; move < 2 * steps.size(); ++move) {
      const std::size_t i = move / 2;
      const int step = std::max(0, steps[i] + (move % 2 == 0 ? 1 : -1));
      divider.stretches[i].ohms = standard_ohms(series, step);
      if (const double cost = departure.cost(divider); cost < least) {
        least = cost;
        steps[i] = step;
        better = true;
      }
      divider.stretches[i].ohms = standard_ohms(series, steps[i]);
    }
  }
  return divider;
}

/// The current is 1.5 to 2.5 times the most that the ladders draw, so that the divider rules and they do not.
/// Where their datasheet allows them a wide spread, it is five times that.
Divider best_divider(const Panel& panel, ResistorSeries series, Departure& departure) {
  constexpr int kCurrents = 60;
  const Divider empty = empty_divider(panel);
  std::vector<Volts> drops;
  double most_drawn_a = 0;
  Volts above_v = empty.supply_v;
  for (const Divider::Stretch& stretch : empty.stretches) {
    const Volts volts = &stretch == &empty.stretches.back() ? 0 : panel.source.references.at(stretch.to);
    drops.push_back(std::exchange(above_v, volts) - volts);
    most_drawn_a = std::max(most_drawn_a, drops.back() * stretch.ladders_siemens);
  }
  if (ladder_of(panel)->string_limits_kohm) most_drawn_a *= 5;
  std::vector<Divider> found;
  found.reserve(kCurrents);
  for (int i = 0; i < kCurrents; ++i)
    found.push_back(rounded_for(empty, drops, (1.5 + 1.0 * i / kCurrents) * most_drawn_a, series, departure));
  return *std::ranges::min_element(found, {},
                                   [&](const Divider& divider) { return departure.cost(divider); });
}

/// Starts from the corner that makes all greys lighter, or darker, and changes sides for single resistors for
/// as long as that makes it worse.
Divider worst_corner(const Divider& nominal, double share, int way, Departure& departure) {
  Divider corner = nominal;
  for (std::size_t i = 0; i < corner.stretches.size(); ++i) {
    Divider one = nominal;
    one.stretches[i].ohms *= 1 + share;
    corner.stretches[i].ohms *=
        1 + std::copysign(share, way * (departure.lightness(one, true) - departure.lightness(nominal, true)));
  }
  for (bool worse = true; std::exchange(worse, false);) {
    for (std::size_t i = 0; i < corner.stretches.size(); ++i) {
      Divider other = corner;
      other.stretches[i].ohms = 2 * nominal.stretches[i].ohms - corner.stretches[i].ohms;
      if (departure.lightness(other, false) <= departure.lightness(corner, false) + 1e-9) continue;
      corner = other;
      worse = true;
    }
  }
  return corner;
}

}  // namespace

double Divider::current_ma() const {
  double ohms = 0;
  for (const Stretch& stretch : stretches) ohms += parallel_ohms(stretch);
  return 1000 * supply_v / ohms;
}

chips::References Divider::references() const {
  const double amperes = current_ma() / 1000;
  chips::References by_pin;
  Volts volts = supply_v;
  for (const Stretch& stretch : std::span(stretches).first(stretches.size() - 1)) {
    volts -= amperes * parallel_ohms(stretch);
    by_pin[stretch.to] = std::round(volts * 1e4) / 1e4;
  }
  return by_pin;
}

void require_chip_ladders(const Panel& panel) {
  if (panel.source.chip->ladder != nullptr) return;
  if (has_controller(panel))
    throw Error("{}: the {} has its ladders inside, and takes no divider", panel.name,
                panel.source.chip->name);
  throw Error("{}: {} has no ladder for a divider to feed, so --resistors does not apply", panel.name,
              panel.source.chip->name);
}

DividerDesign design_divider(Simulator& simulator, GammaTuning& tuning, ResistorSeries series,
                             const Progress& progress) {
  simulator.set_panel(tuning.panel);
  const std::shared_ptr<const GlassModel> ideal = simulator.model();
  Departure departure(*ideal);
  DividerDesign design{best_divider(tuning.panel, series, departure), series, tuning.panel.source.references,
                       tuning.after.mean_lightness_error};
  const auto reading_with = [&](const Divider& divider) {
    tuning.panel.source.references = divider.references();
    simulator.set_panel(tuning.panel);
    return measure_gamma(simulator);
  };
  for (const int way : {-1, 1}) {
    if (progress) progress(0.5 + 0.2 * way);
    const Divider corner = worst_corner(design.divider, tolerance_percent(series) / 100, way, departure);
    design.tolerance_error = std::max(design.tolerance_error, reading_with(corner).mean_lightness_error);
  }
  const chips::Ladder& ladder = *ladder_of(tuning.panel);
  if (const std::optional<Range> limits = ladder.string_limits_kohm) {
    for (const double kohm : {limits->min, limits->max}) {
      Divider loaded = design.divider;
      for (Divider::Stretch& stretch : loaded.stretches) stretch.ladders_siemens *= ladder.string_kohm / kohm;
      design.ladder_error =
          std::max(design.ladder_error.value_or(0), reading_with(loaded).mean_lightness_error);
    }
  }
  tuning.after = reading_with(design.divider);
  design.rounded_error = tuning.after.mean_lightness_error;
  constexpr double kVisibleError = 1.5;
  if (design.ladder_error.value_or(kVisibleError + 1) > kVisibleError) {
    tuning.notes.push_back(
        fmt::format("the references follow the resistance of the chips' ladders, {}; buffers between divider "
                    "and pins end that, but need other values",
                    design.ladder_error ? "which has a wide spread"
                                        : "of which the datasheet gives only a typical value"));
  }
  judge_gamma(tuning);
  return design;
}

std::string spice_netlist(const Divider& divider, const Panel& panel) {
  const chips::Ladder& ladder = *ladder_of(panel);
  std::string text = fmt::format("Gamma divider for {} {}\nVSUPPLY {} 0 {}\n", panel.source.count,
                                 panel.source.chip->name, divider.supply, divider.supply_v);
  std::string above = divider.supply;
  for (std::size_t i = 0; i < divider.stretches.size(); ++i) {
    const std::string below = i + 1 == divider.stretches.size() ? "0" : divider.stretches[i].to;
    text +=
        fmt::format("R{} {} {} {}\n", i + 1, std::exchange(above, below), below, divider.stretches[i].ohms);
  }
  text += "* One string of a driver's ladder. Node n<c> is the level of code c.\n.subckt string";
  for (const chips::Ladder::Tap& tap : ladder.taps) text += fmt::format(" n{}", tap.node);
  for (std::size_t node = 0; node < ladder.resistors.size(); ++node)
    text += fmt::format("\nR{0} n{0} n{1} {2:.6g}", node, node + 1, ohms_in(ladder, ladder.resistors[node]));
  text += "\n.ends\n";
  for (int string = 0; string < panel.source.count * (ladder.dual ? 2 : 1); ++string) {
    text += fmt::format("X{}", string + 1);
    for (const chips::Ladder::Tap& tap : ladder.taps)
      text += ' ' + ladder.pin(tap, string % 2 == 0 ? chips::Polarity::positive : chips::Polarity::negative);
    text += " string\n";
  }
  return text + ".op\n.end\n";
}

}  // namespace panelscope
