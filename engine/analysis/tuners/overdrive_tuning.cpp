// From each previous level, the light at the end of one frame is read for many levels sent. The table then
// has the level whose first frame gives the light that the new level has at rest.
#include <fmt/core.h>

#include <cmath>

#include "engine/analysis/meters/measurement.hpp"
#include "engine/analysis/tuners/tuning.hpp"
#include "engine/base/error.hpp"

namespace panelscope {
namespace {

constexpr int kSide = 9;
/// Levels sent, for each step between two entries.
constexpr int kFiner = 8;
constexpr int kSent = (kSide - 1) * kFiner + 1;

int level_at(int sent) { return static_cast<int>(std::lround(255.0 * sent / (kSent - 1))); }

/// `reached` has the luminance after one frame of each level sent. The search goes on from the new level,
/// away from the previous one.
double push_for(std::span<const double> reached, int from, int to, double wanted) {
  const int way = to > from ? 1 : -1;
  const auto short_by = [&](int sent) { return way * (wanted - reached[sent]); };
  int sent = to;
  while (short_by(sent) > 0 && sent + way >= 0 && sent + way < kSent) sent += way;
  if (sent == to || short_by(sent) > 0) return level_at(sent) - level_at(to);
  const double beyond = short_by(sent) / (short_by(sent) - short_by(sent - way));
  return std::round(std::lerp(level_at(sent), level_at(sent - way), beyond) - level_at(to));
}

}  // namespace

Overdrive measure_overdrive(Simulator& simulator, const Progress& progress) {
  Panel plain = without_time_lapse(simulator.panel());
  plain.overdrive.gain = 0;
  simulator.set_panel(plain);
  std::vector<Patch> before;
  std::vector<Patch> after;
  for (int from = 0; from < kSent; from += kFiner) {
    for (int sent = 0; sent < kSent; ++sent) {
      before.push_back(grey_patch(level_at(from)));
      after.push_back(grey_patch(level_at(sent)));
    }
  }
  std::vector<double> reached;
  for (const LinearRgb& light : read_first_frames(simulator, before, after))
    reached.push_back(luminance(light));
  if (progress) progress(1);

  const auto row_from = [&](int entry) { return std::span(reached).subspan(entry * kSent, kSent); };
  Overdrive overdrive{1, {}};
  for (int from = 0; from < kSide; ++from) {
    for (int to = 0; to < kSide; ++to)
      overdrive.table.push_back(
          from == to ? 0 : push_for(row_from(from), from * kFiner, to * kFiner, row_from(to)[to * kFiner]));
  }
  return overdrive;
}

OverdriveTuning tune_overdrive(Simulator& simulator, const Progress& progress) {
  constexpr double kMostOvershootPercent = 15;
  OverdriveTuning tuning{{simulator.panel()}};
  if (const std::string_view why_not = traits_of(tuning.panel).why_no_tables; !why_not.empty())
    throw Error("{}: {}", tuning.panel.name, why_not);
  tuning.before = measure_response(simulator, part_of(progress, 0, 0.45));
  tuning.panel.overdrive = measure_overdrive(simulator, part_of(progress, 0.45, 0.55));
  simulator.set_panel(tuning.panel);
  tuning.after = measure_response(simulator, part_of(progress, 0.55, 1));
  const Measurement::Figure overshoot = figure_of(response_figures(tuning.after), "overshoot_percent");
  tuning.why_not = overshoot.why_not;
  if (overshoot.value > kMostOvershootPercent)
    tuning.why_not = fmt::format(
        "a step overshoots by {}; see with `measure flicker` whether the greys are steady", overshoot.text());
  return tuning;
}

}  // namespace panelscope
