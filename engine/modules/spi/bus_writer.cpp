#include "engine/modules/spi/bus_writer.hpp"

namespace panelscope::spi {

BusWriter::BusWriter(chips::BusType bus) : bus_(bus), clocks_(chips::clocks_a_word(bus)) {
  levels_[pin::CS] = levels_[pin::RES] = levels_[pin::WR] = 1;
}

void BusWriter::set_reset(bool low, PinSink& pins) {
  levels_[pin::RES] = low ? 0 : 1;
  pins.set_pins(time_, levels_);
}

void BusWriter::send_due(Picoseconds end, const auto& select, const auto& send) {
  // Around the edges of CS. It meets the set-up, hold and high times of all three chips.
  const Picoseconds guard = period_ > Picoseconds{} ? std::chrono::nanoseconds(100) : Picoseconds{};
  while (!queue_.empty()) {
    if (!sent_) {
      select(true);
      time_ += guard;
      sent_ = 0;
    }
    const std::int64_t left = std::ssize(queue_.front().words) + 1 - *sent_;
    const Picoseconds room = end - time_ - taken_after();
    if (room <= Picoseconds{}) return;
    const std::int64_t due =
        period_ == Picoseconds{} ? left : std::min(left, (room - Picoseconds{1}) / word_time() + 1);
    send(queue_.front(), *sent_, due);
    time_ += due * word_time();
    *sent_ += due;
    if (due < left) return;
    time_ += guard;
    select(false);
    time_ += guard;
    sent_.reset();
    queue_.pop_front();
  }
}

void BusWriter::send_pins(Picoseconds end, PinSink& pins) {
  const Pin clock = clock_pin(bus_);
  const Pin data = data_pin(bus_);
  const bool serial = is_serial(bus_);
  const auto select = [&](bool low) {
    levels_[pin::CS] = low ? 0 : 1;
    if (serial) levels_[clock] = 0;
    pins.set_pins(time_, levels_);
  };
  send_due(end, select, [&](const Transfer& transfer, std::int64_t first, std::int64_t count) {
    const Picoseconds half = period_ / 2;
    Picoseconds time = time_;
    for (std::int64_t index = first; index < first + count; ++index) {
      // On 3-wire SPI the ninth bit from the end stands for DC.
      const unsigned word = index == 0 ? transfer.command : transfer.words[index - 1] | (serial ? 0x100U : 0);
      if (bus_ != chips::BusType::spi_3wire) levels_[pin::DC] = index == 0 ? 0 : 1;
      for (int bit = clocks_ - 1; bit >= 0; --bit, time += period_) {
        levels_[data] = static_cast<std::uint16_t>(serial ? word >> bit & 1 : word);
        levels_[clock] = 0;
        pins.set_pins(time, levels_);
        levels_[clock] = 1;
        pins.set_pins(time + half, levels_);
      }
    }
  });
}

void BusWriter::send_words(Picoseconds end, BusModule& module) {
  send_due(
      end, [](bool /*low*/) {},
      [&](const Transfer& transfer, std::int64_t first, std::int64_t count) {
        const Picoseconds taken = time_ + taken_after();
        const int commands = first == 0 ? 1 : 0;
        if (first == 0) module.command(taken, transfer.command);
        module.data(taken + commands * word_time(), word_time(),
                    std::span(transfer.words).subspan(first + commands - 1, count - commands));
      });
}

}  // namespace panelscope::spi
