// Joins a trace to a module with a controller.
#pragma once

#include "engine/modules/bus_module.hpp"
#include "engine/replay/trace_sink.hpp"

namespace panelscope {

class BusSink final : public TraceSink {
 public:
  BusSink(const Panel& panel, const BusHookup& hookup)
      : module_(bus_kind_of(panel)->make_bus_module(panel, hookup)) {}

  void set_pins(Picoseconds time, const PinLevels& levels) override { module_->set_pins(time, levels); }
  void pause(Picoseconds time) override { module_->pause(time); }
  void set_unknown(PinSet pins) override { module_->set_unknown(pins); }

  [[nodiscard]] BusModule& module() const { return *module_; }

 private:
  std::unique_ptr<BusModule> module_;
};

}  // namespace panelscope
