// Reads a start-up from a string, and puts the result in a form that a test can state in one line.
#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "engine/init/init_file.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {

/// As in "11; delay 120; 3A 55".
inline std::string steps_of(const InitFile& init) {
  std::string text;
  for (const chips::Step& step : init.sequence) {
    text += text.empty() ? "" : "; ";
    text += step.command ? fmt::format("{:02X}", *step.command) : fmt::format("delay {}", step.wait_ms);
    for (const int byte : step.parameters) text += fmt::format(" {:02X}", byte);
  }
  return text;
}

inline std::string steps_in_c(std::string_view source, const InitOptions& options = {}) {
  return steps_of(parse_init(source, "lcd.c", options));
}
inline std::string steps_in_python(std::string_view source, const InitOptions& options = {}) {
  return steps_of(parse_init(source, "lcd.py", options));
}

inline std::string init_error(std::string_view source, const std::string& file = "lcd.c",
                              const InitOptions& options = {}) {
  return error_of([&] { parse_init(source, file, options); });
}

/// A function that wakes the chip, does `middle` from line 3 on, and turns the display on.
inline std::string init_around(std::string_view middle) {
  return fmt::format("void lcd_init(int mode) {{\n  cmd(0x11);\n{}\n  cmd(0x29);\n}}\n", middle);
}

}  // namespace panelscope::test
