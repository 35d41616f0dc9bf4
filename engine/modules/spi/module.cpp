// A module with a controller: its pins, its chip and its glass.

#include <fmt/format.h>

#include "engine/base/text.hpp"
#include "engine/modules/limits.hpp"
#include "engine/modules/spi/bus_rules.hpp"
#include "engine/modules/spi/command_rules.hpp"
#include "engine/modules/spi/glass_drive.hpp"
#include "engine/modules/spi/kind.hpp"
#include "engine/modules/spi/remarks.hpp"

namespace panelscope::spi {
namespace {

class ControllerModule final : public BusModule {
 public:
  ControllerModule(Panel panel, const BusHookup& hookup)
      : panel_(std::move(panel)),
        hookup_(hookup),
        clock_(clock_pin(hookup.bus)),
        data_(data_pin(hookup.bus)),
        wide_(hookup.bus == chips::BusType::parallel_16),
        bus_(hookup.bus, hookup.sampled),
        chip_(controller_of(panel_).model, memory_of(panel_), panel_.source.seed),
        bus_rules_(controller_of(panel_), hookup),
        command_rules_(chip_.registers(), panel_.source.logic_v) {
    if (!hookup.earlier) return;
    chip_.memory().fill({});
    chip_.run(*hookup.earlier);
    chip_.command(chips::dcs::NOP);
  }

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    const chips::BusPins next{levels.high(clock_), levels.high(pin::CS), levels.high(pin::DC), levels[data_]};
    if (unusual_ || levels[pin::RES] != res_level_ || levels[pin::TE] != te_level_) [[unlikely]]
      return set_unusual_pins(time, levels, next);
    clock_in(time, next);
  }

  void set_edges(std::span<const BusEdge> edges) override;

  void hand_frames_to(FrameHandler handler, std::int64_t wanted) override {
    if (!glass_) glass_.emplace(panel_);
    chip_.scan().hand_frames_to(
        [this, on_frame = std::move(handler)](const chips::ScannedFrame& frame) {
          on_frame(glass_->drive(frame), frame.start);
        },
        wanted);
  }
  void hand_commands_to(CommandHandler handler) override { on_command_ = std::move(handler); }

  void set_unknown(PinSet pins) override {
    unknown_ = pins;
    unusual_ = true;
  }
  void pause(Picoseconds time) override {
    end_command(true);
    chip_.command(chips::dcs::NOP);
    if (gaps_++ == 0) first_gap_ = time;
    resumes_ = unusual_ = true;
  }

  void command(Picoseconds time, std::uint8_t code) override {
    run_to(time);
    if (!in_reset_) return begin_command(time, code);
    command_rules_.add(
        time, {"command-in-reset", "RES", 1, {}, 0, 1, "level", "it is low, so the command is lost"});
  }
  void data(Picoseconds first, Picoseconds step, std::span<const std::uint16_t> words) override {
    if (in_reset_) return;
    for (const std::uint16_t word : words) take_data(std::exchange(first, first + step), word);
  }

  void run_to(Picoseconds time) override {
    if (!std::exchange(started_, true)) chip_.scan().restart(time, 0);
    // A reset takes hold once RES has been low for long enough.
    if (reset_due_ && time >= *reset_due_) {
      chip_.scan().run_to(*std::exchange(reset_due_, std::nullopt));
      end_command(false);
      chip_.reset();
      reading_ = false;
    }
    chip_.scan().run_to(time);
  }
  void finish(Picoseconds time) override {
    run_to(time);
    end_command(may_go_on(time));
    ended_ = time;
  }

  [[nodiscard]] chips::ControllerChip& chip() override { return chip_; }
  [[nodiscard]] std::vector<std::string> notes() const override;
  [[nodiscard]] check::Report report() const override;

 private:
  void clock_in(Picoseconds time, const chips::BusPins& next) {
    if (hookup_.judged) bus_rules_.follow(time, bus_, next);
    take_word(time, bus_.set_pins(next));
    if (next.cs) deselect(time);
  }
  std::size_t take_even_clocks(std::span<const BusEdge> edges);
  void take_word(Picoseconds time, std::optional<chips::BusWord> word) {
    if (!word) return;
    word->is_data ? take_data(time, word->value) : take_command(time, static_cast<std::uint8_t>(word->value));
  }
  void take_data(Picoseconds time, std::uint16_t word) {
    constexpr std::size_t kMostKept = 256;
    if (reading_) return;
    chip_.scan().run_to(time);
    chip_.data(word, wide_);
    ++current_.words;
    if (keeps_parameters_ && current_.parameters.size() < kMostKept)
      current_.parameters.push_back(static_cast<std::uint8_t>(word));
  }
  void take_command(Picoseconds time, std::uint8_t code);
  void begin_command(Picoseconds time, std::uint8_t code);
  void end_command(bool cut_off);
  /// Whether more parameters could still come for the command under way. No driver waits long within one.
  [[nodiscard]] bool may_go_on(Picoseconds now) const {
    return now - current_.time < std::chrono::milliseconds(10);
  }
  void deselect(Picoseconds time);
  void set_unusual_pins(Picoseconds time, const PinLevels& levels, chips::BusPins next);
  void follow_reset(Picoseconds time, bool low, bool seen);

  Panel panel_;
  BusHookup hookup_;
  Pin clock_;
  Pin data_;
  bool wide_;
  chips::BusInterface bus_;
  chips::ControllerChip chip_;
  BusRules bus_rules_;
  CommandRules command_rules_;
  std::optional<GlassDrive> glass_;
  CommandHandler on_command_;

  /// Whether the next pins need more than the bus: they are the first, or RES is low, or some are unknown.
  bool unusual_ = true;
  bool resumes_ = true;
  bool started_ = false;
  std::optional<Picoseconds> ended_;
  std::uint16_t res_level_ = 0;
  std::uint16_t te_level_ = 0;
  PinSet unknown_;
  /// Those whose levels the bus holds.
  PinSet held_unknown_;
  bool in_reset_ = false;
  std::optional<Picoseconds> reset_fell_;
  std::optional<Picoseconds> reset_due_;

  BusCommand current_;
  bool keeps_parameters_ = false;
  /// Whether the chip is answering a read on SPI, so that clocks bring no words.
  bool reading_ = false;
  std::int64_t commands_ = 0;
  /// Data that came with no command before it.
  std::int64_t stray_words_ = 0;
  std::int64_t gaps_ = 0;
  Picoseconds first_gap_{};
  bool saw_pins_ = false;
};

void ControllerModule::set_edges(std::span<const BusEdge> edges) {
  PinLevels levels;
  for (; !edges.empty(); edges = edges.subspan(1)) {
    edges[0].put_into(levels, hookup_.bus);
    const chips::BusPins& now = bus_.pins();
    const bool plain_rise = !unusual_ && levels.high(clock_) && !now.clock && !levels.high(pin::CS) &&
                            levels[data_] == now.data && levels.high(pin::DC) == now.dc;
    set_pins(edges[0].time, levels);
    if (!plain_rise || unusual_ || !is_serial(hookup_.bus) || hookup_.sampled) continue;
    while (const std::size_t taken = take_even_clocks(edges)) edges = edges.subspan(taken);
  }
}

/// The first edge is a rise that the chip has taken. Takes the clocks that follow it evenly, up to the end of
/// the word, and gives the number of their edges.
std::size_t ControllerModule::take_even_clocks(std::span<const BusEdge> edges) {
  const int left = chips::clocks_a_word(hookup_.bus) - bus_.bits();
  const int most = std::min(left, static_cast<int>((edges.size() - 1) / 2));
  if (most == 0) return 0;
  BusRules::EvenRun run{edges[1].time - edges[0].time, edges[2].time - edges[1].time, 0, 0};
  unsigned bits = 0;
  const BusEdge* last = edges.data();
  for (; run.clocks < most; ++run.clocks, last += 2) {
    const BusEdge& fall = last[1];
    const BusEdge& rise = last[2];
    const std::uint64_t moved = rise.bits ^ last->bits;
    if (moved > 1 || (fall.bits ^ rise.bits) != BusEdge::kClock || fall.time - last->time != run.high_time ||
        rise.time - fall.time != run.low_time)
      break;
    bits = bits << 1 | (rise.bits & 1);
    run.data_moves += static_cast<int>(moved);
  }
  if (run.clocks == 0 || (hookup_.judged && !bus_rules_.follow_run(run, run.clocks == left))) return 0;
  take_word(last->time, bus_.clock_in(bits, run.clocks));
  return last - edges.data();
}

void ControllerModule::take_command(Picoseconds time, std::uint8_t code) {
  // A host that reads leaves its data line high or low. Any other byte shows that it has gone on.
  if (reading_ && (hookup_.bus == chips::BusType::spi_3wire || code == 0x00 || code == 0xFF)) return;
  chip_.scan().run_to(time);
  begin_command(time, code);
}

void ControllerModule::begin_command(Picoseconds time, std::uint8_t code) {
  end_command(false);
  if (hookup_.judged) command_rules_.command_begins(time, code);
  chip_.command(code);
  const chips::CommandSpec* spec = chips::find_command(chip_.registers().model(), code);
  current_.time = time;
  current_.code = code;
  keeps_parameters_ = spec == nullptr || spec->kind != chips::CommandKind::pixels;
  reading_ = spec != nullptr && spec->kind == chips::CommandKind::read && is_serial(hookup_.bus);
  ++commands_;
}

void ControllerModule::end_command(bool cut_off) {
  current_.pixels = chip_.pixels();
  if (current_.code) {
    if (hookup_.judged) command_rules_.command_ends(current_, cut_off);
    if (on_command_) on_command_(current_);
  } else {
    stray_words_ += current_.words;
  }
  current_.code.reset();
  current_.parameters.clear();
  current_.words = 0;
  keeps_parameters_ = false;
}

void ControllerModule::deselect(Picoseconds time) {
  if (!std::exchange(reading_, false) && bus_.dropped_bits() > 0 && current_.code && hookup_.judged) {
    command_rules_.add(time, {"broken-word",
                              "CS",
                              1,
                              {},
                              1.0 * bus_.dropped_bits(),
                              1.0 * chips::clocks_a_word(hookup_.bus),
                              "bits",
                              "it rises within a word, which is dropped"});
  }
}

/// Unless the edge was `seen`, RES had this level as the recording began.
void ControllerModule::follow_reset(Picoseconds time, bool low, bool seen) {
  if (std::exchange(in_reset_, low) == low) return;
  if (low) {
    reset_fell_ = seen ? std::optional(time) : std::nullopt;
    reset_due_ = seen ? time + chips::kResetPulse / 2 : time;
    return;
  }
  // The length of a pulse whose time is only assumed says nothing.
  if (reset_due_ && hookup_.time_assumed) run_to(*(reset_due_ = time));
  const bool taken = !std::exchange(reset_due_, std::nullopt);
  if (hookup_.judged && seen)
    command_rules_.reset_ends(time, reset_fell_ && !hookup_.time_assumed
                                        ? std::optional(time - *reset_fell_ + hookup_.sample_period)
                                        : std::nullopt);
  if (taken && on_command_) on_command_({time, std::nullopt});
  if (taken) bus_.start(bus_.pins());
}

void ControllerModule::set_unusual_pins(Picoseconds time, const PinLevels& levels, chips::BusPins next) {
  const bool resumes = std::exchange(resumes_, false);
  const bool first = !std::exchange(saw_pins_, true);
  run_to(time);
  res_level_ = levels[pin::RES];
  // A control pin that floats is taken to be pulled up.
  next.cs = next.cs || unknown_.has(pin::CS);
  follow_reset(time, hookup_.connected.has(pin::RES) && res_level_ == 0 && !unknown_.has(pin::RES), !resumes);
  if (std::exchange(te_level_, levels[pin::TE]) == 0 && te_level_ != 0 && !resumes &&
      hookup_.connected.has(pin::TE))
    chip_.scan().follow_tear(time);

  const PinSet was_unknown = std::exchange(held_unknown_, unknown_);
  unusual_ = in_reset_ || unknown_.mask() != 0;
  if (resumes || was_unknown.has(clock_) || unknown_.has(clock_) || (in_reset_ && !reset_due_)) {
    bus_.start(next, first ? hookup_.bits_before : 0);
    return bus_rules_.forget();
  }
  if (hookup_.judged && bus_.takes(next) && !reading_) {
    const bool last_bit = bus_.bits() + 1 == chips::clocks_a_word(hookup_.bus);
    for (const Pin own : {data_, pin::DC}) {
      if (was_unknown.has(own) && (own == data_ || last_bit))
        command_rules_.add(time, {"unknown-level",
                                  std::string(pin_name(own)),
                                  1,
                                  {},
                                  1,
                                  0,
                                  "level",
                                  "it is X or Z as the chip takes it"});
    }
  }
  clock_in(time, next);
}

std::vector<std::string> ControllerModule::notes() const {
  std::vector<std::string> notes;
  if (stray_words_ > 0)
    notes.push_back(fmt::format("{} of data with no command before them {} left out",
                                counted(stray_words_, "word"), stray_words_ == 1 ? "was" : "were"));
  if (gaps_ > 0) {
    notes.push_back(fmt::format("the recording breaks off, first at {}; what was sent meanwhile is missing",
                                with_prefix(to_seconds(first_gap_), "s")));
  }
  if (!ended_) return notes;
  const chips::Modes& modes = chip_.registers().modes();
  if (in_reset_) {
    notes.emplace_back("at the end RES is low, so the glass is blank");
  } else if (!modes.awake || !modes.display_on) {
    notes.push_back(fmt::format(
        "at the end the chip {}, so the glass is blank",
        !modes.awake ? "is asleep, for lack of SLPOUT" : "has its display off, for lack of DISPON"));
  } else {
    std::ranges::copy(remarks_on(panel_, chip_.registers()), std::back_inserter(notes));
    note_coverage(panel_, chip_, hookup_.earlier.has_value(), notes);
  }
  return notes;
}

check::Report ControllerModule::report() const {
  CommandRules rules = command_rules_;
  if (current_.code) rules.command_ends(current_, may_go_on(chip_.scan().frame_start()));
  check::Report report = rules.report(ended_.has_value());
  report.frames = chip_.scan().frame_number();
  report.commands = commands_;
  report.gaps = gaps_;
  if (hookup_.connected.has(clock_)) {
    bus_rules_.add_to(report);
  } else {
    report.skip("bus-timing", "", "commands that are sent whole have no edges");
  }
  if (!hookup_.connected.has(pin::RES)) {
    for (const char* rule : {"reset-pulse", "wait-after-reset"}) report.skip_for_lack_of(rule, pin::RES);
  }
  if (hookup_.time_assumed) {
    std::erase_if(report.violations, [](const Violation& violation) { return violation.unit == "s"; });
    report.skip("waits", "", check::kAssumedTime);
  }
  if (hookup_.earlier) report.skip("start-up", "", "the recording begins with the chip running");
  if (ended_ && commands_ == 0)
    report.add({"no-command", std::string(pin_name(clock_)), 1, to_seconds(*ended_), 0, 1, "level",
                "no command reaches the chip"});
  std::ranges::copy(check_conditions(panel_), std::back_inserter(report.violations));
  std::ranges::stable_sort(report.violations, {}, &Violation::first_time_s);
  return report;
}

}  // namespace

std::unique_ptr<BusModule> Kind::make_bus_module(const Panel& panel, const BusHookup& hookup) const {
  return std::make_unique<ControllerModule>(panel, hookup);
}

}  // namespace panelscope::spi
