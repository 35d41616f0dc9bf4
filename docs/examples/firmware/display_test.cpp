// Runs display.c against an emulated module, and checks what that shows:  display_test PICTURE.png
// The status is 1 if a pixel is wrong or the driver breaks a rule.
#include <iostream>
#include <panelscope/emulator.hpp>

extern "C" {
#include "display.h"
}

namespace {

using panelscope::Emulator;

struct Board {
  Emulator lcd{"st7789-135x240"};
  Emulator::Pin reset = lcd.connect("RES");
  Emulator::Pin te = lcd.connect("TE");
};

/// While `main` runs. The driver's calls have no other way to it.
Board* board = nullptr;

/// Counts the pixels that are not those of a red square on blue. Latched codes are exact, unlike light.
int wrong_pixels(const Emulator::Image<std::uint8_t>& frame) {
  int wrong = 0;
  for (int y = 0; y < DISPLAY_HEIGHT; ++y) {
    for (int x = 0; x < DISPLAY_WIDTH; ++x) {
      const bool red = x >= 10 && x < 60 && y >= 20 && y < 70;
      const std::uint8_t* rgb = &frame.rgb[3 * (y * frame.width + x)];
      if ((rgb[0] > 250) != red || rgb[1] != 0 || (rgb[2] > 250) == red) ++wrong;
    }
  }
  return wrong;
}

}  // namespace

void board_command(uint8_t code) { board->lcd.command(code); }
void board_data(const uint8_t* bytes, size_t count) { board->lcd.write_data(bytes, count); }
void board_set_reset(int level) { board->lcd.set(board->reset, level); }
int board_read_te() { return static_cast<int>(board->lcd.get(board->te)); }
void board_delay_us(uint32_t microseconds) { board->lcd.wait(std::chrono::microseconds(microseconds)); }

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: display_test PICTURE.png\n";
    return 2;
  }
  Board own;
  board = &own;
  display_start();
  display_fill(0, 0, DISPLAY_WIDTH, DISPLAY_HEIGHT, 0x001F);
  display_fill(10, 20, 50, 50, 0xF800);
  // Time for the scan, and for the crystal to turn.
  own.lcd.wait(std::chrono::milliseconds(200));
  own.lcd.save_frame(argv[1]);

  const int wrong = wrong_pixels(own.lcd.frame(Emulator::View::latched));
  const std::vector<Emulator::Violation> violations = own.lcd.violations();
  for (const Emulator::Violation& violation : violations) std::cout << violation.message << '\n';
  std::cout << "wrong pixels: " << wrong << ", violations: " << violations.size() << '\n';
  return wrong == 0 && violations.empty() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
