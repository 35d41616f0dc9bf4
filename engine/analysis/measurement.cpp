#include "engine/analysis/measurement.hpp"

#include <fmt/format.h>

#include "engine/analysis/crosstalk_meter.hpp"
#include "engine/analysis/flicker_meter.hpp"
#include "engine/analysis/gamma_meter.hpp"
#include "engine/analysis/response_meter.hpp"

namespace panelscope {
namespace {

constexpr std::uint32_t kRed = 0xE5534B;
constexpr std::uint32_t kGreen = 0x3FB950;
constexpr std::uint32_t kBlue = 0x4493F8;
constexpr std::uint32_t kAmber = 0xD9A020;
constexpr std::uint32_t kGrey = 0x8B949E;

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

Measurement of_gamma(const Panel& panel, const GammaReading& reading) {
  Measurement m{
      "Gamma",
      {{"gamma", "gamma", reading.gamma},
       {"contrast", "contrast", reading.contrast},
       {"mean_lightness_error", "mean lightness error", reading.mean_lightness_error, "L*"},
       {"backward_steps", "backward steps", static_cast<double>(reading.backward_steps.size())}},
      {"levels", {"code", "input", "luminance", "red", "green", "blue", "lightness_error", "dc_mv"}},
      {}};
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

Measurement of_response(const ResponseReading& reading) {
  Measurement m{"Response, 10 to 90 %",
                {},
                {"gray_to_gray", {"from", "to", "ms"}},
                {{"ms", "luminance", {}}, {"to level", "ms", {}}}};
  constexpr std::array kColors{kBlue, kGreen, kGrey, kRed, kAmber};
  double sum = 0;
  double slowest = 0;
  std::vector<Chart::Series>& by_start = m.charts[1].series;
  for (const ResponseReading::Step& step : reading.steps) {
    m.table.rows.push_back({step.from, step.to, step.ms});
    sum += step.ms;
    slowest = std::max(slowest, step.ms);
    const std::string name = fmt::format("from {}", step.from);
    if (by_start.empty() || by_start.back().name != name)
      by_start.push_back({name, kColors[by_start.size()]});
    by_start.back().x.push_back(step.to);
    by_start.back().y.push_back(step.ms);
  }
  m.figures = {{"rise_ms", "rise, black to white", reading.rise_ms(), "ms"},
               {"fall_ms", "fall, white to black", reading.fall_ms(), "ms"},
               {"mean_gray_to_gray_ms", "grey to grey, mean", sum / reading.steps.size(), "ms"},
               {"max_gray_to_gray_ms", "grey to grey, slowest", slowest, "ms"}};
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
  Measurement m{"Flicker",
                {{"contrast_percent", "contrast flicker", reading.contrast_percent, "%"},
                 {"jeita_db", "JEITA", reading.jeita_db, "dB"},
                 {"vesa_db", "VESA", reading.vesa_db, "dB"},
                 {"frequency_hz", "at", reading.frequency_hz, "Hz"}},
                {"waveform", {"time_ms", "luminance"}},
                {}};
  for (const double light : reading.luminance)
    m.table.rows.push_back(
        {1000 * reading.sample_period_s * static_cast<double>(m.table.rows.size()), light});
  m.charts = {{"ms", "luminance", {column_series(m.table, "luminance", kAmber)}}};
  return m;
}

Measurement of_crosstalk(const CrosstalkReading& reading) {
  Measurement m{"Crosstalk on mid grey",
                {{"vertical_percent", "vertical", reading.vertical_percent(), "%"},
                 {"horizontal_percent", "horizontal", reading.horizontal_percent(), "%"}},
                {"windows", {"window", "above_percent", "below_percent", "left_percent", "right_percent"}},
                {{"1 above, 2 below, 3 left, 4 right", "change, %", {}}}};
  constexpr std::array kColors{kAmber, kGrey, kBlue, kGreen};
  for (const auto& [name, percent] : reading.windows) {
    m.charts[0].series.push_back(
        {name, kColors[m.table.rows.size()], {1, 2, 3, 4}, {percent.begin(), percent.end()}});
    m.table.rows.push_back({name, percent[0], percent[1], percent[2], percent[3]});
  }
  return m;
}

}  // namespace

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
  const Panel& panel = simulator.panel();
  switch (meter) {
    case Meter::cell: return measure_cell(panel);
    case Meter::gamma: return of_gamma(panel, measure_gamma(simulator, progress));
    case Meter::response: return of_response(measure_response(simulator, progress));
    case Meter::crosstalk: return of_crosstalk(measure_crosstalk(simulator, progress));
    case Meter::flicker: break;
  }
  const std::unique_ptr<Input> pattern =
      input == nullptr ? open_input(flicker_pattern(panel), panel) : nullptr;
  return of_flicker(measure_flicker(simulator, input == nullptr ? *pattern : *input, progress));
}

std::string value_text(const Measurement::Value& value) {
  if (const auto* number = std::get_if<double>(&value)) return fmt::format("{:.6g}", *number);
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
