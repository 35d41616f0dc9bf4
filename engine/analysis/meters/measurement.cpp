#include "engine/analysis/meters/measurement.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/analysis/meters/cell_meter.hpp"
#include "engine/analysis/meters/color_meter.hpp"
#include "engine/analysis/meters/crosstalk_meter.hpp"
#include "engine/analysis/meters/light_probe.hpp"
#include "engine/analysis/meters/picture_survey.hpp"
#include "engine/analysis/meters/viewing_meter.hpp"

namespace panelscope {
namespace {

using Figure = Measurement::Figure;

Measurement of_gamma(const Panel& panel, const GammaReading& reading, const PictureSurvey& survey) {
  Measurement m{
      "Gamma",
      gamma_figures(reading),
      {"levels", {"code", "input", "luminance", "red", "green", "blue", "lightness_error", "dc_mv"}},
      {}};
  // Each grey has rows of its own, so where some are dead, white and black may be among them.
  m.withhold_all(survey.why_dead(patch_strip(panel)));
  Chart::Series target{"target", Chart::kGrey};
  for (const GammaReading::Level& l : reading.levels) {
    m.table.rows.push_back(
        {l.code, l.input, l.luminance, l.rgb[0], l.rgb[1], l.rgb[2], l.lightness_error, 1000 * l.dc_v});
    target.x.push_back(l.code);
    target.y.push_back(reading.levels.back().luminance *
                       panel.target_luminance(l.code / (reading.levels.size() - 1.0)));
  }
  m.charts = {{"code",
               "light",
               {target, m.table.series("red", Chart::kRed), m.table.series("green", Chart::kGreen),
                m.table.series("blue", Chart::kBlue), m.table.series("luminance", Chart::kAmber)}},
              {"code", "lightness error, L*", {m.table.series("lightness_error", Chart::kAmber)}}};
  return m;
}

Measurement of_response(const Panel& panel, const ResponseReading& reading, const PictureSurvey& survey) {
  Measurement m{"Response, 10 to 90 %",
                response_figures(reading),
                {"gray_to_gray", {"from", "to", "ms"}},
                {{"ms", "luminance", {}}, {"to level", "ms", {}}}};
  const std::string dead = survey.why_dead(response_strip(panel));
  m.withhold_all(dead);
  const auto idle = std::ranges::count(reading.steps, false, &ResponseReading::Step::changes_light);
  if (idle > 0 && dead.empty()) {
    m.notes.push_back(fmt::format("{} of the {} steps do not change the light, and are left out", idle,
                                  reading.steps.size()));
  }
  constexpr std::array kColors{Chart::kBlue, Chart::kGreen, Chart::kGrey, Chart::kRed, Chart::kAmber};
  double slowest = 0;
  std::vector<Chart::Series>& by_start = m.charts[1].series;
  for (const ResponseReading::Step& step : reading.steps) {
    m.table.rows.push_back({step.from, step.to, nullptr});
    const std::string name = fmt::format("from {}", step.from);
    if (by_start.empty() || by_start.back().name != name)
      by_start.push_back({name, kColors[by_start.size()]});
    if (!step.ms) continue;
    m.table.rows.back().back() = *step.ms;
    slowest = std::max(slowest, *step.ms);
    by_start.back().x.push_back(step.to);
    by_start.back().y.push_back(*step.ms);
  }
  for (const auto& [from, to, color] :
       {std::tuple(0, 255, Chart::kBlue), {255, 0, Chart::kAmber}, {64, 192, Chart::kGreen}}) {
    Chart::Series& series =
        m.charts[0].series.emplace_back(Chart::Series{fmt::format("{} to {}", from, to), color});
    for (const double light : reading.step(from, to).luminance) {
      const double ms = 1000 * reading.sample_period_s * static_cast<double>(series.x.size());
      if (ms > 3 * slowest + 20) break;
      series.x.push_back(ms);
      series.y.push_back(light);
    }
  }
  return m;
}

Measurement of_flicker(const FlickerReading& reading) {
  Measurement m{
      "Flicker", flicker_figures(reading), {"waveform", {"time_ms", "luminance"}}, {}, reading.notes};
  for (const double light : reading.luminance)
    m.table.rows.push_back(
        {1000 * reading.sample_period_s * static_cast<double>(m.table.rows.size()), light});
  m.charts = {{"ms", "luminance", {m.table.series("luminance", Chart::kAmber)}}};
  return m;
}

Measurement of_crosstalk(const Panel& panel, const CrosstalkReading& reading, const PictureSurvey& survey) {
  Measurement m{"Crosstalk on mid grey",
                {{"vertical_percent", "vertical", reading.vertical_percent(), "%"},
                 {"horizontal_percent", "horizontal", reading.horizontal_percent(), "%"}},
                {"windows", {"window", "above_percent", "below_percent", "left_percent", "right_percent"}},
                {{"1 above, 2 below, 3 left, 4 right", "change, %", {}}}};
  if (!reading.at_rest) m.withhold_all(kNotAtRest);
  const Viewport window = probe_spot(panel);
  m.figures[0].withhold(survey.why_dead({window.width, panel.glass.rows, window.left, 0}));
  m.figures[1].withhold(survey.why_dead({panel.glass.columns, window.height, 0, window.top}));
  constexpr std::array kColors{Chart::kAmber, Chart::kGrey, Chart::kBlue, Chart::kGreen};
  for (const auto& [name, percent] : reading.windows) {
    m.charts[0].series.push_back(
        {name, kColors[m.table.rows.size()], {1, 2, 3, 4}, {percent.begin(), percent.end()}});
    m.table.rows.push_back({name, percent[0], percent[1], percent[2], percent[3]});
  }
  return m;
}

Measurement read_flicker(Simulator& simulator, Input* input, const PictureSurvey& survey,
                         const Progress& progress) {
  const Panel& panel = simulator.panel();
  const std::unique_ptr<Input> pattern =
      input == nullptr ? open_input(flicker_pattern(panel), panel) : nullptr;
  Measurement m = of_flicker(measure_flicker(simulator, pattern ? *pattern : *input, progress));
  if (pattern) m.withhold_all(why_pattern_fails(panel, survey));
  m.withhold_all(survey.why_dead(probe_spot(panel)));
  return m;
}

Measurement read_meter(Meter meter, Simulator& simulator, Input* input, const PictureSurvey& survey,
                       const Progress& progress) {
  const Panel& panel = simulator.panel();
  const auto unless_dead = [&](Measurement m, const Viewport& area) {
    m.withhold_all(survey.why_dead(area));
    return m;
  };
  switch (meter) {
    case Meter::cell: return measure_cell(panel);
    case Meter::gamma: return of_gamma(panel, measure_gamma(simulator, progress), survey);
    case Meter::response: return of_response(panel, measure_response(simulator, progress), survey);
    case Meter::crosstalk: return of_crosstalk(panel, measure_crosstalk(simulator, progress), survey);
    case Meter::color:
      return unless_dead(color_measurement(panel, measure_color(simulator, progress)), patch_strip(panel));
    case Meter::viewing: return unless_dead(measure_viewing(simulator, progress), probe_spot(panel));
    case Meter::flicker: break;
  }
  return read_flicker(simulator, input, survey, progress);
}

}  // namespace

Figure figure_of(const std::vector<Figure>& figures, std::string_view key) {
  return *std::ranges::find(figures, key, &Figure::key);
}

std::vector<Figure> gamma_figures(const GammaReading& reading) {
  std::vector<Figure> figures{
      {"gamma", "gamma", reading.gamma},
      {"contrast", "contrast", reading.contrast},
      {"mean_lightness_error", "mean lightness error", reading.mean_lightness_error, "L*"},
      {"backward_steps", "backward steps", static_cast<double>(reading.backward_steps.size())}};
  if (!reading.gamma) figures[0].withhold("the light does not rise from black to white");
  if (reading.levels.size() == 2) {
    for (const int index : {0, 2}) figures[index].withhold("the panel has no greys between black and white");
  }
  for (Figure& figure : figures) figure.withhold(reading.at_rest ? "" : kNotAtRest);
  return figures;
}

std::vector<Figure> response_figures(const ResponseReading& reading) {
  double sum = 0;
  double slowest = 0;
  double overshoot = 0;
  int count = 0;
  std::string why_not;
  for (const ResponseReading::Step& step : reading.steps) {
    if (step.changes_light && why_not.empty()) why_not = step.why_not;
    if (!step.ms) continue;
    sum += *step.ms;
    slowest = std::max(slowest, *step.ms);
    overshoot = std::max(overshoot, step.overshoot_percent);
    ++count;
  }
  if (count == 0 && why_not.empty()) why_not = "no step changes the light";
  const ResponseReading::Step& rise = reading.step(0, 255);
  const ResponseReading::Step& fall = reading.step(255, 0);
  std::vector<Figure> figures{{"rise_ms", "rise, black to white", rise.ms, "ms", rise.why_not},
                              {"fall_ms", "fall, white to black", fall.ms, "ms", fall.why_not},
                              {"mean_gray_to_gray_ms", "grey to grey, mean", sum / std::max(count, 1), "ms"},
                              {"max_gray_to_gray_ms", "grey to grey, slowest", slowest, "ms"},
                              {"overshoot_percent", "overshoot, largest", overshoot, "%"}};
  for (Figure& figure : std::span(figures).last(3)) figure.withhold(why_not);
  for (Figure& figure : figures) figure.withhold(reading.at_rest ? "" : kNotAtRest);
  return figures;
}

std::vector<Figure> flicker_figures(const FlickerReading& reading) {
  std::vector<Figure> figures{{"contrast_percent", "contrast flicker", reading.contrast_percent, "%"},
                              {"jeita_db", "JEITA", reading.jeita_db, "dB"},
                              {"vesa_db", "VESA", reading.vesa_db, "dB"},
                              {"frequency_hz", "at", reading.frequency_hz, "Hz"},
                              {"even_odd_percent", "even against odd frames", reading.even_odd_percent, "%"},
                              {"shimmer_percent", "shimmer of single dots", reading.shimmer_percent, "%"},
                              {"worst_block_percent", "worst block", reading.worst_block_percent, "%"}};
  if (reading.frequency_hz == 0) figures[3].withhold("the light is steady, so it has no frequency");
  for (Figure& figure : figures) figure.withhold(reading.why_not);
  return figures;
}

std::vector<std::string> Measurement::remarks() const {
  std::vector<std::string> all;
  const auto add = [&](const std::string& text) {
    if (!text.empty() && std::ranges::count(all, text) == 0) all.push_back(text);
  };
  for (const Figure& figure : figures) add(figure.why_not);
  for (const std::string& note : notes) add(note);
  return all;
}

std::string Measurement::Figure::text() const {
  if (!value) return "not measured";
  return fmt::format("{:.{}g}{}{}", *value, std::abs(*value) < 9999.5 ? 4 : 6, unit.empty() ? "" : " ", unit);
}

void Measurement::Figure::withhold(const std::string& reason) {
  if (reason.empty()) return;
  value.reset();
  why_not = reason;
}

void Measurement::withhold_all(const std::string& reason) {
  for (Figure& figure : figures) figure.withhold(reason);
}

Chart::Series Measurement::Table::series(const std::string& column, std::uint32_t color) const {
  const auto number = [](const Value& v) { return v.index() == 0 ? std::get<int>(v) : std::get<double>(v); };
  const std::size_t index = std::ranges::find(columns, column) - columns.begin();
  Chart::Series made{column, color};
  for (const auto& row : rows) {
    if (!std::holds_alternative<std::nullptr_t>(row[index])) made.add(number(row[0]), number(row[index]));
  }
  return made;
}

Measurement measure(Meter meter, Simulator& simulator, Input* input, const Progress& progress) {
  if (meter == Meter::cell) return measure_cell(simulator.panel());
  const PictureSurvey survey(simulator);
  Measurement m = read_meter(meter, simulator, input, survey, progress);
  for (Figure& figure : m.figures) {
    if (figure.value && !std::isfinite(*figure.value)) figure.withhold("the reading is not a finite number");
  }
  const bool probed = meter == Meter::response || meter == Meter::flicker;
  if (probed && LightProbe::misses_ripple(*simulator.model()))
    m.notes.emplace_back("the crystal is so slow that its light is read only once a frame");
  std::ranges::copy(survey.notes(), std::back_inserter(m.notes));
  std::ranges::copy(simulator.model()->notes, std::back_inserter(m.notes));
  return m;
}

std::string value_text(const Measurement::Value& value) {
  if (const auto* number = std::get_if<double>(&value)) return fmt::format("{:.6g}", *number);
  if (std::holds_alternative<std::nullptr_t>(value)) return {};
  return value.index() == 0 ? std::to_string(std::get<int>(value)) : std::get<std::string>(value);
}

std::string measurement_csv(const Measurement& measurement) {
  std::string text = fmt::format("{}\n", fmt::join(measurement.table.columns, ","));
  for (const auto& row : measurement.table.rows) {
    for (const Measurement::Value& value : row)
      text += value_text(value) + (&value == &row.back() ? "\n" : ",");
  }
  return text;
}

}  // namespace panelscope
