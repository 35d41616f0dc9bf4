#include "engine/analysis/tuners/register_tuning.hpp"

#include <fmt/core.h>

#include "engine/analysis/tuners/register_search.hpp"
#include "engine/base/error.hpp"
#include "engine/modules/limits.hpp"

namespace panelscope {

std::string note_on_glass(const Panel& panel) {
  const char* const by_eye = "its feed-through is an estimate, so trim Vcom by eye on the real module";
  if (panel.controller.fitted) return fmt::format("the glass of {} was fitted, but {}", panel.name, by_eye);
  return fmt::format(
      "the glass of {} is typical, not that of your module, so these bytes are a starting point; `panelscope "
      "fit` fits it to readings. Even then {}",
      panel.name, by_eye);
}

Panel with_plain_supplies(const Panel& panel, std::vector<std::string>& notes) {
  chips::Registers registers = registers_of(panel);
  const chips::ControllerModel model = registers.model();
  if (model == chips::ControllerModel::st7789v) registers.set(chips::field_of(model, "CMDEN"), 1);
  if (const chips::PowerLevels power = chips::power_levels(registers, panel.source.logic_v);
      model == chips::ControllerModel::ili9341 && power.asked_vcoml_v != power.common_v[1]) {
    registers.set(chips::field_of(model, "VMF"), 64);
    notes.emplace_back(
        "C7 is now C0, no offset, since it asked for a VCOML beyond its rail. What a real chip made of that "
        "is unknown, so if the module flickers now, try the old C7 again");
  }
  return with_registers(panel, registers);
}

std::optional<Panel> with_vcom_moved(const Panel& panel, int steps) {
  chips::Registers registers = registers_of(panel);
  // The Sitronix fields raise the sources, or lower the common electrode.
  const bool swings = !controller_of(panel).bipolar;
  for (const char* name : swings ? std::vector{"VMH", "VML"} : std::vector{"VCOMS"}) {
    const chips::Field& field = chips::field_of(registers.model(), name);
    const int code = registers[name] + (swings ? steps : -steps);
    if (code < field.least || code > field.most) return std::nullopt;
    registers.set(field, code);
  }
  return with_registers(panel, registers);
}

GammaTuning tune_gamma_registers(Simulator& simulator, const Progress& progress) {
  constexpr int kRounds = 3;
  const Panel given = simulator.panel();
  if (given.source.chip->inferred)
    throw Error("{}: the {}'s ladder is assumed, so there are no gamma bytes to find", given.name,
                given.source.chip->name);
  GammaTuning tuning{{given}};
  tuning.before = measure_gamma(simulator, part_of(progress, 0, 0.2));

  Panel start = with_plain_supplies(given, tuning.notes);
  if (chips::Registers registers = registers_of(start);
      registers.inverts_codes() != dark_at_rest(given.cell)) {
    const bool was_on = registers.modes().inverted;
    registers.begin(was_on ? chips::dcs::INVOFF : chips::dcs::INVON);
    start = with_registers(start, registers);
    tuning.notes.push_back(fmt::format("it now sends {}, since the glass of {} is normally {}",
                                       was_on ? "INVOFF" : "INVON", given.name,
                                       dark_at_rest(given.cell) ? "black" : "white"));
  }
  RegisterSearch search(GlassModel(start, simulator.model().get()));
  for (int round = 0; round < kRounds; ++round) {
    tuning.panel = with_registers(start, search.solve());
    simulator.set_panel(without_time_lapse(tuning.panel));
    tuning.after = measure_gamma(
        simulator, part_of(progress, 0.2 + 0.8 * round / kRounds, 0.2 + 0.8 * (round + 1) / kRounds));
    search.correct(tuning.after);
  }
  simulator.set_panel(tuning.panel);

  tuning.why_not = why_off_target(tuning.after);
  const chips::Registers found = registers_of(tuning.panel);
  if (!tuning.reached() && (found.modes().idle || found.modes().partial || chips::pixel_bits(found) == 12))
    tuning.why_not += "; the start-up sequence leaves idle mode, partial mode or 12-bit pixels on";
  for (const Violation& violation : check_panel(tuning.panel))
    tuning.notes.push_back("the sequence still fails `check`: " + describe(violation));
  tuning.notes.push_back(note_on_glass(given));
  return tuning;
}

}  // namespace panelscope
