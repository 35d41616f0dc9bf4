#include "engine/modules/bus_module.hpp"

#include "chips/controllers/sequence_edits.hpp"

namespace panelscope {

chips::Registers registers_of(const Panel& panel) {
  chips::Registers registers(controller_of(panel).model, memory_of(panel));
  registers.run(bus_kind_of(panel)->start_up(panel));
  return registers;
}

Panel with_registers(Panel panel, const chips::Registers& registers) {
  chips::change_registers(panel.controller.init, registers_of(panel), registers);
  kind_of(panel).derive(panel);
  return panel;
}

Picoseconds host_clock_period(const Panel& panel, chips::BusType bus) {
  if (panel.host.clock_mhz > 0) return from_seconds(1e-6 / panel.host.clock_mhz);
  return std::chrono::nanoseconds(controller_of(panel).limits_on(bus).cycle);
}

}  // namespace panelscope
