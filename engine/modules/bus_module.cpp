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

std::vector<ac::Reading> bus_readings(const Panel& panel, chips::BusType bus) {
  using ac::change, ac::fall, ac::rise, ac::Tie, pin::CS, pin::DC;
  const Pin clock = clock_pin(bus);
  const Pin data = data_pin(bus);
  const chips::BusLimits& ns = controller_of(panel).limits_on(bus);
  std::vector<ac::Reading> readings;
  const auto* symbol = kBusTimingRules[is_serial(bus) ? 0 : 1].begin();
  const auto add = [&](double least_ns, Pin pin, Event from, Event to, std::string_view what,
                       Tie tie = Tie::next) {
    if (least_ns > 0) readings.push_back({{*symbol, true, least_ns}, pin, from, to, what, tie});
    ++symbol;
  };
  add(ns.cycle, clock, rise(clock), rise(clock), "the clock's cycle");
  add(ns.high, clock, rise(clock), fall(clock), "the high time");
  add(ns.low, clock, fall(clock), rise(clock), "the low time");
  add(ns.data_setup, data, change(data), rise(clock), "the set-up time");
  add(ns.data_hold, data, rise(clock), change(data), "the hold time", Tie::zero);
  add(ns.dc_setup, DC, change(DC), rise(clock), "the set-up time before a word's last clock");
  add(ns.dc_hold, DC, rise(clock), change(DC), "the hold time after a word's last clock", Tie::zero);
  add(ns.cs_setup, CS, fall(CS), rise(clock), "the set-up time", Tie::zero);
  add(ns.cs_hold, CS, rise(clock), rise(CS), "the hold time", Tie::zero);
  add(ns.cs_high, CS, rise(CS), fall(CS), "the high time");
  return readings;
}

}  // namespace panelscope
