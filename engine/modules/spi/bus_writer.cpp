#include "engine/modules/spi/bus_writer.hpp"

namespace panelscope::spi {

BusWriter::BusWriter(chips::BusType bus)
    : bus_(bus),
      clocks_(chips::clocks_a_word(bus)),
      levels_(BusEdge::kCs | BusEdge::kRes | (is_serial(bus) ? 0 : BusEdge::kClock)) {}

void BusWriter::set_reset(bool low, const EdgeHandler& pins) {
  levels_ = low ? levels_ & ~BusEdge::kRes : levels_ | BusEdge::kRes;
  pins(std::array{BusEdge{time_, levels_}});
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

void BusWriter::send_pins(Picoseconds end, const EdgeHandler& pins) {
  const bool serial = is_serial(bus_);
  const auto select = [&](bool low) {
    levels_ = low ? levels_ & ~BusEdge::kCs : levels_ | BusEdge::kCs;
    if (serial) levels_ &= ~BusEdge::kClock;
    pins(std::array{BusEdge{time_, levels_}});
  };
  std::vector<BusEdge> batch(std::size_t{2} * 64 * clocks_);
  send_due(end, select, [&](const Transfer& transfer, std::int64_t first, std::int64_t count) {
    const Picoseconds period = period_;
    Picoseconds time = time_;
    std::size_t filled = 0;
    for (std::int64_t index = first; index < first + count; ++index) {
      // On 3-wire SPI the ninth bit from the end stands for DC.
      const unsigned word = index == 0 ? transfer.command : transfer.words[index - 1] | (serial ? 0x100U : 0);
      const std::uint64_t control =
          BusEdge::kRes | (index > 0 && bus_ != chips::BusType::spi_3wire ? BusEdge::kDc : 0);
      for (int bit = clocks_ - 1; bit >= 0; --bit, time += period) {
        const std::uint64_t levels = control | (serial ? word >> bit & 1 : word);
        batch[filled++] = {time, levels};
        batch[filled++] = {time + period / 2, levels | BusEdge::kClock};
      }
      levels_ = batch[filled - 1].bits;
      if (filled == batch.size() || index + 1 == first + count)
        pins(std::span(batch).first(std::exchange(filled, 0)));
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
