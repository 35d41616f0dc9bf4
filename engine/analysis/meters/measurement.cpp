#include "engine/analysis/meters/measurement.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/analysis/meters/crosstalk_meter.hpp"
#include "engine/analysis/meters/light_probe.hpp"
#include "engine/analysis/meters/picture_survey.hpp"
#include "engine/analysis/meters/response_meter.hpp"

namespace panelscope {
namespace {

constexpr std::uint32_t kRed = 0xE5534B;
constexpr std::uint32_t kGreen = 0x3FB950;
constexpr std::uint32_t kBlue = 0x4493F8;
constexpr std::uint32_t kAmber = 0xD9A020;
constexpr std::uint32_t kGrey = 0x8B949E;

using Figure = Measurement::Figure;

/// Marks a figure as not measured. An empty reason leaves it as it is.
void withhold(Figure& figure, const std::string& why_not) {
  if (why_not.empty()) return;
  figure.value.reset();
  figure.why_not = why_not;
}

void withhold_all(Measurement& measurement, const std::string& why_not) {
  for (Figure& figure : measurement.figures) withhold(figure, why_not);
}

/// One column of a table against its first.
Chart::Series column_series(const Measurement::Table& table, const std::string& column, std::uint32_t color) {
  const auto number = [](const Measurement::Value& v) {
    return v.index() == 0 ? std::get<int>(v) : std::get<double>(v);
  };
  const std::size_t index = std::ranges::find(table.columns, column) - table.columns.begin();
  Chart::Series series{column, color};
  for (const auto& row : table.rows) {
    series.x.push_back(number(row[0]));
    series.y.push_back(number(row[index]));
  }
  return series;
}

Measurement of_gamma(const Panel& panel, const GammaReading& reading, const PictureSurvey& survey) {
  Measurement m{
      "Gamma",
      gamma_figures(reading),
      {"levels", {"code", "input", "luminance", "red", "green", "blue", "lightness_error", "dc_mv"}},
      {}};
  // Each grey has rows of its own, so where some are dead, white and black may be among them.
  withhold_all(m, survey.why_dead(gamma_strip(panel)));
  Chart::Series target{"target", kGrey};
  for (const GammaReading::Level& l : reading.levels) {
    m.table.rows.push_back(
        {l.code, l.input, l.luminance, l.rgb[0], l.rgb[1], l.rgb[2], l.lightness_error, 1000 * l.dc_v});
    target.x.push_back(l.code);
    target.y.push_back(reading.levels.back().luminance *
                       panel.target_luminance(l.code / (reading.levels.size() - 1.0)));
  }
  m.charts = {{"code",
               "light",
               {target, column_series(m.table, "red", kRed), column_series(m.table, "green", kGreen),
                column_series(m.table, "blue", kBlue), column_series(m.table, "luminance", kAmber)}},
              {"code", "lightness error, L*", {column_series(m.table, "lightness_error", kAmber)}}};
  return m;
}

/// Rise, fall, and the mean and the slowest of all steps that change the light.
std::vector<Figure> response_figures(const ResponseReading& reading) {
  double sum = 0;
  double slowest = 0;
  int count = 0;
  std::string why_not;
  for (const ResponseReading::Step& step : reading.steps) {
    if (step.changes_light && why_not.empty()) why_not = step.why_not;
    if (!step.ms) continue;
    sum += *step.ms;
    slowest = std::max(slowest, *step.ms);
    ++count;
  }
  if (count == 0 && why_not.empty()) why_not = "no step changes the light";
  const ResponseReading::Step& rise = reading.step(0, 255);
  const ResponseReading::Step& fall = reading.step(255, 0);
  std::vector<Figure> figures{{"rise_ms", "rise, black to white", rise.ms, "ms", rise.why_not},
                              {"fall_ms", "fall, white to black", fall.ms, "ms", fall.why_not},
                              {"mean_gray_to_gray_ms", "grey to grey, mean", sum / std::max(count, 1), "ms"},
                              {"max_gray_to_gray_ms", "grey to grey, slowest", slowest, "ms"}};
  for (Figure& figure : std::span(figures).last(2)) withhold(figure, why_not);
  return figures;
}

Measurement of_response(const Panel& panel, const ResponseReading& reading, const PictureSurvey& survey) {
  Measurement m{"Response, 10 to 90 %",
                response_figures(reading),
                {"gray_to_gray", {"from", "to", "ms"}},
                {{"ms", "luminance", {}}, {"to level", "ms", {}}}};
  const std::string dead = survey.why_dead(response_strip(panel));
  if (!reading.at_rest) withhold_all(m, kNotAtRest);
  withhold_all(m, dead);
  const auto idle = std::ranges::count(reading.steps, false, &ResponseReading::Step::changes_light);
  if (idle > 0 && dead.empty()) {
    m.notes.push_back(fmt::format("{} of the {} steps do not change the light, and are left out", idle,
                                  reading.steps.size()));
  }
  constexpr std::array kColors{kBlue, kGreen, kGrey, kRed, kAmber};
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
  for (const auto& [from, to, color] : {std::tuple(0, 255, kBlue), {255, 0, kAmber}, {64, 192, kGreen}}) {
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
  m.charts = {{"ms", "luminance", {column_series(m.table, "luminance", kAmber)}}};
  return m;
}

Measurement of_crosstalk(const Panel& panel, const CrosstalkReading& reading, const PictureSurvey& survey) {
  Measurement m{"Crosstalk on mid grey",
                {{"vertical_percent", "vertical", reading.vertical_percent(), "%"},
                 {"horizontal_percent", "horizontal", reading.horizontal_percent(), "%"}},
                {"windows", {"window", "above_percent", "below_percent", "left_percent", "right_percent"}},
                {{"1 above, 2 below, 3 left, 4 right", "change, %", {}}}};
  if (!reading.at_rest) withhold_all(m, kNotAtRest);
  const Viewport window = probe_spot(panel);
  withhold(m.figures[0], survey.why_dead({window.width, panel.glass.rows, window.left, 0}));
  withhold(m.figures[1], survey.why_dead({panel.glass.columns, window.height, 0, window.top}));
  constexpr std::array kColors{kAmber, kGrey, kBlue, kGreen};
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
  if (pattern) withhold_all(m, why_pattern_fails(panel, survey));
  withhold_all(m, survey.why_dead(probe_spot(panel)));
  return m;
}

Measurement read_meter(Meter meter, Simulator& simulator, Input* input, const PictureSurvey& survey,
                       const Progress& progress) {
  const Panel& panel = simulator.panel();
  switch (meter) {
    case Meter::cell: return measure_cell(panel);
    case Meter::gamma: return of_gamma(panel, measure_gamma(simulator, progress), survey);
    case Meter::response: return of_response(panel, measure_response(simulator, progress), survey);
    case Meter::crosstalk: return of_crosstalk(panel, measure_crosstalk(simulator, progress), survey);
    case Meter::flicker: break;
  }
  return read_flicker(simulator, input, survey, progress);
}

}  // namespace

std::vector<Figure> gamma_figures(const GammaReading& reading) {
  std::vector<Figure> figures{
      {"gamma", "gamma", reading.gamma},
      {"contrast", "contrast", reading.contrast},
      {"mean_lightness_error", "mean lightness error", reading.mean_lightness_error, "L*"},
      {"backward_steps", "backward steps", static_cast<double>(reading.backward_steps.size())}};
  if (!reading.gamma) withhold(figures[0], "the light does not rise from black to white");
  if (reading.levels.size() == 2) {
    for (const int index : {0, 2}) withhold(figures[index], "the panel has no greys between black and white");
  }
  for (Figure& figure : figures) withhold(figure, reading.at_rest ? "" : kNotAtRest);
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
  if (reading.frequency_hz == 0) withhold(figures[3], "the light is steady, so it has no frequency");
  for (Figure& figure : figures) withhold(figure, reading.why_not);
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
  return value ? fmt::format("{:.4g}{}{}", *value, unit.empty() ? "" : " ", unit) : "not measured";
}

Measurement measure_cell(const Panel& panel) {
  const std::shared_ptr<const Cell> cell = GlassModel(panel).cell;
  Measurement m{"The cell at rest", {}, {"curve", {"volts", "mid_tilt_deg", "transmittance_550"}}, {}};
  for (int step = 0; step <= 120; ++step) {
    const double state = cell->static_state(step / 20.0);
    m.table.rows.push_back({step / 20.0, cell->mid_tilt_deg(state), cell->transmittance(state, 550)});
  }
  m.charts = {{"volts", "transmittance at 550 nm", {column_series(m.table, "transmittance_550", kGreen)}},
              {"volts", "mid tilt, degrees", {column_series(m.table, "mid_tilt_deg", kBlue)}}};
  return m;
}

Measurement measure(Meter meter, Simulator& simulator, Input* input, const Progress& progress) {
  if (meter == Meter::cell) return measure_cell(simulator.panel());
  const PictureSurvey survey(simulator);
  Measurement m = read_meter(meter, simulator, input, survey, progress);
  for (Figure& figure : m.figures) {
    if (figure.value && !std::isfinite(*figure.value)) withhold(figure, "the reading is not a finite number");
  }
  const bool probed = meter == Meter::response || meter == Meter::flicker;
  if (probed && LightProbe::misses_ripple(*simulator.model()))
    m.notes.emplace_back("the crystal is so slow that its light is read only once a frame");
  std::ranges::copy(survey.notes(), std::back_inserter(m.notes));
  std::ranges::copy(simulator.model()->notes(), std::back_inserter(m.notes));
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
