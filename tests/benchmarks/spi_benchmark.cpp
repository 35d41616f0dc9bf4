// spi_benchmark: sends a second of pictures over SPI at 40 MHz, edge by edge, and sets the time that this
// takes against the time that it stands for. The status is 1 if the Emulator is slower than real time.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <panelscope/emulator.hpp>
#include <tuple>

#include "engine/base/stopwatch.hpp"

namespace panelscope {
namespace {

using namespace std::chrono_literals;

/// Simulated time over the time taken. It includes the rules, the scan and the light of every frame.
double spi_speed(const std::string& panel) {
  Emulator lcd(panel);
  const Emulator::Pin sck = lcd.connect("SCK");
  const Emulator::Pin mosi = lcd.connect("MOSI");
  const Emulator::Pin dc = lcd.connect("DC");
  lcd.command(0x11);
  lcd.wait(120ms);
  lcd.command(0x3A, {0x55});
  lcd.command(0x29);
  lcd.command(0x2C);
  lcd.set(dc, 1);

  const Stopwatch taken;
  const Emulator::Time start = lcd.now();
  std::uint32_t noise = 1;
  for (Emulator::Time time = start; time < start + 1s;) {
    noise = noise * 1664525 + 1013904223;
    lcd.set(mosi, noise >> 31);
    for (const int level : {0, 1}) {
      lcd.set(sck, level);
      lcd.push_pins(time += Emulator::Time{12'500});
    }
  }
  std::ignore = lcd.frame();
  return 1000 / taken.ms();
}

}  // namespace
}  // namespace panelscope

int main() try {
  double slowest = HUGE_VAL;
  for (const char* panel : {"st7789-240x320", "ili9341-240x320"}) {
    std::array<double, 5> speeds{};
    std::ranges::generate(speeds, [&] { return panelscope::spi_speed(panel); });
    std::ranges::sort(speeds);
    fmt::print("{}: {:.2f} times real time ({:.2f} to {:.2f})\n", panel, speeds[2], speeds.front(),
               speeds.back());
    slowest = std::min(slowest, speeds[2]);
  }
  return slowest > 1 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
