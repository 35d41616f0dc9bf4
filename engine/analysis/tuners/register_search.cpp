#include "engine/analysis/tuners/register_search.hpp"

#include <algorithm>

#include "engine/base/color.hpp"

namespace panelscope {
namespace {

/// All that the chips can put across the crystal.
constexpr Volts kMostRegisterSwingV = 5.5;

/// To the code whose voltage is nearest, of a field with even steps.
void set_volts(chips::Registers& registers, std::string_view name, Volts volts, int more_steps = 0) {
  const chips::Field& field = chips::field_of(registers.model(), name);
  const auto code =
      static_cast<int>(std::lround((volts - field.volts(0)) / (field.volts(1) - field.volts(0))));
  registers.set(field, std::clamp(code + more_steps, field.least, field.most));
}

}  // namespace

RegisterSearch::RegisterSearch(const GlassModel& model)
    : registers_(registers_of(model.panel)),
      supply_v_(model.panel.source.logic_v),
      normally_black_(dark_at_rest(model.panel.cell)),
      curve_(QuickModel(model), kMostRegisterSwingV) {
  // Normally white glass keeps the depth of its black, if that is a usual one.
  const Volts highest_v = normally_black_ ? std::min(model.panel.optics.white_v, 5.2)
                                          : std::clamp(drive_of(registers_).amplitude_v(0), 4.2, 5.2);
  const LightnessCurve reached(QuickModel(model), highest_v);
  const Range reach = reached.range();
  const double white = std::pow((reach.max + 16) / 116, 3);
  for (int code = 0; code < chips::kControllerLevels; ++code) {
    const double target = std::max(lightness(white * model.panel.target_luminance(code / 63.0)), reach.min);
    const bool pinned = code == 63 && !normally_black_ && model.panel.target.white_v > 0;
    const Volts amplitude_v = level_of(code) == 0 ? highest_v
                              : pinned            ? model.panel.target.white_v
                                                  : reached.volts_for(target);
    aims_[level_of(code)] = {pinned ? curve_.at(amplitude_v) : target, amplitude_v,
                             QuickModel(model).kickback_v(amplitude_v)};
  }
}

RegisterSearch::Drive RegisterSearch::drive_of(const chips::Registers& registers) const {
  const chips::PowerLevels power = chips::power_levels(registers, supply_v_);
  return {power, chips::ladder_levels(registers, power, chips::Polarity::positive),
          chips::ladder_levels(registers, power, chips::Polarity::negative)};
}

double RegisterSearch::cost(const chips::Registers& registers) const {
  // In L* for each volt: of DC, of distance from the aim, which only matters where the cell's curve is flat,
  // and of what breaks the datasheet.
  constexpr double kPerDcVolt = 12;
  constexpr double kPerVoltOff = 0.5;
  constexpr double kPerBrokenVolt = 1000;
  // Every other level is judged against white.
  constexpr double kWhiteCounts = 4;
  const Drive drive = drive_of(registers);
  const chips::PowerLevels& power = drive.power;
  const auto broken = [](Volts by) { return by > 1e-9 ? std::pow(10 + kPerBrokenVolt * by, 2) : 0; };
  double sum = broken(drive.positive[0] - power.source_rails_v.max) +
               broken(power.source_rails_v.min - drive.negative[0]);
  if (registers.model() == chips::ControllerModel::ili9341) {
    sum += broken(power.ladders[1].head_v - chips::kMostGvddV) +
           broken(chips::kLeastVcomlV - power.asked_vcoml_v);
  } else {
    sum += broken(power.ladders[1].foot_v - chips::kSitronixCentreV.max) +
           broken(chips::kSitronixCentreV.min - power.ladders[1].foot_v);
  }
  for (int level = 0; level < chips::kControllerLevels; ++level) {
    const Aim& aim = aims_[level];
    const Volts amplitude_v = drive.amplitude_v(level);
    const double error = (curve_.at(amplitude_v) + aim.correction - aim.lightness) *
                         (level == level_of(63) ? kWhiteCounts : 1);
    const double dc = kPerDcVolt * (drive.centre_v(level) - aim.kickback_v);
    const double off = kPerVoltOff * (amplitude_v - aim.amplitude_v);
    sum += error * error + dc * dc + off * off;
    if (level > 0)
      sum += broken(drive.positive[level] - drive.positive[level - 1]) +
             broken(drive.negative[level - 1] - drive.negative[level]);
  }
  return sum;
}

std::vector<chips::Registers> RegisterSearch::supply_choices() const {
  std::vector<chips::Registers> choices;
  const Volts kickback_v = aims_[chips::kControllerLevels / 2].kickback_v;
  const Volts highest_v = aims_[0].amplitude_v;
  // The ladders' top taps reach down by a ninth of their span, so a little more than the aim will do.
  for (const Volts spare_v : {-0.3, -0.15, -0.05, 0.0, 0.05, 0.1, 0.2, 0.3, 0.45}) {
    for (const int centre_steps : {-1, 0, 1}) {
      chips::Registers choice = registers_;
      if (choice.model() == chips::ControllerModel::st7789v) {
        set_volts(choice, "VRH", highest_v + spare_v - choice.volts("VDV"));
        set_volts(choice, "VCOMS", kickback_v - choice.volts("VCMOFS"), centre_steps);
        choices.push_back(choice);
        continue;
      }
      // The sources give half of GVDD, and the swinging Vcom the rest.
      const Volts offset_v = choice.flag("NVM") ? choice.volts("VMF") : 0;
      for (const Volts gvdd_v : {3.0, 3.3, 3.6, 3.9, 4.2, 4.5, 4.8}) {
        const Volts half_swing_v = highest_v + spare_v - gvdd_v / 2;
        set_volts(choice, "VRH", gvdd_v);
        set_volts(choice, "VMH", gvdd_v / 2 - kickback_v - offset_v + half_swing_v, centre_steps);
        set_volts(choice, "VML", gvdd_v / 2 - kickback_v - offset_v - half_swing_v, centre_steps);
        choices.push_back(choice);
      }
    }
  }
  return choices;
}

void RegisterSearch::set_taps(chips::Registers& registers) const {
  const chips::PowerLevels power = chips::power_levels(registers, supply_v_);
  for (const chips::Field& field : chips::fields_of(registers.model())) {
    if (field.level < 0) continue;
    const bool positive = field.command == chips::dcs::PGAMMA;
    const auto volts_at = [&](int code) {
      registers.set(field, code);
      return chips::ladder_levels(
          registers, power, positive ? chips::Polarity::positive : chips::Polarity::negative)[field.level];
    };
    const Aim& aim = aims_[field.level];
    const Volts wanted_v =
        power.common_v[positive ? 1 : 0] + aim.kickback_v + (positive ? 1 : -1) * aim.amplitude_v;
    const Volts first_v = volts_at(0);
    const Volts span_v = volts_at(field.most) - first_v;
    const double share = span_v == 0 ? 0 : std::clamp((wanted_v - first_v) / span_v, 0.0, 1.0);
    registers.set(field, static_cast<int>(std::lround(share * field.most)));
  }
}

void RegisterSearch::improve(chips::Registers& registers) const {
  std::vector<const chips::Field*> fields;
  for (const chips::Field& field : chips::fields_of(registers.model())) {
    if (field.is_gamma() || among(field.name, "VRH VCOMS VMH VML")) fields.push_back(&field);
  }
  double least = cost(registers);
  const auto moved = [](chips::Registers from, const chips::Field& field, int step) {
    from.set(field, std::clamp(from.code(field) + step, field.least, field.most));
    return from;
  };
  const auto try_out = [&](const chips::Registers& trial) {
    if (const double own = cost(trial); own < least) {
      least = own;
      registers = trial;
    }
  };
  for (double before = HUGE_VAL; least < before - 1e-3;) {
    before = least;
    for (const chips::Field* field : fields) {
      // A tap moves alone, or with its twin of the other polarity, which leaves the DC as it is.
      const chips::Field* twin = field->command == chips::dcs::PGAMMA
                                     ? chips::find_field(registers.model(), field->negative_twin())
                                     : nullptr;
      for (const int step : {-1, 1, -2, 2, -3, 3}) {
        try_out(moved(registers, *field, step));
        for (int way = -1; twin != nullptr && way <= 1; way += 2)
          try_out(moved(moved(registers, *field, step), *twin, way * step));
      }
    }
  }
}

chips::Registers RegisterSearch::solve() {
  constexpr std::size_t kImproved = 4;
  std::vector<std::pair<double, chips::Registers>> ranked;
  for (chips::Registers& choice : supply_choices()) {
    set_taps(choice);
    ranked.emplace_back(cost(choice), choice);
  }
  const auto by_cost = [](const auto& a, const auto& b) { return a.first < b.first; };
  std::ranges::stable_sort(ranked, by_cost);
  ranked.erase(ranked.begin() + kImproved, ranked.end());
  ranked.emplace_back(0, registers_);
  for (auto& [own_cost, choice] : ranked) {
    improve(choice);
    own_cost = cost(choice);
  }
  return registers_ = std::ranges::min_element(ranked, by_cost)->second;
}

void RegisterSearch::correct(const GammaReading& reading) {
  const Drive drive = drive_of(registers_);
  for (const GammaReading::Level& shown : reading.levels) {
    const int level = level_of(shown.code);
    aims_[level].correction = lightness(shown.luminance) - curve_.at(drive.amplitude_v(level));
    aims_[level].kickback_v = drive.centre_v(level) - shown.dc_v;
  }
}

}  // namespace panelscope
