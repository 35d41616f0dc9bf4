#include "engine/modules/module_kind.hpp"

#include <fmt/format.h>

namespace panelscope {
namespace {

SettingTable stored_settings(Panel& panel) {
  const ModuleKind& kind = kind_of(panel);
  SettingTable table(panel, kind.traits.row_drivers, kind.inversions(panel));
  kind.add_settings(table, panel);
  return table;
}

}  // namespace

std::string_view ModuleKind::why_no_filter(ColorFilter filter) const {
  return filter == ColorFilter::delta
             ? "a delta filter needs an analog source driver, which can rotate its inputs"
             : "";
}

std::vector<std::string> DriverKind::notes_on_open_pins(const Panel& panel, PinSet open) const {
  const Pin polarity = protocol(panel).polarity;
  if (!open.has(polarity)) return {};
  return {fmt::format("there is no {}, so the module supplies it, with {} inversion", pin_name(polarity),
                      kInversionNames[panel.timing.inversion])};
}

OutputStage ModuleKind::output_stage(const Panel& panel) const {
  OutputStage stage{std::vector<OutputStage::Output>(panel.dots()), {}};
  if (panel.faults.dead_source_output > 0)
    stage.outputs[panel.faults.dead_source_output - 1].connected = false;
  return stage;
}

std::vector<Setting> settings_of(Panel& panel) { return stored_settings(panel).take(); }

std::vector<Setting> editable_settings_of(Panel& panel) {
  SettingTable table = stored_settings(panel);
  table.go_to_end();
  kind_of(panel).add_derived_settings(table, panel);
  return table.take();
}

int pin_bits(const Panel& panel, Pin pin) {
  if (pin < Pin::GRAY) return kind_of(panel).pin_bits(panel, pin);
  return pin == Pin::GRAY || (pin >= Pin::R && pin <= Pin::B) ? 8 : 1;
}

}  // namespace panelscope
