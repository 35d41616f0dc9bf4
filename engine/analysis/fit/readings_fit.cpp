#include "engine/analysis/fit/readings_fit.hpp"

#include <fmt/core.h>

#include <glm/geometric.hpp>

#include "engine/analysis/meters/patches.hpp"
#include "engine/base/error.hpp"

namespace panelscope {
namespace {

constexpr std::size_t kMostSampled = 760;
/// Tables are tried above this mean dE76, and kept if they leave less than this share of it.
constexpr double kWorthTables = 1.25;
constexpr double kTablesShare = 0.7;

/// The nearest level that a panel is sure to show as it is, with no rounding of its own.
int shown_level(const Panel& panel, double level) {
  const int steps =
      panel.timing.dither || panel.color_table.used() ? 255 : kind_of(panel).grey_count(panel) - 1;
  return static_cast<int>(std::lround(std::round(level / 255 * steps) * 255 / steps));
}

/// A picture has only whole levels, so the simulation is read at the nearest, and held against the quick
/// model there.
std::vector<LinearRgb> corrections_of(Simulator& simulator, std::span<const ColorPatch> patches) {
  const Panel& panel = simulator.panel();
  std::vector<Patch> shown{grey_patch(255)};
  for (const ColorPatch& patch : patches)
    shown.push_back({shown_level(panel, patch.levels.r), shown_level(panel, patch.levels.g),
                     shown_level(panel, patch.levels.b)});
  // Bands are narrow, and feel the one above. Each is read twice over, so that only the first of the two
  // does.
  std::vector<Patch> doubled;
  for (const Patch& patch : shown) doubled.insert(doubled.end(), 2, patch);
  const PatchReadings read = read_patches(simulator, doubled);
  if (!read.at_rest) throw Error("{}: {}, so it cannot be held against readings", panel.name, kNotAtRest);
  const FlatColors quick(panel);
  std::vector<LinearRgb> corrections;
  for (std::size_t i = 1; i < shown.size(); ++i)
    corrections.push_back(read.light[2 * i + 1] / luminance(read.light[1]) -
                          quick.light({shown[i][0], shown[i][1], shown[i][2]}));
  return corrections;
}

/// The mean luminance of the readings of this grey; 0 if there are none.
double luminance_read_at(std::span<const ColorPatch> patches, double level) {
  double sum = 0;
  int count = 0;
  for (const ColorPatch& patch : patches) {
    if (glm::distance(patch.levels, glm::dvec3(level)) > 1) continue;
    sum += patch.color.y;
    ++count;
  }
  return sum / std::max(count, 1);
}

ReadingErrors errors_of(const Panel& panel, const LightAims& aims) {
  const std::vector<glm::dvec3> differences =
      PatchJudge(aims.patches).differences(aims.light(FlatColors(panel)));
  ReadingErrors errors;
  for (std::size_t i = 0; i < differences.size(); ++i) {
    const double distance = glm::length(differences[i]);
    errors.mean += distance / static_cast<double>(differences.size());
    if (distance > errors.worst) errors = {errors.mean, distance, aims.patches[i].line};
  }
  return errors;
}

}  // namespace

ReadingErrors errors_against(Simulator& simulator, std::span<const ColorPatch> patches) {
  return errors_of(simulator.panel(), {patches, corrections_of(simulator, patches)});
}

ReadingsFit::ReadingsFit(const Readings& readings) : readings_(readings) {
  const std::size_t count = readings.patches.size();
  for (std::size_t i = 0; i < count; ++i) {
    // The corners of the colour cube count most, so they are always kept.
    const glm::dvec3 levels = readings.patches[i].levels;
    const glm::dvec3 inward = glm::min(levels, 255.0 - levels);
    if (i * kMostSampled % count < kMostSampled ||
        (glm::length(inward) < 1 && sample_.size() < 2 * kMostSampled))
      sample_.push_back(readings.patches[i]);
  }
}

bool ReadingsFit::has_colors() const {
  return std::ranges::all_of(std::array{0, 1, 2}, [&](int channel) {
    return std::ranges::any_of(all(), [=](const ColorPatch& patch) {
      return patch.levels[channel] >
             std::max(patch.levels[(channel + 1) % 3], patch.levels[(channel + 2) % 3]) + 64;
    });
  });
}

void ReadingsFit::fit(Simulator& simulator, LightAims aims, const Progress& progress) const {
  aims.patches = sample_;
  // In dE, one black is much like another, yet users go by the contrast.
  const double white = luminance_read_at(all(), 255);
  const double black = luminance_read_at(all(), 0);
  if (black > 0 && white > black) aims.wanted.emplace(Want::contrast, white / black);
  Panel start = simulator.panel();
  start.color_table = {};
  std::unique_ptr<LightFit> search = std::make_unique<LightFit>(start, Freedoms::Choice{.curve = true});
  Panel panel = search->solve(aims, part_of(progress, 0, 0.3));
  if (const double plain = errors_of(panel, aims).mean;
      plain > kWorthTables && traits_of(panel).why_no_tables.empty()) {
    auto other = std::make_unique<LightFit>(start, Freedoms::Choice{.curve = true, .tables = true});
    if (const Panel with_tables = other->solve(aims, part_of(progress, 0.3, 0.7));
        errors_of(with_tables, aims).mean < kTablesShare * plain) {
      panel = with_tables;
      search = std::move(other);
    }
  }
  simulator.set_panel(panel);
  aims.corrections = corrections_of(simulator, sample_);
  panel = search->solve(aims, part_of(progress, 0.7, 1));
  // Nominal white is what the brightest level shows, so that no grey is clipped in a picture.
  panel.optics.white_v = std::round(100 * FlatColors(panel).rms_v(255)) / 100;
  simulator.set_panel(panel);
}

std::vector<std::string> ReadingsFit::notes(const Panel& fitted, bool timed) const {
  std::vector<std::string> notes = readings_.notes;
  const char* kind = fitted.cell.field == FieldDirection::in_plane ? "IPS" : is_va(fitted.cell) ? "VA" : "TN";
  notes.push_back(
      fmt::format("readings taken head-on tell neither the kind of cell nor its speed: it is {} as in {}, "
                  "which -p chooses{}",
                  kind, fitted.name, timed ? "" : ", and --want response_ms sets the speed"));
  if (has_controller(fitted))
    notes.emplace_back(
        "the readings are taken to be of the registers that controller.init leaves; --init gives those of "
        "your driver");
  if (fitted.color_table.used())
    notes.emplace_back(
        "the cell alone does not explain the greys, so the controller was given colour tables");
  if (!has_colors())
    notes.emplace_back("there are no readings of red, green and blue, so the primaries were not fitted");
  if (!PatchJudge(all()).has_white())
    notes.emplace_back("there is no reading of white, so the brightest levels are extrapolated");
  if (std::ranges::none_of(all(), [](const ColorPatch& patch) { return glm::length(patch.levels) < 16; }))
    notes.emplace_back("there is no reading of black, so the contrast is extrapolated");
  if (sample_.size() < all().size())
    notes.push_back(fmt::format("the search looked at {} of the readings; the errors are of all {}",
                                sample_.size(), all().size()));
  return notes;
}

}  // namespace panelscope
