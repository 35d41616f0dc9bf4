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
};

Range extent(const Chart& chart, std::vector<double> Chart::Series::*axis) {
  Range range{HUGE_VAL, -HUGE_VAL};
  for (const Chart::Series& series : chart.series) {
    for (const double value : series.*axis) {
      if (std::isfinite(value)) range = {std::min(range.min, value), std::max(range.max, value)};
    }
  }
  if (range.min > range.max) return {0, 1};
  return range.min < range.max ? range : Range{range.min - 1, range.max + 1};
}

void draw_chart(const Chart& chart, ImVec2 size) {
  std::vector<Phrase> key{{chart.y_label}};
  for (const Chart::Series& series : chart.series) {
    if (chart.series.size() > 1) key.push_back({series.name, opaque(series.color)});
  }
  const Plot plot(Area::item(size), key, extent(chart, &Chart::Series::x),
                  padded(extent(chart, &Chart::Series::y), 0), chart.x_label);
  for (const Chart::Series& series : chart.series) {
    std::vector<Point> points;
    for (std::size_t i = 0; i < series.x.size(); ++i) {
      if (std::isfinite(series.y[i])) points.push_back({series.x[i], series.y[i]});
    }
    plot.line(points, opaque(series.color));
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
  if (traits_of(panel).has_vcom()) {
    const float half = share_of_line(2);
    if (ImGui::Button("Tune Vcom", {half, 0})) jobs.start(vcom_task());
    hint("Finds the Vcom with least flicker, and sets it (T)");
    ImGui::SameLine();
    if (ImGui::Button("Tune gamma", {half, 0})) jobs.start(gamma_task());
    hint("Fits every reference to the target curve, and sets them");
  }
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
  const float gap = 2 * ImGui::GetFontSize();
  const ImVec2 room = ImGui::GetContentRegionAvail();
  for (const Chart& chart : charts) {
    if (&chart != charts.data()) ImGui::SameLine(0, gap);
    draw_chart(chart, {std::floor((room.x + gap) / charts.size() - gap), room.y});
  }
}

}  // namespace panelscope::ui
