#include "chips/controllers/controller_chip.hpp"

namespace panelscope::chips {

void ControllerChip::reset() {
  registers_ = Registers(registers_.model(), registers_.size());
  writer_.begin(registers_, true);
  command(dcs::NOP);
}

void ControllerChip::command(std::uint8_t code) {
  const CommandSpec* spec = find_command(registers_.model(), code);
  command_ = code;
  parameters_ = 0;
  writes_pixels_ = spec != nullptr && spec->kind == CommandKind::pixels;
  registers_.begin(code);
  if (writes_pixels_ || code == dcs::SWRESET) writer_.begin(registers_, code != dcs::RAMWRC);
}

void ControllerChip::parameter(std::uint8_t value) {
  constexpr int kBeyondAnyRegister = 256;
  if (parameters_ < kBeyondAnyRegister) registers_.write(command_, parameters_++, value);
}

void ControllerChip::run(const Sequence& sequence) {
  for (const Step& step : sequence) {
    if (!step.command) continue;
    command(*step.command);
    for (const std::uint8_t value : step.parameters) data(value, false);
  }
}

}  // namespace panelscope::chips
