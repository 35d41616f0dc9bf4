// A measurement's figures and charts as one SVG file.
#include <fmt/core.h>

#include <cmath>

#include "engine/analysis/meters/measurement.hpp"
#include "engine/base/markup.hpp"

namespace panelscope {
namespace {

constexpr double kPageWidth = 720;
constexpr double kPlotLeft = 70;
constexpr double kPlotWidth = 510;
constexpr double kPlotHeight = 240;
constexpr double kChartHeight = 300;
constexpr double kHeadHeight = 64;

/// From the data's range out to round numbers, with about five steps.
struct Axis {
  Axis(const Chart& chart, std::vector<double> Chart::Series::*values) {
    Range range{HUGE_VAL, -HUGE_VAL};
    for (const Chart::Series& series : chart.series) {
      for (const double value : series.*values) {
        if (std::isfinite(value)) range = {std::min(range.min, value), std::max(range.max, value)};
      }
    }
    if (range.min > range.max) range = {0, 1};
    const double span = std::max({range.max - range.min, 1e-4 * std::abs(range.max), 1e-6});
    const double decade = std::pow(10, std::floor(std::log10(span / 5)));
    step = decade * (span / decade > 35 ? 10 : span / decade > 15 ? 5 : span / decade > 7 ? 2 : 1);
    first = static_cast<int>(std::floor(range.min / step + 0.02));
    last = std::max(static_cast<int>(std::ceil(range.max / step - 0.02)), first + 1);
  }

  [[nodiscard]] double share(double value) const { return (value / step - first) / (last - first); }

  double step;
  int first;
  int last;
};

std::string label(double x, double y, std::string_view text, std::string_view style) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, style, markup_text(text));
}

std::string chart_svg(const Chart& chart, double top) {
  const Axis across(chart, &Chart::Series::x);
  const Axis up(chart, &Chart::Series::y);
  const auto x_of = [&](double value) { return kPlotLeft + kPlotWidth * across.share(value); };
  const auto y_of = [&](double value) { return top + kPlotHeight * (1 - up.share(value)); };
  std::string svg;
  for (int i = across.first; i <= across.last; ++i) {
    const double x = x_of(i * across.step);
    svg += fmt::format("<path d=\"M{:.1f} {}v{}\" stroke=\"#ddd\"/>\n", x, top, kPlotHeight);
    svg += label(x, top + kPlotHeight + 16, value_text(i * across.step), R"(text-anchor="middle")");
  }
  for (int i = up.first; i <= up.last; ++i) {
    const double y = y_of(i * up.step);
    svg += fmt::format("<path d=\"M{} {:.1f}h{}\" stroke=\"#ddd\"/>\n", kPlotLeft, y, kPlotWidth);
    svg += label(kPlotLeft - 6, y + 4, value_text(i * up.step), R"(text-anchor="end")");
  }
  svg += label(kPlotLeft + kPlotWidth / 2, top + kPlotHeight + 34, chart.x_label, R"(text-anchor="middle")");
  svg += label(-top - kPlotHeight / 2, 16, chart.y_label,
               R"svg(text-anchor="middle" transform="rotate(-90)")svg");
  double legend_y = top;
  for (const Chart::Series& series : chart.series) {
    std::string points;
    for (std::size_t i = 0; i < series.x.size(); ++i) {
      if (std::isfinite(series.y[i]))
        points += fmt::format("{:.1f},{:.1f} ", x_of(series.x[i]), y_of(series.y[i]));
    }
    svg += fmt::format("<polyline points=\"{}\" fill=\"none\" stroke=\"#{:06x}\" stroke-width=\"1.6\"/>\n",
                       points, series.color);
    if (chart.series.size() > 1)
      svg += label(kPlotLeft + kPlotWidth + 14, legend_y += 18, series.name,
                   fmt::format("fill=\"#{:06x}\"", series.color));
  }
  return svg;
}

}  // namespace

std::string measurement_svg(const Measurement& measurement) {
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
      "font-family=\"sans-serif\" font-size=\"12\">\n"
      "<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n",
      kPageWidth, kHeadHeight + kChartHeight * static_cast<double>(measurement.charts.size()));
  svg += label(kPlotLeft, 24, measurement.title, R"(font-size="16" font-weight="bold")");
  constexpr std::size_t kFiguresInALine = 4;
  std::array<std::string, 2> lines;
  for (std::size_t i = 0; i < measurement.figures.size(); ++i) {
    const Measurement::Figure& figure = measurement.figures[i];
    std::string& line = lines[i < kFiguresInALine ? 0 : 1];
    line += fmt::format("{}{} {}", line.empty() ? "" : "; ", figure.label, figure.text());
  }
  svg += label(kPlotLeft, 44, lines[0], R"(font-size="10")");
  if (!lines[1].empty()) svg += label(kPlotLeft, 57, lines[1], R"(font-size="10")");
  for (std::size_t i = 0; i < measurement.charts.size(); ++i)
    svg += chart_svg(measurement.charts[i], kHeadHeight + kChartHeight * static_cast<double>(i));
  return svg + "</svg>\n";
}

}  // namespace panelscope
