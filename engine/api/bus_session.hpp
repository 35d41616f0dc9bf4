// A module with a controller behind the public Emulator: one clock for its pins and its commands.
#pragma once

#include "engine/emulator/simulator.hpp"
#include "engine/modules/bus_module.hpp"

namespace panelscope {

class BusSession {
 public:
  /// The simulator gets its frames. It and `levels`, the caller's pins, must outlive this.
  BusSession(Simulator& simulator, PinSet connected, const PinLevels& levels);
  BusSession(const BusSession&) = delete;
  BusSession& operator=(const BusSession&) = delete;

  /// Whether it completed a frame. `levels` are the constructor's, which are quicker to reach this way.
  bool push_pins(Picoseconds time, const PinLevels& levels) {
    if (time <= now_ || time >= frame_end_ || edges_end_ == std::to_address(edges_.end())) [[unlikely]]
      return push_pins_and_scan(time);
    now_ = time;
    *edges_end_++ = BusEdge::of(time, levels);
    return false;
  }
  void command(std::uint8_t code);
  void write(std::span<const std::uint16_t> words);
  void write_pixels(std::span<const std::uint16_t> pixels);
  void wait(Picoseconds duration);
  /// Whether it completed a frame.
  bool finish();

  [[nodiscard]] Picoseconds now() const { return now_; }
  [[nodiscard]] bool tearing_signal();
  [[nodiscard]] check::Report report();

 private:
  [[gnu::noinline]] bool push_pins_and_scan(Picoseconds time);
  void pass_on_edges();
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
  /// Those that the module has yet to take, since it is quicker with many at once.
  std::array<BusEdge, 1024> edges_{};
  BusEdge* edges_end_ = edges_.data();
  bool started_ = false;
  bool finished_ = false;
};

}  // namespace panelscope
