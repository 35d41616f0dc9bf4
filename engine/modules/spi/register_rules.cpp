#include "engine/modules/spi/register_rules.hpp"

#include <fmt/format.h>

#include "chips/controllers/gamma_ladder.hpp"

namespace panelscope::spi {
namespace {

void judge_codes(const chips::Registers& r, Findings& findings) {
  for (const chips::Field& field : chips::fields_of(r.model())) {
    const int code = r.code(field);
    if (code >= field.least && code <= field.most) continue;
    findings.add("reserved-code", command_label(field.command), code,
                 code < field.least ? field.least : field.most, "", field.name + " has a reserved code");
  }
  // 7 is a format of 24 bits, whose bytes are those of 18.
  if (const int format = r["DBI"]; chips::pixel_bits(r) == 18 && format < 6) {
    findings.add("reserved-code", command_label(chips::dcs::COLMOD), format, 6, "level",
                 fmt::format("the {} has no pixel format {}, so it is taken as 18 bits",
                             chips::model_name(r.model()), format));
  }
  const int area_rows = r["TFA"] + r["VSA"] + r["BFA"];
  const int whole_rows = chips::controller_part(r.model()).sizes.front().rows;
  if (r.modes().scrolling && area_rows != r.size().rows && area_rows != whole_rows) {
    findings.add("scroll-areas", command_label(chips::dcs::VSCRDEF), area_rows, r.size().rows, "rows",
                 "the three areas do not add up to the memory");
  }
}

void judge_ladder(const chips::Registers& r, const chips::PowerLevels& power, chips::Polarity polarity,
                  Findings& findings) {
  const bool positive = polarity == chips::Polarity::positive;
  const chips::LevelVolts volts = chips::ladder_levels(r, power, polarity);
  const std::string label = command_label(positive ? chips::dcs::PGAMMA : chips::dcs::NGAMMA);
  // The positive levels fall from level 0, and the negative ones rise.
  const auto step_back_v = [&](int level) { return (positive ? 1 : -1) * (volts[level] - volts[level - 1]); };
  int worst = 1;
  for (int level = 2; level < chips::kControllerLevels; ++level) {
    if (step_back_v(level) > step_back_v(worst)) worst = level;
  }
  if (step_back_v(worst) > 1e-6) {
    findings.add("ladder-order", label, step_back_v(worst), 0, "V",
                 fmt::format("the {} ladder runs backwards, most from level {} to {}",
                             positive ? "positive" : "negative", worst - 1, worst));
  }
  if (r.model() != chips::ControllerModel::st7789v) return;
  findings.require("source-rail", positive ? "AVDD" : "AVCL",
                   positive ? std::ranges::max(volts) : std::ranges::min(volts), power.source_rails_v, "V",
                   "the end of the ladder");
}

}  // namespace

std::string command_label(std::uint8_t code) { return fmt::format("{:02X}", code); }

check::Report judge_registers(const chips::Registers& r, Volts supply_v) {
  check::Report report;
  Findings findings;
  judge_codes(r, findings);
  const chips::PowerLevels power = chips::power_levels(r, supply_v);
  if (chips::controller_part(r.model()).sources.inferred) {
    report.skip("ladder-order", "", "the ST7735S's ladder is assumed, so E0 and E1 cannot be judged");
  } else {
    for (const chips::Polarity polarity : {chips::Polarity::positive, chips::Polarity::negative})
      judge_ladder(r, power, polarity, findings);
  }
  if (r.model() == chips::ControllerModel::st7789v)
    findings.require("VCOMS", "VCOMS", power.ladders[1].foot_v, chips::kSitronixCentreV, "V",
                     "VCOMS with its offset and VDV");
  if (r.model() == chips::ControllerModel::ili9341) {
    findings.require("GVDD", "GVDD", power.ladders[1].head_v, {0, chips::kMostGvddV}, "V",
                     "the top of the ladder");
    findings.require("VCOML", "VCOML", power.asked_vcoml_v, {chips::kLeastVcomlV, HUGE_VAL}, "V",
                     "VCOML with the offset of C7, at an assumed 25 mV a step,");
    if (power.ideal_gate_v != power.gate_v) {
      report.skip(
          "gate-rails", "",
          fmt::format(
              "ideal pumps would give {:.3g} and {:.3g} V, beyond the ratings of {:g} and {:g} V, but real "
              "ones sag by an unknown amount",
              power.ideal_gate_v.max, power.ideal_gate_v.min, chips::kIlitekGateRatingV.max,
              chips::kIlitekGateRatingV.min));
    }
  }
  report.violations = std::move(findings.list);
  return report;
}

}  // namespace panelscope::spi
