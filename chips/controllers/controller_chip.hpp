// A single-chip controller, from the words on its bus to the levels and gates of each line:
//
//   bus -> registers -> frame memory -> scan -> sources (gamma ladder) and gates (power)
//
// Not emulated: reads, the backlight's pins, factory memory, the ILI9341's and the ST7735S's colour expansion
// table, the ILI9341's digital gamma, and the lock on the second command table, whose pin counts as high.
#pragma once

#include "chips/controllers/scan.hpp"

namespace panelscope::chips {

class ControllerChip {
 public:
  /// As at power-up: asleep, with a memory that is random by `seed`.
  ControllerChip(ControllerModel model, MemorySize size, std::uint32_t seed)
      : registers_(model, size), memory_(size, seed), writer_(registers_), scan_(registers_, memory_) {}
  ControllerChip(const ControllerChip&) = delete;
  ControllerChip& operator=(const ControllerChip&) = delete;

  // These take no time; run the scan to theirs first.

  /// By the RES pin. The memory survives.
  void reset();
  /// It ends the one before.
  void command(std::uint8_t code);
  /// A parameter or pixel data. `wide` is for the 16-bit bus, whose upper byte only pixels use.
  void data(std::uint16_t word, bool wide) {
    if (writes_pixels_) return writer_.take(word, wide, memory_);
    parameter(static_cast<std::uint8_t>(word));
  }
  void run(const Sequence& sequence);

  [[nodiscard]] const Registers& registers() const { return registers_; }
  [[nodiscard]] FrameMemory& memory() { return memory_; }
  [[nodiscard]] const FrameMemory& memory() const { return memory_; }
  [[nodiscard]] Scan& scan() { return scan_; }
  [[nodiscard]] const Scan& scan() const { return scan_; }
  /// Those that the command under way has brought.
  [[nodiscard]] std::int64_t pixels() const { return writes_pixels_ ? writer_.pixels() : 0; }

 private:
  void parameter(std::uint8_t value);

  Registers registers_;
  FrameMemory memory_;
  PixelWriter writer_;
  Scan scan_;
  std::uint8_t command_ = dcs::NOP;
  int parameters_ = 0;
  bool writes_pixels_ = false;
};

}  // namespace panelscope::chips
