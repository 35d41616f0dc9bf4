// The built-in host: a plain display driver, which starts the chip and then sends whole pictures.

#include "chips/controllers/sequence_edits.hpp"
#include "engine/modules/spi/bus_writer.hpp"
#include "engine/modules/spi/glass_drive.hpp"
#include "engine/modules/spi/kind.hpp"

namespace panelscope::spi {
namespace {

/// Packs pixels into the words of a bus, in the format that the registers ask for.
class PixelPacker {
 public:
  PixelPacker(const chips::Registers& registers, bool wide)
      : bits_(chips::pixel_bits(registers)), low_byte_first_(registers.flag("ENDIAN")), wide_(wide) {}

  void add(const std::uint8_t* rgb) {
    const unsigned red = rgb[0], green = rgb[1], blue = rgb[2];
    if (bits_ == 18) return shift_in(red << 16 | green << 8 | blue, 24);
    if (bits_ == 12) return shift_in(red >> 4 << 8 | green >> 4 << 4 | blue >> 4, wide_ ? 16 : 12);
    const unsigned word = red >> 3 << 11 | green >> 2 << 5 | blue >> 3;
    shift_in(low_byte_first_ && !wide_ ? (word & 0xFF) << 8 | word >> 8 : word, 16);
  }
  /// A last word is filled with zeros.
  std::vector<std::uint16_t> take() {
    if (held_bits_ > 0) shift_in(0, word_bits() - held_bits_);
    return std::move(words_);
  }

 private:
  [[nodiscard]] int word_bits() const { return wide_ ? 16 : 8; }
  void shift_in(unsigned value, int bits) {
    held_ = held_ << bits | value;
    for (held_bits_ += bits; held_bits_ >= word_bits();) {
      held_bits_ -= word_bits();
      words_.push_back(static_cast<std::uint16_t>(held_ >> held_bits_ & (wide_ ? 0xFFFF : 0xFF)));
    }
  }

  int bits_;
  bool low_byte_first_;
  bool wide_;
  std::vector<std::uint16_t> words_;
  std::uint64_t held_ = 0;
  int held_bits_ = 0;
};

class PictureHost final : public BusHost {
 public:
  PictureHost(const Kind& kind, Panel panel, bool traced)
      : panel_(std::move(panel)),
        start_up_(kind.start_up(panel_)),
        registers_(registers_of(panel_)),
        module_(kind.make_bus_module(panel_, {panel_.host.bus, traced ? PinSet{pin::RES} : PinSet{}})),
        writer_(panel_.host.bus) {
    if (traced) return;
    module_->chip().run(start_up_);
    module_->hand_frames_to([this](const DriveFrame& frame, Picoseconds /*start*/) { frame_ = &frame; });
    writer_.set_reset(false, to_module());
  }

  const DriveFrame& drive(const Picture& picture, std::int64_t frame, DrivePath path) override {
    chips::Scan& scan = module_->chip().scan();
    const Picoseconds start = scan.frame_start();
    const Picoseconds end = scan.frame_end();
    const auto send = [&] {
      path == DrivePath::pin ? writer_.send_pins(end, to_module()) : writer_.send_words(end, *module_);
    };
    scan.restart(start, frame);
    writer_.wait_until(start);
    // The first picture is there at once even on a slow bus, so that a change of settings shows no noise.
    const bool timed = panel_.host.clock_mhz > 0 && frame_ != nullptr;
    writer_.set_period(timed ? host_clock_period(panel_, panel_.host.bus) : Picoseconds{});
    send();
    if (writer_.idle() && writer_.time() < end && (!timed || wait_for_tear())) {
      add_picture(picture);
      send();
    }
    module_->run_to(end);
    return *frame_;
  }

  Picoseconds send_pins(const Picture& picture, PinSink& sink) override {
    // The module gets them too, since the host may wait for its TE.
    const BusWriter::EdgeHandler pins = [&](std::span<const BusEdge> edges) {
      PinLevels levels;
      for (const BusEdge& edge : edges) {
        edge.put_into(levels, panel_.host.bus);
        sink.set_pins(edge.time, levels);
      }
      module_->set_edges(edges);
    };
    writer_.set_period(host_clock_period(panel_, panel_.host.bus));
    if (writer_.time() == Picoseconds{}) power_up(pins);
    while (!wait_for_tear()) writer_.wait_until(module_->chip().scan().frame_end());
    const Picoseconds start = writer_.time();
    add_picture(picture);
    writer_.send_pins(Picoseconds::max(), pins);
    // One picture a frame at most. Waiting for TE sees to that by itself.
    if (!panel_.host.wait_for_te) writer_.wait_until(start + chips::scan_timing(registers_).frame());
    return writer_.time();
  }

 private:
  BusWriter::EdgeHandler to_module() {
    return [this](std::span<const BusEdge> edges) { module_->set_edges(edges); };
  }

  void power_up(const BusWriter::EdgeHandler& pins) {
    for (const bool low : {false, true, false}) {
      writer_.set_reset(low, pins);
      writer_.wait_until(writer_.time() + 2 * chips::kResetPulse);
    }
    writer_.wait_until(writer_.time() + chips::kLongWait);
    for (const chips::Step& step : start_up_) {
      if (step.command) writer_.add(*step.command, {step.parameters.begin(), step.parameters.end()});
      writer_.send_pins(Picoseconds::max(), pins);
      writer_.wait_until(writer_.time() + from_seconds(step.wait_ms / 1000));
    }
  }

  /// False if the host would have to wait beyond the frame under way.
  bool wait_for_tear() {
    if (!panel_.host.wait_for_te) return true;
    module_->run_to(writer_.time());
    const std::optional<Picoseconds> rise = module_->chip().scan().next_tear(writer_.time());
    if (rise) writer_.wait_until(*rise);
    return rise.has_value();
  }

  /// It is turned to stand upright on the glass. A mirror is a fault of the set-up, and stays.
  void add_picture(const Picture& picture) {
    const HostView view(panel_, registers_);
    const PixelBox box = view.whole_glass();
    const bool mirrored = view.mirrored();
    PixelPacker packer(registers_, panel_.host.bus == chips::BusType::parallel_16);
    for (int row = box.top; row <= box.bottom; ++row) {
      auto at = view.on_glass(box.left, row);
      const auto next = view.on_glass(box.left + 1, row);
      const chips::Addressing::Place step{next.x - at.x, next.y - at.y};
      for (int column = box.left; column <= box.right; ++column, at.x += step.x, at.y += step.y)
        packer.add(&picture.rgb[3 * (at.y * picture.width + (mirrored ? picture.width - 1 - at.x : at.x))]);
    }
    const auto range = [&](int first, int last) {
      if (!panel_.host.offsets || first < 0) last -= std::exchange(first, 0);
      const auto byte = [](int value) { return static_cast<std::uint16_t>(value & 0xFF); };
      return std::vector{byte(first >> 8), byte(first), byte(last >> 8), byte(last)};
    };
    writer_.add(chips::dcs::CASET, range(box.left, box.right));
    writer_.add(chips::dcs::RASET, range(box.top, box.bottom));
    writer_.add(chips::dcs::RAMWR, packer.take());
  }

  Panel panel_;
  chips::Sequence start_up_;
  chips::Registers registers_;
  std::unique_ptr<BusModule> module_;
  BusWriter writer_;
  const DriveFrame* frame_ = nullptr;
};

}  // namespace

chips::Sequence Kind::start_up(const Panel& panel) const {
  namespace dcs = chips::dcs;
  const chips::ControllerModel model = controller_of(panel).model;
  chips::Sequence sequence = panel.controller.init;
  chips::Registers registers = chips::registers_after(model, sequence);
  const chips::Modes modes = registers.modes();
  const chips::Step pumps{std::nullopt, {}, 1000 * to_seconds(chips::kLongWait)};
  if (!modes.awake) sequence.insert(sequence.end(), {pumps, {dcs::SLPOUT}, pumps});
  if (!chips::leaves_set(sequence, dcs::MADCTL)) {
    const Panel::ControllerSetup& glass = panel.controller;
    for (const auto& [name, upright] : {std::pair{"MX", glass.mirror_x != registers.flag("SS")},
                                        {"MY", glass.mirror_y != registers.flag("GS")},
                                        {"BGR", glass.swap_colors},
                                        {"MV", false}})
      registers.set(chips::field_of(model, name), registers.flag(name) != upright ? 1 : 0);
    if (const std::uint8_t value = registers.parameters(dcs::MADCTL)[0]; value != 0)
      sequence.push_back({dcs::MADCTL, {value}});
  }
  if (panel.host.wait_for_te && !modes.tearing_signal) sequence.push_back({dcs::TEON, {0}});
  if (!modes.display_on) sequence.push_back({dcs::DISPON});
  return sequence;
}

std::unique_ptr<BusHost> Kind::make_host(const Panel& panel, bool traced) const {
  return std::make_unique<PictureHost>(*this, panel, traced);
}

}  // namespace panelscope::spi
