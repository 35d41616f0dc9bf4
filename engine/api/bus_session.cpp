#include "engine/api/bus_session.hpp"

#include "engine/base/error.hpp"

namespace panelscope {
namespace {

chips::BusType connected_bus(const Panel& panel, PinSet connected) {
  using enum chips::BusType;
  const bool serial = connected.has(pin::SCK) || connected.has(pin::MOSI);
  const bool parallel = connected.has(pin::WR) || connected.has(pin::DB);
  if (!serial && !parallel) return panel.host.bus;
  if (serial && !parallel && connected.has(pin::SCK) && connected.has(pin::MOSI))
    return connected.has(pin::DC) ? spi : spi_3wire;
  if (!serial && connected.has(pin::WR) && connected.has(pin::DB) && connected.has(pin::DC))
    return panel.host.bus == parallel_16 ? parallel_16 : parallel_8;
  throw Error("{}: connect SCK and MOSI for SPI, or WR, D and DC for the 8080 bus", panel.name);
}

}  // namespace

BusSession::BusSession(Simulator& simulator, PinSet connected, const PinLevels& levels)
    : simulator_(simulator),
      levels_(levels),
      bus_(connected_bus(simulator.panel(), connected)),
      module_(bus_kind_of(simulator.panel())->make_bus_module(simulator.panel(), {bus_, connected, true})),
      word_time_(host_clock_period(simulator.panel(), bus_) * chips::clocks_a_word(bus_)) {
  module_->hand_frames_to(
      [&simulator](const DriveFrame& frame, Picoseconds /*start*/) { simulator.step(frame); });
}

void BusSession::run_to(Picoseconds time) {
  module_->run_to(now_ = time);
  if (!finished_) frame_end_ = module_->chip().scan().frame_end();
}

void BusSession::pass_on_edges() {
  module_->set_edges({edges_.data(), std::exchange(edges_end_, edges_.data())});
}

bool BusSession::push_pins_and_scan(Picoseconds time) {
  if (finished_) throw Error("push_pins: finish_pins has ended the waveform");
  if (std::exchange(started_, true) && time <= now_)
    throw Error("push_pins: {} ps is not later than the last time, {} ps", time.count(), now_.count());
  const std::int64_t frames = simulator_.frames();
  pass_on_edges();
  module_->set_pins(time, levels_);
  run_to(time);
  return simulator_.frames() > frames;
}

Picoseconds BusSession::next_word_time() {
  if (finished_) throw Error("finish_pins has ended the waveform, so nothing more can be sent");
  started_ = true;
  pass_on_edges();
  module_->set_pins(now_, levels_);
  return now_ + word_time_;
}

void BusSession::command(std::uint8_t code) {
  const Picoseconds time = next_word_time();
  module_->command(time, code);
  run_to(time);
}

void BusSession::write(std::span<const std::uint16_t> words) {
  module_->data(next_word_time(), word_time_, words);
  run_to(now_ + word_time_ * std::ssize(words));
}

void BusSession::write_pixels(std::span<const std::uint16_t> pixels) {
  if (bus_ == chips::BusType::parallel_16) return write(pixels);
  std::vector<std::uint16_t> bytes;
  bytes.reserve(2 * pixels.size());
  for (const std::uint16_t pixel : pixels) {
    bytes.push_back(pixel >> 8);
    bytes.push_back(pixel & 0xFF);
  }
  write(bytes);
}

void BusSession::wait(Picoseconds duration) {
  constexpr std::chrono::hours kLongest(1);
  if (duration < Picoseconds{} || duration > kLongest)
    throw Error("wait: it takes 0 to 3600 s, not {:g}", to_seconds(duration));
  if (!finished_) next_word_time();
  run_to(now_ + duration);
}

bool BusSession::finish() {
  if (std::exchange(finished_, true)) return false;
  frame_end_ = Picoseconds::min();
  pass_on_edges();
  module_->finish(now_);
  const chips::Scan& scan = module_->chip().scan();
  if (scan.frame_start() < now_) run_to(scan.frame_end());
  run_to(scan.frame_end());
  return true;
}

bool BusSession::tearing_signal() {
  pass_on_edges();
  return module_->chip().scan().tearing_signal(now_);
}

check::Report BusSession::report() {
  pass_on_edges();
  return module_->report();
}

}  // namespace panelscope
