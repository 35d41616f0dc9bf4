#include <fmt/core.h>

#include <cmath>

#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/plot.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

constexpr std::array<std::string_view, kMeterNames.names.size()> kMeterHelp{
    "Transmittance and tilt of the cell at rest, by voltage",
    "Light by code, its exponent, contrast and lightness error",
    "Rise, fall and grey-to-grey times",
    "On the pattern that is worst for this inversion scheme",
    "What a window does to the grey around it",
    "White, primaries, gamut, and the colour of each grey",
    "Contrast by viewing angle",
};

void draw_chart(const Chart& chart, Area area) {
  std::vector<Phrase> key{{chart.y_label}};
  for (const Chart::Series& series : chart.series) {
    if (chart.series.size() > 1 && series.mark != Chart::Mark::guide)
      key.push_back({series.name, opaque(series.color)});
  }
  const auto extent = [&](std::vector<double> Chart::Series::*axis) {
    const Range range = chart.extent(axis);
    return range.min < range.max ? range : Range{range.min - 1, range.max + 1};
  };
  const Range across = extent(&Chart::Series::x);
  const bool wide = chart.shape == Chart::Shape::wide;
  const Plot plot(area, key, wide ? across : padded(across, 0), padded(extent(&Chart::Series::y), 0),
                  chart.x_label, {.square = !wide, .grid = chart.shape != Chart::Shape::polar});
  for (const Chart::Series& series : chart.series) {
    std::vector<Point> points;
    for (std::size_t i = 0; i < series.x.size(); ++i) {
      if (std::isfinite(series.y[i])) points.push_back({series.x[i], series.y[i]});
    }
    if (series.mark == Chart::Mark::dots) {
      for (const Point& point : points) plot.dot(point, opaque(series.color));
    } else {
      plot.line(points, faded(opaque(series.color), series.mark == Chart::Mark::guide ? 70 : 255));
    }
  }
}

void tuner_buttons(Jobs& jobs, const Panel& panel) {
  struct Button {
    const char* label;
    const char* help;
    Task (*task)();
    bool applies;
  };
  const bool tables = traits_of(panel).why_no_tables.empty();
  const std::array buttons{
      Button{"Tune Vcom", "Finds the Vcom with least flicker, and sets it (T)", vcom_task,
             traits_of(panel).has_vcom()},
      Button{"Tune gamma", "Fits the references or registers to the target curve, and sets them", gamma_task,
             has_controller(panel) ? !panel.source.chip->inferred : ladder_of(panel) != nullptr},
      Button{"Tune colour", "Fills the colour tables so that greys are neutral", color_task, tables},
      Button{"Tune overdrive", "Fills the overdrive table, and switches it on", overdrive_task, tables},
      Button{"Tune contrast", "Finds V0 and the bias ratio with the most contrast", contrast_task,
             traits_of(panel).matrix == Matrix::passive}};
  const float half = share_of_line(2);
  int shown = 0;
  for (const Button& button : buttons) {
    if (!button.applies) continue;
    if (shown++ % 2 == 1) ImGui::SameLine();
    if (ImGui::Button(button.label, {half, 0})) jobs.start(button.task());
    hint(button.help);
  }
}

}  // namespace

void measure_view(Jobs& jobs, const Panel& panel) {
  ImGui::BeginDisabled(jobs.running() != nullptr);
  const float third = share_of_line(3);
  for (std::size_t i = 0; i < kMeterHelp.size(); ++i) {
    const auto meter = static_cast<Meter>(i);
    if (i % 3 > 0) ImGui::SameLine();
    if (ImGui::Button(std::string(kMeterNames[meter]).c_str(), {third, 0})) jobs.start(meter_task(meter));
    hint(kMeterHelp[i]);
  }
  tuner_buttons(jobs, panel);
  ImGui::EndDisabled();

  const std::optional<Finding>& finding = jobs.finding();
  if (!finding)
    return wrapped_text(ink::kDim,
                        "Each meter reads the light of a copy of this panel, on patterns of its own.");
  heading(finding->measurement.title);
  if (finding->tuned.value_or(finding->given) != panel)
    wrapped_text(ink::kWarning, "The settings have changed since.");
  for (const Measurement::Figure& figure : finding->measurement.figures) {
    text(ink::kDim, figure.label);
    right_text(ink::kText,
               figure.value && figure.unit == "V" ? fmt::format("{:.3f} V", *figure.value) : figure.text());
  }
  for (const std::string& remark : finding->measurement.remarks()) wrapped_text(ink::kWarning, remark);
}

void charts_view(const std::optional<Finding>& finding) {
  if (!finding) return;
  const std::vector<Chart>& charts = finding->measurement.charts;
  const Area all = Area::remaining();
  const auto count = static_cast<float>(charts.size());
  for (float index = 0; const Chart& chart : charts) {
    draw_chart(chart, all.across(index / count, (index + 0.95F) / count));
    ++index;
  }
}

}  // namespace panelscope::ui
