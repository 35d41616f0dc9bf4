#include "engine/analysis/fit/flat_colors.hpp"

#include "engine/analysis/meters/color_meter.hpp"

namespace panelscope {
namespace {

/// Without what takes time and changes nothing at rest and head-on. The fit corrects for what is left by the
/// simulated light.
Panel at_rest_and_head_on(Panel panel) {
  panel.cell.response = Response::one_state;
  panel.optics.domains = 1;
  panel.optics.films = {};
  return panel;
}

}  // namespace

FlatColors::FlatColors(const Panel& panel, const FlatColors* earlier)
    : model_(at_rest_and_head_on(panel), earlier != nullptr ? &earlier->model_ : nullptr) {
  const QuickModel quick(model_);
  if (model_.tft) {
    const std::vector<Volts> positive = gamma_levels(panel, chips::Polarity::positive);
    const std::vector<Volts> negative = gamma_levels(panel, chips::Polarity::negative);
    for (std::size_t code = 0; code < positive.size(); ++code)
      rms_v_.push_back(quick.held_rms_v(positive[code], negative[code]));
  } else {
    for (int level = 0; level < 256; ++level)
      rms_v_.push_back(quick.passive_rms_v(model_.voltages->bias, level));
  }
  white_luminance_ = luminance(unscaled(glm::dvec3(255)));
}

Volts FlatColors::rms_v(double level) const {
  const double code = level / 255 * static_cast<double>(rms_v_.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(code), rms_v_.size() - 2);
  return std::lerp(rms_v_[below], rms_v_[below + 1], code - static_cast<double>(below));
}

LinearRgb FlatColors::unscaled(const glm::dvec3& levels) const {
  LinearRgb sum{};
  for (int filter = 0; filter < (model_.panel.color() ? 3 : 1); ++filter)
    sum += model_.light->light(
        filter, model_.cell->static_state(rms_v(model_.panel.color_table.sent(filter, levels[filter]))));
  return sum;
}

FigureValues FlatColors::figures() const {
  const Primaries primaries = xy_of(std::array{light({255, 0, 0}), light({0, 255, 0}), light({0, 0, 255})});
  return figures_of_colors(light(glm::dvec3(255)), light(glm::dvec3(0)),
                           model_.panel.color() ? std::optional(primaries) : std::nullopt);
}

}  // namespace panelscope
