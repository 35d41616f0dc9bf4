#include "engine/analysis/meters/viewing_meter.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/base/workers.hpp"
#include "engine/cell/optics/transmission.hpp"
#include "engine/glass/model/tables.hpp"

namespace panelscope {
namespace {

/// Azimuths run from the right toward the top.
constexpr int kAzimuths = 40;
constexpr int kPolarStepDeg = 4;
constexpr int kWidestDeg = 88;
/// The contrast that datasheets give their viewing angles for.
constexpr double kConeContrast = 10;

/// By angle from the normal.
using Contrasts = std::array<double, kWidestDeg / kPolarStepDeg + 1>;

glm::dvec2 toward_azimuth(int azimuth) {
  const double angle = 2 * std::numbers::pi * azimuth / kAzimuths;
  return {std::cos(angle), std::sin(angle)};
}

/// The crystal's state behind each filter, at rest under a flat grey. Clears `at_rest` if it does not get
/// there.
std::array<double, 3> states_under(Simulator& simulator, int level, bool& at_rest) {
  at_rest = read_patches(simulator, std::vector<Patch>{grey_patch(level)}).at_rest && at_rest;
  const Panel& panel = simulator.panel();
  const StateCopy glass = simulator.glass().state();
  const std::vector<double> by_entry = cell_states(*simulator.model());
  const Viewport spot = probe_spot(panel);
  const int dots = panel.color() ? 3 : 1;
  const auto left = static_cast<int>(spot.left) * dots;
  const auto top = static_cast<int>(spot.top);
  std::array<double, 3> states{};
  for (int row = top; row < top + spot.height; ++row) {
    for (int dot = left; dot < left + spot.width * dots; ++dot) {
      const int entry =
          (glass.at(dot / 3, row, dot % 3).crystal * (shader::kCellStates - 1) + shader::kTopCrystal / 2) /
          shader::kTopCrystal;
      states[panel.color() ? panel.color_of(dot, row) : 0] += by_entry[entry] / (spot.width * spot.height);
    }
  }
  return states;
}

Contrasts contrasts_along(const GlassModel& model, int azimuth, const std::array<double, 3>& white,
                          const std::array<double, 3>& black) {
  Contrasts contrasts{};
  for (std::size_t i = 0; i < contrasts.size(); ++i) {
    const glm::dvec2 slope = std::tan(i * kPolarStepDeg * cell::kRadiansPerDegree) * toward_azimuth(azimuth);
    OpticsSpec optics = model.panel.optics;
    optics.view_horizontal_deg = std::atan(slope.x) / cell::kRadiansPerDegree;
    optics.view_vertical_deg = std::atan(slope.y) / cell::kRadiansPerDegree;
    const cell::Transmission transmission(*model.cell, optics);
    const auto luminance_in = [&](const std::array<double, 3>& states) {
      double sum = 0;
      for (int filter = 0; filter < (model.panel.color() ? 3 : 1); ++filter)
        sum += model.light->luminance_through(filter, transmission.at(states[filter]));
      return sum;
    };
    contrasts[i] = luminance_in(white) / luminance_in(black);
  }
  return contrasts;
}

/// The angle from the normal at which the contrast first falls to `least`.
double cone_deg(const Contrasts& contrasts, double least) {
  const auto below = std::ranges::find_if(contrasts, [=](double contrast) { return contrast < least; });
  if (below == contrasts.begin()) return 0;
  if (below == contrasts.end()) return kWidestDeg;
  const double beyond = std::log(least / *below) / std::log(below[-1] / *below);
  return kPolarStepDeg * (static_cast<double>(below - contrasts.begin()) - beyond);
}

Chart polar_chart(const std::vector<Contrasts>& by_azimuth) {
  Chart chart{"degrees", "lines of equal contrast", {}, Chart::Shape::polar};
  const auto add_loop = [&](Chart::Series series, const auto& radius_at) {
    for (int azimuth = 0; azimuth <= kAzimuths; ++azimuth) {
      const glm::dvec2 place = radius_at(azimuth % kAzimuths) * toward_azimuth(azimuth);
      series.add(place.x, place.y);
    }
    chart.series.push_back(std::move(series));
  };
  const Chart::Series guide{"", Chart::kGrey, {}, {}, Chart::Mark::guide};
  for (const double ring_deg : {20, 40, 60, 80, kWidestDeg + 2})
    add_loop(guide, [=](int) { return ring_deg; });
  for (int spoke = 0; spoke < 4; ++spoke) {
    const glm::dvec2 end = (kWidestDeg + 2.0) * toward_azimuth(spoke * kAzimuths / 8);
    chart.series.push_back({"", Chart::kGrey, {-end.x, end.x}, {-end.y, end.y}, Chart::Mark::guide});
  }
  for (const auto& [least, color] : {std::pair(3, Chart::kGrey),
                                     {10, Chart::kRed},
                                     {30, Chart::kAmber},
                                     {100, Chart::kGreen},
                                     {300, Chart::kBlue}}) {
    if (by_azimuth[0][0] > least)
      add_loop({std::to_string(least), color},
               [&, level = least](int azimuth) { return cone_deg(by_azimuth[azimuth], level); });
  }
  return chart;
}

}  // namespace

Measurement measure_viewing(Simulator& simulator, const Progress& progress) {
  bool at_rest = true;
  const std::array<double, 3> white = states_under(simulator, 255, at_rest);
  const std::array<double, 3> black = states_under(simulator, 0, at_rest);
  if (progress) progress(0.3);
  std::vector<Contrasts> by_azimuth(kAzimuths);
  Workers().for_each(kAzimuths, [&](int azimuth) {
    by_azimuth[azimuth] = contrasts_along(*simulator.model(), azimuth, white, black);
  });

  const double head_on = by_azimuth[0][0];
  Measurement m{"Contrast by viewing angle",
                {{"contrast", "contrast, head-on", head_on}},
                {"angles",
                 {"angle_deg", "right", "upper_right", "up", "upper_left", "left", "lower_left", "down",
                  "lower_right"}},
                {polar_chart(by_azimuth), {"degrees from the normal", "log10 of the contrast", {}}}};
  for (std::size_t i = 0; i < by_azimuth[0].size(); ++i) {
    auto& row = m.table.rows.emplace_back(1, static_cast<int>(i) * kPolarStepDeg);
    for (int side = 0; side < 8; ++side) row.emplace_back(by_azimuth[side * kAzimuths / 8][i]);
  }
  for (const auto& [side, color] :
       {std::pair(2, Chart::kGreen), {6, Chart::kRed}, {4, Chart::kGrey}, {0, Chart::kBlue}}) {
    const std::string& name = m.table.columns[side + 1];
    const double cone = cone_deg(by_azimuth[side * kAzimuths / 8], kConeContrast);
    m.figures.push_back(
        {name + "_deg", fmt::format("cone of contrast {}, {}", kConeContrast, name), cone, "deg"});
    if (head_on < kConeContrast)
      m.figures.back().withhold(fmt::format("the contrast is below {} even head-on", kConeContrast));
    if (cone == kWidestDeg) m.notes = {fmt::format("the meter goes no further than {} degrees", kWidestDeg)};
    Chart::Series& series = m.charts[1].series.emplace_back(m.table.series(name, color));
    for (double& contrast : series.y) contrast = std::log10(contrast);
  }
  const auto at_60 = [](const Contrasts& contrasts) { return contrasts[60 / kPolarStepDeg]; };
  m.figures.push_back(
      {"least_contrast_60", "least contrast at 60 degrees", at_60(std::ranges::min(by_azimuth, {}, at_60))});
  if (!at_rest) m.withhold_all(kNotAtRest);
  return m;
}

}  // namespace panelscope
