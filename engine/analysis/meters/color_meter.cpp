#include "engine/analysis/meters/color_meter.hpp"

#include <fmt/core.h>

#include "engine/cell/optics/spectra.hpp"

namespace panelscope {
namespace {

Chart::Series triangle_series(std::string name, std::uint32_t color, const Primaries& corners) {
  Chart::Series series{std::move(name), color};
  for (int i = 0; i <= 3; ++i) series.add(corners[i % 3].x, corners[i % 3].y);
  return series;
}

Chart chromaticity_chart(const Panel& panel, const ColorReading& reading, const Measurement::Table& greys) {
  Chart::Series spectrum{"", Chart::kGrey, {}, {}, Chart::Mark::guide};
  // Beyond these ends the fit of the observer loses its hue.
  for (int nm = 440; nm <= 645; nm += 5) {
    const Chromaticity xy = xy_of(xyz_from_rgb(cell::spectral_rgb(nm <= 640 ? nm : 440)));
    spectrum.add(xy.x, xy.y);
  }
  Chart chart{
      "x", "y", {spectrum, triangle_series("sRGB", Chart::kGrey, kSrgbPrimaries)}, Chart::Shape::square};
  if (panel.color())
    chart.series.push_back(triangle_series("panel", Chart::kAmber, xy_of(reading.primaries)));
  chart.series.push_back({"greys", Chart::kBlue, greys.series("x", 0).y, greys.series("y", 0).y});
  const Chromaticity white = xy_of(xyz_from_rgb(reading.white));
  chart.series.push_back({"white", Chart::kRed, {white.x}, {white.y}, Chart::Mark::dots});
  return chart;
}

std::vector<Measurement::Figure> color_figures(const Panel& panel, const ColorReading& reading) {
  const std::string no_filters = panel.color() ? "" : "the panel has no colour filters";
  std::vector<Measurement::Figure> figures;
  const auto add = [&](Measurement::Figure figure, const std::string& why_not = {}) {
    figures.push_back(std::move(figure));
    figures.back().withhold(why_not);
  };
  const auto add_xy = [&](const std::string& name, const LinearRgb& light, const std::string& why_not = {}) {
    const Chromaticity xy = xy_of(xyz_from_rgb(light));
    add({name + ".x", name + " x", xy.x}, why_not);
    add({name + ".y", name + " y", xy.y}, why_not);
  };
  add_xy("white", reading.white);
  const std::optional<double> white_k = correlated_temperature_k(xyz_from_rgb(reading.white));
  add({"white_k", "white's temperature", white_k, "K"},
      white_k ? "" : "white is near no black body from 1000 to 15000 K");
  add({"gamut_percent", "gamut, of sRGB", gamut_percent(xy_of(reading.primaries), kSrgbPrimaries), "%"},
      no_filters);
  add({"ntsc_percent", "gamut, of NTSC", gamut_percent(xy_of(reading.primaries), kNtscPrimaries), "%"},
      no_filters);
  add(drift_figure(reading.greys));
  for (int channel = 0; channel < 3; ++channel)
    add_xy(kChannelNames[channel], reading.primaries[channel], no_filters);
  add_xy("black", reading.black);
  return figures;
}

}  // namespace

Primaries xy_of(const std::array<LinearRgb, 3>& primaries) {
  Primaries xy;
  std::ranges::transform(primaries, xy.begin(),
                         [](const LinearRgb& light) { return xy_of(xyz_from_rgb(light)); });
  return xy;
}

double grey_drift_uv(const GammaReading& greys) {
  double most = 0;
  for (const GammaReading::Level& level : greys.levels) {
    if (level.input >= kDarkestNeutralLevel)
      most = std::max(most, uv_distance(level.rgb, greys.levels.back().rgb));
  }
  return most;
}

Measurement::Figure drift_figure(const GammaReading& greys) {
  Measurement::Figure figure{"gray_drift_uv", "grey drift", grey_drift_uv(greys), "u'v'"};
  if (greys.levels.size() == 2) figure.withhold("the panel has no greys between black and white");
  if (!greys.at_rest) figure.withhold(kNotAtRest);
  return figure;
}

ColorReading measure_color(Simulator& simulator, const Progress& progress) {
  ColorReading reading;
  reading.greys = measure_gamma(simulator, part_of(progress, 0, 0.3));
  reading.at_rest = reading.greys.at_rest;
  const std::array<std::pair<Patch, LinearRgb*>, 5> fields{{{grey_patch(255), &reading.white},
                                                            {grey_patch(0), &reading.black},
                                                            {{255, 0, 0}, &reading.primaries[0]},
                                                            {{0, 255, 0}, &reading.primaries[1]},
                                                            {{0, 0, 255}, &reading.primaries[2]}}};
  double done = 0.3;
  for (const auto& [patch, light] : fields) {
    done += 0.7 / fields.size();
    const PatchReadings read =
        read_patches(simulator, std::vector<Patch>{patch}, part_of(progress, done, done));
    *light = read.light[0];
    reading.at_rest = reading.at_rest && read.at_rest;
  }
  return reading;
}

Measurement color_measurement(const Panel& panel, const ColorReading& reading) {
  Measurement m{"Colour",
                color_figures(panel, reading),
                {"greys", {"code", "input", "luminance", "x", "y", "drift_uv"}},
                {}};
  if (!reading.at_rest) m.withhold_all(kNotAtRest);
  for (const GammaReading::Level& level : reading.greys.levels) {
    const Chromaticity xy = xy_of(xyz_from_rgb(level.rgb));
    m.table.rows.push_back({level.code, level.input, level.luminance, xy.x, xy.y,
                            uv_distance(level.rgb, reading.greys.levels.back().rgb)});
  }
  m.charts = {chromaticity_chart(panel, reading, m.table),
              {"code", "drift from white, u'v'", {m.table.series("drift_uv", Chart::kBlue)}}};
  if (panel.color() && panel.optics.color == ColorScale::balanced) {
    m.notes.emplace_back(
        "optics.color is balanced, so white is made that of sRGB and no colour lies beyond its gamut; "
        "absolute leaves them as backlight and filters give them");
  }
  return m;
}

}  // namespace panelscope
