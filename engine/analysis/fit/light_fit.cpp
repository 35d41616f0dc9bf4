#include "engine/analysis/fit/light_fit.hpp"

#include <glm/geometric.hpp>

#include "engine/analysis/fit/least_squares.hpp"

namespace panelscope {
namespace {

constexpr int kMostSearchSteps = 30;
/// Residuals for a figure that is off by its tolerance.
constexpr double kWantedWeight = 30;
constexpr double kKeptWeight = 2;
/// Beyond this dE a reading pulls no harder, so that a bad one does little harm.
constexpr double kOutlierDistance = 2;

void add_figures(std::vector<double>& residuals, const FigureValues& shown, const FigureValues& aims,
                 double weight) {
  for (const auto& [want, aim] : aims) {
    const WantSpec& spec = spec_of(want);
    const double off = spec.share > 0 ? std::log(std::max(shown.at(want), 1e-3) / aim) / spec.share
                                      : (shown.at(want) - aim) / spec.margin;
    // One that is out of reach must not drag the others along.
    residuals.push_back(weight * off / std::pow(1 + off * off, 0.4));
  }
}

/// Greys drift less where white is only a grey of the cell, but no maker throws that much light away.
double wasted_light(const FlatColors& colors) {
  constexpr double kLeastShare = 0.8;
  double brightest = 0;
  for (int step = 0; step <= 32; ++step)
    brightest = std::max(brightest, colors.model().luminance_at(step / 32.0));
  return std::max(0.0, kLeastShare - QuickModel(colors.model()).luminance(colors.rms_v(255)) / brightest);
}

}  // namespace

PatchJudge::PatchJudge(std::span<const ColorPatch> patches) : patches_(patches) {
  glm::dvec3 sum(0);
  double count = 0;
  for (const ColorPatch& patch : patches) {
    if (std::min({patch.levels.r, patch.levels.g, patch.levels.b}) < 254.5) continue;
    sum += glm::dvec3(patch.color.x, patch.color.y, patch.color.z);
    ++count;
  }
  if (std::min({sum.x, sum.y, sum.z}) > 0) white_ = Xyz{sum.x / count, sum.y / count, sum.z / count};
}

std::vector<glm::dvec3> PatchJudge::differences(std::span<const LinearRgb> light) const {
  double read = 0;
  double shown = 0;
  for (std::size_t i = 0; i < patches_.size(); ++i) {
    read += patches_[i].color.y;
    shown += luminance(light[i]);
  }
  const double scale = white_ ? white_->y : read / shown;
  const Xyz white = white_.value_or(xyz_from_rgb(LinearRgb(scale)));
  std::vector<glm::dvec3> made;
  made.reserve(patches_.size());
  for (std::size_t i = 0; i < patches_.size(); ++i)
    made.push_back(lab_of(xyz_from_rgb(scale * light[i]), white) - lab_of(patches_[i].color, white));
  return made;
}

std::vector<LinearRgb> LightAims::light(const FlatColors& colors) const {
  std::vector<LinearRgb> made;
  made.reserve(patches.size());
  for (std::size_t i = 0; i < patches.size(); ++i)
    made.push_back(colors.light(patches[i].levels) + (corrections.empty() ? LinearRgb(0) : corrections[i]));
  return made;
}

LightFit::LightFit(const Panel& start, Freedoms::Choice choice)
    : start_(start), given_(start), freedoms_(start_.model(), choice), unknowns_(freedoms_.size()) {}

Panel LightFit::solve(const LightAims& aims, const Progress& progress) {
  const PatchJudge judge(aims.patches);
  // Many readings must not outvote what was asked for.
  const double firm_weight = kWantedWeight * std::sqrt(1 + static_cast<double>(aims.patches.size()) / 20);
  std::optional<FlatColors> last = start_;
  const auto residuals = [&](std::span<const double> unknowns, bool nudged) {
    const FlatColors colors(freedoms_.panel(unknowns), &*last);
    if (!nudged) last = colors;
    std::vector<double> made = freedoms_.restraints(unknowns);
    for (const glm::dvec3& off : judge.differences(aims.light(colors))) {
      const glm::dvec3 pull =
          off / std::pow(1 + glm::dot(off, off) / (kOutlierDistance * kOutlierDistance), 0.25);
      made.insert(made.end(), {pull.x, pull.y, pull.z});
    }
    const FigureValues shown = colors.figures();
    if (!aims.patches.empty()) made.push_back(5 * firm_weight * wasted_light(colors));
    add_figures(made, shown, aims.wanted, firm_weight);
    add_figures(made, shown, aims.kept, kKeptWeight);
    return made;
  };
  unknowns_ = least_squares(residuals, unknowns_, kMostSearchSteps, progress);
  Panel fitted = freedoms_.panel(unknowns_, true);
  fitted.cell.response = given_.cell.response;
  fitted.optics.domains = given_.optics.domains;
  fitted.optics.films = given_.optics.films;
  return fitted;
}

}  // namespace panelscope
