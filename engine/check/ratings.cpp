#include "engine/check/ratings.hpp"

#include "chips/ladder.hpp"

namespace panelscope::check {
namespace {

constexpr Volts kLowestSupplyV = -0.3;

}  // namespace

SupplyRating logic_rating(const chips::Part& part) {
  return {part.family == chips::Family::digital_source ? "VCC" : "VDD",
          part.limits.logic_v,
          {kLowestSupplyV, part.ladder == &chips::lh168r_ladder() ? 6.0 : 7.0}};
}

SupplyRating drive_rating(const chips::Part& part) {
  const auto rating = [&](std::string_view symbol, Volts most_v) {
    return SupplyRating{symbol, part.limits.drive_v, {kLowestSupplyV, most_v}};
  };
  if (part.family == chips::Family::segment) return rating("V0", 45);
  if (part.family == chips::Family::analog_source) return rating("AVDD", 7);
  if (part.ladder == &chips::lh168r_ladder()) return rating("VLS", 14);
  return rating("VLS", part.ladder == &chips::lh168b_ladder() ? 15 : 7);
}

}  // namespace panelscope::check
