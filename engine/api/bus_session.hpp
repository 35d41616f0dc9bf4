// A module with a controller behind the public Emulator: one clock for its pins and its commands.
#pragma once

#include "engine/emulator/simulator.hpp"

namespace panelscope {

class BusSession {
 public:
  /// The simulator gets its frames. It and `levels`, the caller's pins, must outlive this.
  BusSession(Simulator& simulator, PinSet connected, const PinLevels& levels);
  BusSession(const BusSession&) = delete;
  BusSession& operator=(const BusSession&) = delete;

  /// Whether it completed a frame.
  bool push_pins(Picoseconds time) {
    if (time <= now_ || time >= frame_end_) [[unlikely]]
      return push_pins_and_scan(time);
    module_->set_pins(now_ = time, levels_);
    return false;
  }
  void command(std::uint8_t code);
  void write(std::span<const std::uint16_t> words);
  void write_pixels(std::span<const std::uint16_t> pixels);
  void wait(Picoseconds duration);
  /// Whether it completed a frame.
  bool finish();

  [[nodiscard]] Picoseconds now() const { return now_; }
  [[nodiscard]] bool tearing_signal() const;
  [[nodiscard]] check::Report report() const { return module_->report(); }

 private:
  bool push_pins_and_scan(Picoseconds time);
  /// Applies the pins, and gives the time at which the next word is taken.
  Picoseconds next_word_time();
  void run_to(Picoseconds time);

  Simulator& simulator_;
  const PinLevels& levels_;
  chips::BusType bus_;
  std::unique_ptr<BusModule> module_;
  Picoseconds word_time_;
  Picoseconds now_{};
  /// Until then pins need no look at the scan. Before the first call, and after `finish`, they always do.
  Picoseconds frame_end_ = Picoseconds::min();
  bool started_ = false;
  bool finished_ = false;
};

}  // namespace panelscope
