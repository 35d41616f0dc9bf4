#include "chips/controllers/power.hpp"

#include <algorithm>

namespace panelscope::chips {
namespace {

PowerLevels st7789v_power(const Registers& r) {
  // What a module's factory memory holds is unknown, so the reset values stand for it.
  static const Registers kFactory(ControllerModel::st7789v);
  const Registers& swing = r.flag("CMDEN") ? r : kFactory;
  const Volts centre_v = r.volts("VCOMS") + r.volts("VCMOFS");
  const Volts gap_v = swing.volts("VDV");
  const Volts outer_v = gap_v + swing.volts("VRH");
  const Range gate_v{r.volts("VGL"), r.volts("VGH")};
  return {.ladders = {{{centre_v - gap_v, centre_v - outer_v}, {centre_v + gap_v, centre_v + outer_v}}},
          .vcom_setting_v = centre_v,
          .source_rails_v = {r.volts("AVCL"), r.volts("AVDD")},
          .gate_v = gate_v,
          .ideal_gate_v = gate_v};
}

PowerLevels ili9341_power(const Registers& r, Volts supply_v) {
  const Volts gvdd_v = r.volts("VRH");
  const Volts asked_v = r.volts("VML") + (r.flag("NVM") ? r.volts("VMF") : 0);
  const Volts low_v = asked_v < kLeastVcomlV - 1e-9 ? r.volts("VML") : asked_v;
  const Volts high_v = r.volts("VMH") + low_v - r.volts("VML");
  const int step_up = r["BT"];
  const Range ideal_v{(step_up % 2 == 0 ? -4 : -3) * supply_v, (step_up < 2 ? 7 : 6) * supply_v};
  return {.ladders = {{{0, gvdd_v}, {0, gvdd_v}}},
          .common_v = {high_v, low_v},
          .vcom_setting_v = (high_v + low_v) / 2,
          .source_rails_v = {0, 2 * supply_v},
          .gate_v = {std::max(ideal_v.min, kIlitekGateRatingV.min),
                     std::min(ideal_v.max, kIlitekGateRatingV.max)},
          .ideal_gate_v = ideal_v,
          .asked_vcoml_v = asked_v};
}

PowerLevels st7735s_power(const Registers& r) {
  // Both are assumed: C0's supply fields and C1 do not act.
  constexpr Range kSourceRailsV{-5, 5};
  constexpr Range kGateV{-10, 15};
  const Volts common_v = r.volts("VCOMS");
  return {.ladders = {{{0, r.volts("VRHN")}, {0, r.volts("VRHP")}}},
          .common_v = {common_v, common_v},
          .vcom_setting_v = common_v,
          .source_rails_v = kSourceRailsV,
          .gate_v = kGateV,
          .ideal_gate_v = kGateV};
}

}  // namespace

PowerLevels power_levels(const Registers& registers, Volts supply_v) {
  if (registers.model() == ControllerModel::st7789v) return st7789v_power(registers);
  return registers.model() == ControllerModel::ili9341 ? ili9341_power(registers, supply_v)
                                                       : st7735s_power(registers);
}

}  // namespace panelscope::chips
