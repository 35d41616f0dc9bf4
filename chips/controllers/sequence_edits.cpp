#include "chips/controllers/sequence_edits.hpp"

#include <algorithm>

namespace panelscope::chips {
namespace {

/// Where the steps begin whose work no later step undoes for this command.
std::ptrdiff_t lasting_from(const Sequence& sequence, std::uint8_t command) {
  if (command == dcs::MADCTL || command == dcs::COLMOD) return 0;
  const bool gamma = command == dcs::PGAMMA || command == dcs::NGAMMA;
  const auto undoes = [&](const Step& step) {
    return step.command == dcs::SWRESET || (gamma && step.command == dcs::GAMSET);
  };
  return std::find_if(sequence.rbegin(), sequence.rend(), undoes).base() - sequence.begin();
}

/// In place of the last lasting step that is this command or its `twin`.
void put_step(Sequence& sequence, const Step& wanted, std::uint8_t twin) {
  const auto from = sequence.begin() + lasting_from(sequence, *wanted.command);
  const auto is_it = [&](const Step& step) { return step.command == wanted.command || step.command == twin; };
  const auto last = std::find_if(sequence.rbegin(), std::make_reverse_iterator(from), is_it);
  if (last.base() != from) {
    *last = wanted;
    return;
  }
  const auto shows = [](const Step& step) { return step.command == dcs::DISPON; };
  sequence.insert(std::find_if(from, sequence.end(), shows), wanted);
}

}  // namespace

Registers registers_after(ControllerModel model, const Sequence& sequence) {
  Registers registers(model);
  registers.run(sequence);
  return registers;
}

bool leaves_set(const Sequence& sequence, std::uint8_t command) {
  return std::any_of(sequence.begin() + lasting_from(sequence, command), sequence.end(),
                     [&](const Step& step) { return step.command == command; });
}

void change_registers(Sequence& sequence, const Registers& before, const Registers& wanted) {
  for (const CommandSpec& spec : commands_of(wanted.model())) {
    const std::span<const std::uint8_t> parameters = wanted.parameters(spec.code);
    if (!std::ranges::equal(parameters, before.parameters(spec.code)))
      put_step(sequence, {spec.code, Bytes(parameters.begin(), parameters.end())}, spec.code);
  }
  if (const bool inverted = wanted.modes().inverted; inverted != before.modes().inverted)
    put_step(sequence, {inverted ? dcs::INVON : dcs::INVOFF}, inverted ? dcs::INVOFF : dcs::INVON);
}

}  // namespace panelscope::chips
