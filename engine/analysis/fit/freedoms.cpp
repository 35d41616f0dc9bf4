#include "engine/analysis/fit/freedoms.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/analysis/tuners/tuning.hpp"
#include "engine/glass/model/quick_model.hpp"

namespace panelscope {
namespace {

/// Moves a share between 0 and 1 by `unknown` on the scale of its odds, so that it never leaves that range.
double moved_share(double start, double unknown) {
  start = std::clamp(start, 0.01, 0.99);
  return start / (start + (1 - start) * std::exp(-unknown));
}

/// Levels that a table's unknown of 1 adds.
constexpr double kTableScale = 16;

/// Where the ladders of both polarities leave no DC at this amplitude.
Volts centre_v(const GlassModel& model, Volts amplitude_v) {
  const Panel& panel = model.panel;
  return ladder_of(panel)->dual ? panel.vcom.level_v + QuickModel(model).kickback_v(amplitude_v)
                                : (panel.source.supply_v - panel.vcom.swing_v) / 2;
}

}  // namespace

Range range_around(Range plausible, double start) {
  return {std::min(plausible.min, start), std::max(plausible.max, start)};
}

double rounded_constant(double value) { return parse_number(fmt::format("{:.4g}", value)).value(); }

double& constant_of(Panel& panel, const std::string& key) {
  return *std::get<double*>(find_setting(settings_of(panel), key)->field);
}

// The ranges are estimates, wide enough for LED and fluorescent backlights and for thin and deep filters.
// `polarizer_contrast` stands for all that leaks through black, scattering too, of which a standing crystal
// has the least.
std::vector<FreeConstant> light_constants(const Panel& panel) {
  const bool in_plane = panel.cell.field == FieldDirection::in_plane;
  const bool passive = traits_of(panel).matrix == Matrix::passive;
  std::vector<FreeConstant> constants{{"optics.polarizer_contrast",
                                       {passive ? 5.0 : 50.0, is_va(panel.cell) ? 12000.0
                                                              : in_plane        ? 4000.0
                                                                                : 2500.0}},
                                      {"backlight.blue_nm", {435, 470}},
                                      {"backlight.blue_width_nm", {18, 60}},
                                      {"backlight.green_nm", {515, 575}},
                                      {"backlight.green_width_nm", {30, 140}},
                                      {"backlight.green_height", {0.15, 3}},
                                      {"backlight.red_nm", {600, 660}},
                                      {"backlight.red_width_nm", {20, 120}},
                                      {"backlight.red_height", {0.02, 3}}};
  if (!panel.color()) return constants;
  constants.insert(constants.end(), {{"filters.blue_edge_nm", {475, 545}},
                                     {"filters.green_low_edge_nm", {450, 515}},
                                     {"filters.green_high_edge_nm", {560, 625}},
                                     {"filters.red_edge_nm", {560, 620}},
                                     {"filters.softness_nm", {3.5, 22}},
                                     {"filters.floor", {0.0002, 0.2}}});
  return constants;
}

Freedoms::Freedoms(const GlassModel& start, Choice choice)
    : start_(start), choice_(choice), constants_(light_constants(start.panel)) {
  Panel panel = start.panel;
  if (choice.curve) {
    // Between these, Gooch and Tarry's first minimum and the half wave of VA and IPS lie well inside.
    const Range retardation_um = panel.cell.twist_deg > 45 ? Range{0.3, 0.52} : Range{0.24, 0.42};
    constants_.push_back({"cell.n_e",
                          {panel.cell.n_o + retardation_um.min / panel.cell.gap_um,
                           std::min(panel.cell.n_o + retardation_um.max / panel.cell.gap_um, 2.0)}});
    constants_.push_back({"optics.blue_leak", {0.7, 15}});
  }
  if (choice.curve && has_controller(panel)) {
    // The registers are known, so the curve is the cell's: where it starts to turn, and how steeply.
    if (panel.cell.field == FieldDirection::in_plane) {
      constants_.insert(constants_.end(), {{"cell.field_share", {0.25, 0.9}}, {"cell.rubbing_deg", {3, 30}}});
    } else if (is_va(panel.cell)) {
      constants_.insert(constants_.end(), {{"cell.k11_pn", {8, 22}}, {"cell.k33_pn", {8, 26}}});
    } else {
      constants_.insert(constants_.end(), {{"cell.eps_parallel", {panel.cell.eps_perpendicular + 2.5, 18}},
                                           {"cell.k11_pn", {7, 18}},
                                           {"cell.k33_pn", {9, 26}}});
    }
  } else if (choice.curve) {
    const chips::Ladder& ladder = *ladder_of(panel);
    const auto amplitude_at = [&](const chips::Ladder::Tap& tap) {
      const auto volts = [&](chips::Polarity polarity) {
        return panel.source.references.at(ladder.pin(tap, polarity));
      };
      return ladder.dual ? (volts(chips::Polarity::positive) - volts(chips::Polarity::negative)) / 2
                         : volts(chips::Polarity::positive) - centre_v(start, 0);
    };
    taps_ = ladder.taps;
    if (amplitude_at(taps_.front()) > amplitude_at(taps_.back())) std::ranges::reverse(taps_);
    std::ranges::transform(taps_, std::back_inserter(start_amplitudes_), amplitude_at);

    const Range upper = usable_reference_range(panel, ladder.pins().front());
    amplitude_range_ = {std::max(0.1, upper.min - centre_v(start, 0)),
                        upper.max - centre_v(start, start_amplitudes_.back())};
    if (ladder.dual) {
      const Range lower = usable_reference_range(panel, ladder.pins().back());
      amplitude_range_ = {
          std::max(amplitude_range_.min, centre_v(start, 0) - lower.max),
          std::min(amplitude_range_.max, centre_v(start, start_amplitudes_.back()) - lower.min)};
    }
  }
  for (FreeConstant& constant : constants_) {
    start_values_.push_back(std::max(constant_of(panel, constant.key), 1e-4));
    constant.plausible = range_around(constant.plausible, start_values_.back());
  }
}

std::size_t Freedoms::size() const {
  return constants_.size() + taps_.size() + (choice_.tables ? 2 * kTableKnots : 0);
}

// Each tap takes a share of what those below it leave of the range, which keeps their order.
std::vector<Volts> Freedoms::amplitudes(std::span<const double> unknowns) const {
  constexpr Volts kLeastGapV = 0.003;
  std::vector<Volts> made;
  for (std::size_t i = 0; i < taps_.size(); ++i) {
    const Volts top_v = amplitude_range_.max - kLeastGapV * static_cast<double>(taps_.size() - i);
    const Volts start_below_v = i == 0 ? amplitude_range_.min : start_amplitudes_[i - 1];
    const double share =
        moved_share((start_amplitudes_[i] - start_below_v) / std::max(top_v - start_below_v, kLeastGapV),
                    unknowns[constants_.size() + i]);
    made.push_back(std::lerp(i == 0 ? amplitude_range_.min : made.back() + kLeastGapV, top_v, share));
  }
  return made;
}

void Freedoms::set_references(Panel& panel, const std::vector<Volts>& amplitudes) const {
  const chips::Ladder& ladder = *ladder_of(panel);
  for (std::size_t i = 0; i < taps_.size(); ++i) {
    for (const chips::Polarity polarity : {chips::Polarity::negative, chips::Polarity::positive}) {
      const std::string pin = ladder.pin(taps_[i], polarity);
      const Range range = usable_reference_range(panel, pin);
      const Volts volts =
          centre_v(start_, amplitudes[i]) + (polarity == chips::Polarity::positive ? 1 : -1) * amplitudes[i];
      panel.source.references[pin] = std::clamp(volts, range.min, range.max);
    }
  }
}

Panel Freedoms::panel(std::span<const double> unknowns, bool rounded) const {
  Panel made = start_.panel;
  const std::vector<Setting> settings = settings_of(made);
  for (std::size_t i = 0; i < constants_.size(); ++i) {
    const Range range = constants_[i].plausible;
    const double span = std::log(range.max / range.min);
    const double value =
        range.min * std::exp(span * moved_share(std::log(start_values_[i] / range.min) / span, unknowns[i]));
    double& constant = *std::get<double*>(find_setting(settings, constants_[i].key)->field);
    // What the fit had no use for stays as it was.
    if (!rounded || std::abs(unknowns[i]) > 2e-3) constant = rounded ? rounded_constant(value) : value;
  }
  if (!taps_.empty()) set_references(made, amplitudes(unknowns));
  for (auto& [pin, volts] : made.source.references)
    volts = rounded && choice_.curve ? std::round(volts * 1000) / 1000 : volts;
  if (!choice_.tables) return made;

  // The references shape green, so it needs no table.
  made.timing.dither = true;
  for (const int side : {0, 1}) {
    std::vector<double>& table = made.color_table.channels[2 * side] = {0};
    for (const double unknown : unknowns.last(2 * kTableKnots).subspan(side * kTableKnots, kTableKnots)) {
      const double level =
          255.0 * static_cast<double>(table.size()) / (kTableKnots + 1) + kTableScale * unknown;
      table.push_back(std::clamp(rounded ? rounded_constant(level) : level, table.back(), 255.0));
    }
    table.push_back(255);
  }
  return made;
}

std::vector<double> Freedoms::restraints(std::span<const double> unknowns) const {
  constexpr double kPerUnknown = 0.5;
  constexpr double kPerVolt = 1.5;
  constexpr double kPerBentVolt = 3;
  constexpr double kPerTableBend = 1;
  std::vector<double> made;
  for (std::size_t i = 0; i < constants_.size(); ++i) made.push_back(kPerUnknown * unknowns[i]);
  // A curve is held by how far it moves, and by how much that bends from one point to the next.
  const auto add_curve = [&](std::span<const double> moves, double per_move, double per_bend) {
    for (std::size_t i = 0; i < moves.size(); ++i) {
      made.push_back(per_move * moves[i]);
      if (i >= 2) made.push_back(per_bend * (moves[i] - 2 * moves[i - 1] + moves[i - 2]));
    }
  };
  std::vector<Volts> moves = amplitudes(unknowns);
  for (std::size_t i = 0; i < moves.size(); ++i) moves[i] -= start_amplitudes_[i];
  add_curve(moves, kPerVolt, kPerBentVolt);
  for (int side = 0; side < 2 && choice_.tables; ++side)
    add_curve(unknowns.last(2 * kTableKnots).subspan(side * kTableKnots, kTableKnots), kPerUnknown / 2,
              kPerTableBend);
  return made;
}

}  // namespace panelscope
