#include "engine/cli/output/difference_output.hpp"

namespace panelscope::cli {

Json comparison_json(const Comparison& comparison) {
  const Difference& difference = comparison.difference;
  const auto whole = static_cast<std::int64_t>(std::min(difference.max_difference, 1e15));
  Json document{
      {"differing_pixels", difference.differing_pixels},
      {"max_difference", whole == difference.max_difference ? Json(whole) : Json(difference.max_difference)},
      {"psnr_db", or_null(difference.psnr_db())},
      {"max_delta_e", difference.max_delta_e},
      {"worst_pixel", nullptr},
      {"bounding_box", nullptr},
      {"shift", nullptr},
      {"confined_to", Json::array()},
      {"changed", comparison.changes}};
  if (const auto& worst = difference.worst)
    document["worst_pixel"] = {{"x", worst->x}, {"y", worst->y}, {"a", worst->a}, {"b", worst->b}};
  if (const auto& box = difference.box)
    document["bounding_box"] = {{"x", box->x}, {"y", box->y}, {"width", box->width}, {"height", box->height}};
  if (const auto& shift = comparison.shift) document["shift"] = {{"x", shift->x}, {"y", shift->y}};
  for (const Confinement& confinement : comparison.confinements) {
    document["confined_to"].push_back({{"kind", Confinement::kKindNames[confinement.kind]},
                                       {"number", or_null(confinement.number)},
                                       {"share", confinement.share},
                                       {"text", confinement.text}});
  }
  return document;
}

}  // namespace panelscope::cli
