// A measurement's figures and charts as one SVG file.
#include <fmt/core.h>

#include <cmath>

#include "engine/analysis/meters/measurement.hpp"
#include "engine/base/markup.hpp"

namespace panelscope {
namespace {

constexpr double kPageWidth = 720;
constexpr double kPlotLeft = 70;
constexpr double kBelowPlot = 60;
constexpr std::size_t kFiguresInALine = 4;

double plot_height(const Chart& chart) { return chart.shape == Chart::Shape::wide ? 240 : 440; }

/// From the data's range out to round numbers, with about five steps.
struct Axis {
  explicit Axis(Range range) {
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

std::string series_svg(const Chart::Series& series, const auto& x_of, const auto& y_of) {
  std::string marks;
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    if (!std::isfinite(series.y[i])) continue;
    const double x = x_of(series.x[i]);
    const double y = y_of(series.y[i]);
    marks += series.mark == Chart::Mark::dots
                 ? fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3\" fill=\"#{:06x}\"/>\n", x, y,
                               series.color)
                 : fmt::format("{:.1f},{:.1f} ", x, y);
  }
  if (series.mark == Chart::Mark::dots) return marks;
  return fmt::format("<polyline points=\"{}\" fill=\"none\" stroke=\"#{:06x}\" stroke-width=\"{}\"/>\n",
                     marks, series.color, series.mark == Chart::Mark::guide ? 0.5 : 1.6);
}

std::string chart_svg(const Chart& chart, double top) {
  const double height = plot_height(chart);
  const double width = chart.shape == Chart::Shape::wide ? 510 : height;
  const Axis across(chart.extent(&Chart::Series::x));
  const Axis up(chart.extent(&Chart::Series::y));
  const auto x_of = [&](double value) { return kPlotLeft + width * across.share(value); };
  const auto y_of = [&](double value) { return top + height * (1 - up.share(value)); };
  const bool grid = chart.shape != Chart::Shape::polar;
  std::string svg;
  for (int i = across.first; i <= across.last; ++i) {
    const double x = x_of(i * across.step);
    if (grid) svg += fmt::format("<path d=\"M{:.1f} {}v{}\" stroke=\"#ddd\"/>\n", x, top, height);
    svg += label(x, top + height + 16, value_text(i * across.step), R"(text-anchor="middle")");
  }
  for (int i = up.first; i <= up.last; ++i) {
    const double y = y_of(i * up.step);
    if (grid) svg += fmt::format("<path d=\"M{} {:.1f}h{}\" stroke=\"#ddd\"/>\n", kPlotLeft, y, width);
    svg += label(kPlotLeft - 6, y + 4, value_text(i * up.step), R"(text-anchor="end")");
  }
  svg += label(kPlotLeft + width / 2, top + height + 34, chart.x_label, R"(text-anchor="middle")");
  svg += label(-top - height / 2, 16, chart.y_label, R"svg(text-anchor="middle" transform="rotate(-90)")svg");
  double legend_y = top;
  for (const Chart::Series& series : chart.series) {
    svg += series_svg(series, x_of, y_of);
    if (chart.series.size() > 1 && series.mark != Chart::Mark::guide)
      svg += label(kPlotLeft + width + 14, legend_y += 18, series.name,
                   fmt::format("fill=\"#{:06x}\"", series.color));
  }
  return svg;
}

}  // namespace

std::string measurement_svg(const Measurement& measurement) {
  std::string body = label(kPlotLeft, 24, measurement.title, R"(font-size="16" font-weight="bold")");
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < measurement.figures.size(); ++i) {
    const Measurement::Figure& figure = measurement.figures[i];
    if (i % kFiguresInALine == 0) lines.emplace_back();
    lines.back() += fmt::format("{}{} {}", lines.back().empty() ? "" : "; ", figure.label, figure.text());
  }
  double top = 31;
  for (const std::string& line : lines) body += label(kPlotLeft, top += 13, line, R"(font-size="10")");
  top = std::max(top + 12, 64.0);
  for (const Chart& chart : measurement.charts) {
    body += chart_svg(chart, top);
    top += plot_height(chart) + kBelowPlot;
  }
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
      "font-family=\"sans-serif\" font-size=\"12\">\n"
      "<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n{2}</svg>\n",
      kPageWidth, top, body);
}

}  // namespace panelscope
