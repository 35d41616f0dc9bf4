// Prints a code that went through a panel, and the message for a panel that does not exist.
#include <cstdio>
#include <panelscope/emulator.hpp>
#include <stdexcept>

int main() {
  panelscope::Emulator emulator("xga-8bit", {"glass.columns=16", "glass.rows=16"});
  emulator.push_picture({16, 16, std::vector<std::uint8_t>(16 * 16 * 3, 77)});
  std::printf("%d\n", emulator.frame(panelscope::Emulator::View::latched).rgb[100]);
  try {
    const panelscope::Emulator missing("xga");
  } catch (const std::runtime_error& error) {
    std::puts(error.what());
  }
}
