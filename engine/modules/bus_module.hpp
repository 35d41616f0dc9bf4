// A module with a single-chip controller. It takes commands over a bus and scans its glass on its own
// oscillator, so its frames follow from the time alone.
#pragma once

#include <functional>

#include "chips/controllers/controller_chip.hpp"
#include "engine/modules/module_kind.hpp"
#include "engine/modules/report.hpp"

namespace panelscope {

/// chips/controllers/bus.hpp says what each does. TE is an output.
namespace pin {
constexpr Pin SCK{32};
constexpr Pin MOSI{33};
constexpr Pin DC{34};
constexpr Pin CS{35};
constexpr Pin RES{36};
constexpr Pin WR{37};
/// Its name is D.
constexpr Pin DB{38};
constexpr Pin TE{39};
}  // namespace pin

constexpr Pin clock_pin(chips::BusType bus) { return is_serial(bus) ? pin::SCK : pin::WR; }
constexpr Pin data_pin(chips::BusType bus) { return is_serial(bus) ? pin::MOSI : pin::DB; }

/// How a module is driven, and what is known of the recording.
struct BusHookup {
  chips::BusType bus = chips::BusType::spi;
  /// Without them CS is low and RES high. With TE, the scan falls in step with that pin.
  PinSet connected = {};
  /// Whether its rules are kept count of, which costs time.
  bool judged = false;
  /// Whether it comes from a logic analyzer, and how finely that places an edge, if that is known.
  bool sampled = false;
  Picoseconds sample_period{};
  bool time_assumed = false;
  /// Of a chip that was running before: what it was sent then. Its memory starts black.
  std::optional<chips::Sequence> earlier = std::nullopt;
  /// The bits of a word that had come before the recording began.
  int bits_before = 0;
};

/// A command once it has ended, or a pulse on RES.
struct BusCommand {
  /// Of the clock edge that completed its first word, or of the rise of RES.
  Picoseconds time{};
  /// Nothing for RES.
  std::optional<std::uint8_t> code;
  /// The first few hundred. Empty for pixels.
  chips::Bytes parameters = {};
  std::int64_t words = 0;
  std::int64_t pixels = 0;
};

/// The inputs of a module at one instant, packed so that a run of them is quick to compare.
struct BusEdge {
  static constexpr std::uint64_t kClock = 1 << 16, kDc = 1 << 17, kCs = 1 << 18, kRes = 1 << 19;

  /// Of the two buses only one may be in use, so that the pins of the other are low.
  static BusEdge of(Picoseconds time, const PinLevels& levels) {
    return {time, levels[pin::MOSI] + levels[pin::DB] + kClock * (levels[pin::SCK] + levels[pin::WR]) +
                      kDc * levels[pin::DC] + kCs * levels[pin::CS] + kRes * levels[pin::RES]};
  }

  void put_into(PinLevels& levels, chips::BusType bus) const {
    levels[data_pin(bus)] = static_cast<std::uint16_t>(bits);
    for (const auto& [pin, bit] :
         {std::pair{clock_pin(bus), kClock}, {pin::DC, kDc}, {pin::CS, kCs}, {pin::RES, kRes}})
      levels[pin] = (bits & bit) != 0 ? 1 : 0;
  }

  Picoseconds time;
  /// The data is in the low 16.
  std::uint64_t bits;
};

/// Its time starts with its first call, and never goes back.
class BusModule : public PinSink {
 public:
  /// The frame holds until the next is made.
  using FrameHandler = std::function<void(const DriveFrame&, Picoseconds start)>;
  using CommandHandler = std::function<void(const BusCommand&)>;

  /// As `chips::Scan::hand_frames_to`.
  virtual void hand_frames_to(FrameHandler handler, std::int64_t wanted = chips::Scan::kEveryFrame) = 0;
  /// It is called while the registers are still as that command left them.
  virtual void hand_commands_to(CommandHandler handler) = 0;

  /// As `set_pins` for each, but several times as fast where SPI is clocked evenly.
  virtual void set_edges(std::span<const BusEdge> edges) = 0;
  /// The pins that are X or Z from the next `set_pins` on.
  virtual void set_unknown(PinSet pins) = 0;
  /// Nothing is recorded from here to the next `set_pins`, whose levels are not edges.
  virtual void pause(Picoseconds time) = 0;

  // The quick path: whole words, in place of their edges.
  virtual void command(Picoseconds time, std::uint8_t code) = 0;
  virtual void data(Picoseconds first, Picoseconds step, std::span<const std::uint16_t> words) = 0;

  /// Lets it scan. Words and RES do so too, but other pin changes do not.
  virtual void run_to(Picoseconds time) = 0;
  /// The bus falls silent for good, which ends the last command.
  virtual void finish(Picoseconds time) = 0;

  [[nodiscard]] virtual chips::ControllerChip& chip() = 0;
  /// What a user should know of its state, such as that it is asleep.
  [[nodiscard]] virtual std::vector<std::string> notes() const = 0;
  /// It must have been `judged`.
  [[nodiscard]] virtual check::Report report() const = 0;
};

/// The built-in host, joined to its module: it sends `controller.init`, and then pictures.
class BusHost {
 public:
  virtual ~BusHost() = default;

  /// As `PictureDrive::drive`.
  virtual const DriveFrame& drive(const Picture& picture, std::int64_t frame, DrivePath path) = 0;
  /// For a trace, in place of `drive`: sends a whole picture at the bus's own speed, the first after a reset
  /// and the start-up sequence. Gives the time at which the next may start.
  virtual Picoseconds send_pins(const Picture& picture, PinSink& sink) = 0;
};

/// A rectangle of pixels, with both ends inside it.
struct PixelBox {
  int left, top, right, bottom;

  bool operator==(const PixelBox&) const = default;
};

/// The family of such modules.
class BusKind : public ModuleKind {
 public:
  using ModuleKind::ModuleKind;

  [[nodiscard]] virtual std::unique_ptr<BusModule> make_bus_module(const Panel& panel,
                                                                   const BusHookup& hookup) const = 0;
  /// With `traced` it is for `send_pins`.
  [[nodiscard]] virtual std::unique_ptr<BusHost> make_host(const Panel& panel, bool traced) const = 0;
  /// `controller.init`, and then what a driver would add before its first picture if that lacks it.
  [[nodiscard]] virtual chips::Sequence start_up(const Panel& panel) const = 0;
  /// What `check_panel` cannot tell of the registers.
  [[nodiscard]] virtual std::vector<check::Unjudged> not_judged(const Panel& panel) const = 0;
  /// Where the window of these registers lies on the glass. It may reach beyond it.
  [[nodiscard]] virtual PixelBox window_on_glass(const Panel& panel,
                                                 const chips::Registers& registers) const = 0;
};

/// Null for a panel of driver chips.
inline const BusKind* bus_kind_of(const Panel& panel) {
  return dynamic_cast<const BusKind*>(&kind_of(panel));
}
inline bool has_controller(const Panel& panel) {
  return panel.source.chip->family == chips::Family::controller;
}

// These are for a panel that has a controller.

inline const chips::ControllerPart& controller_of(const Panel& panel) {
  return *chips::controller_of(*panel.source.chip);
}
inline chips::MemorySize memory_of(const Panel& panel) {
  return controller_of(panel).sizes.at(panel.controller.memory);
}
/// As they are when pictures come.
chips::Registers registers_of(const Panel& panel);
/// The panel with a start-up sequence that leaves these registers.
Panel with_registers(Panel panel, const chips::Registers& registers);
/// Of the built-in host's clock: `host.clock_mhz`, or else the shortest that the datasheet allows.
Picoseconds host_clock_period(const Panel& panel, chips::BusType bus);

/// The datasheets' symbols for the rows of BusLimits, on SPI and on the 8080 bus.
constexpr std::array<std::array<std::string_view, 10>, 2> kBusTimingRules{
    {{"tSCYCW", "tSHW", "tSLW", "tSDS", "tSDH", "tDCS", "tDCH", "tCSS", "tCSH", "tCHW"},
     {"tWC", "tWRH", "tWRL", "tDST", "tDHT", "tAST", "tAHT", "tCS", "tCSH", "tCHW"}}};

/// Those rows that the chip has, as times between edges. The rules themselves also know the place in the
/// word.
std::vector<ac::Reading> bus_readings(const Panel& panel, chips::BusType bus);

}  // namespace panelscope
