// Every part, with figures from its datasheet or from the maker's line-up table.
#include <numbers>

#include "chips/part.hpp"

namespace panelscope::chips {
namespace {

constexpr Range kCommercialRange{-20, 75};
// The Sharp sheets give 3 us for tDO1 without its criterion. It is taken as 90 % of a step.
constexpr double kSharpTauUs = 3.0 / std::numbers::ln10;
// 12 us to 96 %: 12 / ln(25).
constexpr double kAnalogTauUs = 3.728;

Part lh168a() {
  return {.name = "LH168A",
          .family = Family::digital_source,
          .outputs = 384,
          .ladder = &lh168a_ladder(),
          .direction_pin = "LBR",
          .straps = {{"LBR", true}},
          .modes = {{{}, 6}},
          .amplifier = {0.1, 0.020, kSharpTauUs},
          .limits = {.logic_v = {2.7, 3.6},
                     .drive_v = {3.0, 5.5},
                     .grades = {{2.7, 55e6, lh168a_ac()}},
                     .load_pf = 70,
                     .temperature_c = kCommercialRange}};
}

Part lh168b() {
  return {.name = "LH168B",
          .family = Family::digital_source,
          .outputs = 324,
          .ladder = &lh168b_ladder(),
          .direction_pin = "LBR",
          .straps = {{"LBR", true}, {"MODE", false}, {"PBS", false}, {"REV2", false}},
          .modes = {{{{"MODE", false}, {"PBS", false}}, 6},
                    {{{"MODE", false}, {"PBS", true}}, 3, 53 * 3, 3},
                    {{{"MODE", true}, {"PBS", false}}, 6, 54 * 3, 12},
                    {{{"MODE", true}, {"PBS", true}}, 3, 53 * 3, 15}},
          .amplifier = {0.2, 0.020, kSharpTauUs},
          .limits = {.logic_v = {2.7, 3.6},
                     .drive_v = {8, 13},
                     .grades = {{2.7, 55e6, lh168b_ac()}},
                     .load_pf = 150,
                     .temperature_c = kCommercialRange,
                     .reference_margin_v = 0.1,
                     .strict_reference_order = true}};
}

Part lh168r() {
  return {.name = "LH168R",
          .family = Family::digital_source,
          .outputs = 384,
          .ladder = &lh168r_ladder(),
          .direction_pin = "LBR",
          .straps = {{"LBR", true}},
          .modes = {{{}, 6}},
          .amplifier = {0.2, 0.010, kSharpTauUs},
          .limits = {.logic_v = {2.5, 3.6},
                     .drive_v = {8, 13},
                     .grades = {{2.5, 40e6, lh168r_ac(0)}, {2.7, 65e6, lh168r_ac(1)}},
                     .load_pf = 200,
                     .temperature_c = kCommercialRange,
                     .reference_margin_v = 0.2}};
}

Part astlc5202a() {
  return {.name = "ASTLC5202A",
          .family = Family::analog_source,
          .outputs = 480,
          .direction_pin = "RL",
          .straps = {{"RL", true}, {"CHNSL", false}, {"EDGSL", false}, {"MOD", false}},
          .modes = {{{{"CHNSL", false}}, 3}, {{{"CHNSL", true}}, 3, 67 * 3, 78}},
          .amplifier = {0.2, 0.020, kAnalogTauUs},
          .limits = {.logic_v = {2.5, 5.5},
                     .drive_v = {3.0, 5.5},
                     .grades = {{2.5, 10e6, astlc5202a_ac()}},
                     .temperature_c = kCommercialRange}};
}

Part lh1549() {
  return {
      .name = "LH1549",
      .family = Family::segment,
      .outputs = 160,
      .direction_pin = "SHL",
      .straps = {{"SHL", true}, {"MD", false}},
      .modes = {{{{"MD", false}}, 4}, {{{"MD", true}}, 8}},
      .limits = {.logic_v = {2.5, 5.5},
                 .drive_v = {10, 42},
                 .grades = {{2.5, 12e6, lh1549_ac(0)}, {3.0, 15e6, lh1549_ac(1)}, {4.5, 20e6, lh1549_ac(2)}},
                 .temperature_c = Range{-20, 85}}};
}

Part lh1530() {
  Part part{.name = "LH1530", .family = Family::common, .outputs = 120, .inferred = true};
  part.limits = lh1549().limits;
  part.limits.grades.clear();
  return part;
}

Part gate_driver(std::string_view name, int outputs, Volts swing_v, Range logic_v) {
  return {
      .name = name,
      .family = Family::gate,
      .outputs = outputs,
      .inferred = true,
      .limits = {
          .logic_v = logic_v, .drive_v = {0, swing_v}, .grades = {{logic_v.min, 100e3, gate_driver_ac()}}}};
}

Part renamed(Part part, std::string_view name) {
  part.name = name;
  return part;
}

/// A source driver that only the line-up table describes: `like`, with the figures stated there.
Part outline(Part like, std::string_view name, int outputs, double max_clock_hz, Range logic_v,
             std::vector<Mode> modes) {
  Part part = renamed(std::move(like), name);
  part.inferred = true;
  part.outputs = outputs;
  part.limits.logic_v = logic_v;
  part.limits.grades = {
      {logic_v.min, max_clock_hz, with_max_clock(part.limits.grades.back().ac, max_clock_hz)}};
  for (const char* mode_pin : {"MODE", "PBS", "CHNSL"}) part.straps.erase(mode_pin);
  part.modes = std::move(modes);
  for (const auto& condition : part.modes.front().when) part.straps.insert(condition);
  return part;
}

}  // namespace

std::span<const Part> all_parts() {
  static const std::vector<Part> parts = {
      lh168a(),
      lh168b(),
      renamed(lh168b(), "LH168G"),
      lh168r(),
      outline(lh168a(), "LH1685", 309, 55e6, {3.0, 5.5},
              {{{{"MODE", false}}, 3}, {{{"MODE", true}}, 3, 150, 9}}),
      outline(lh168a(), "LH1689", 240, 55e6, {3.0, 5.5}, {{{}, 3}}),
      outline(lh168b(), "LH168D", 384, 65e6, {2.7, 3.6}, {{{}, 6}}),
      outline(lh168b(), "LH168J", 384, 65e6, {2.7, 3.6}, {{{}, 6}}),
      outline(lh168r(), "LH168E", 384, 65e6, {2.7, 3.6}, {{{}, 6}}),
      astlc5202a(),
      outline(astlc5202a(), "LH1684", 240, 10e6, {4.5, 5.5}, {{{}, 3}}),
      outline(astlc5202a(), "LH1687", 240, 12.5e6, {3.0, 5.5}, {{{}, 3}}),
      lh1549(),
      lh1530(),
      gate_driver("LH1691", 240, 33, {3.0, 5.5}),
      gate_driver("LH1692", 300, 42, {3.0, 5.5}),
      gate_driver("LH1694", 256, 42, {2.7, 3.6}),
  };
  return parts;
}

}  // namespace panelscope::chips
