#include "engine/modules/spi/command_rules.hpp"

#include <fmt/format.h>

#include "engine/modules/spi/kind.hpp"
#include "engine/modules/spi/register_rules.hpp"

namespace panelscope::spi {

namespace dcs = chips::dcs;

namespace {

void enter_at(Picoseconds time, Violation violation, check::Report& report) {
  violation.first_time_s = to_seconds(time);
  report.add(std::move(violation));
}

std::string name_or_code(chips::ControllerModel model, std::uint8_t code) {
  const chips::CommandSpec* spec = chips::find_command(model, code);
  return spec != nullptr ? std::string(spec->name) : command_label(code);
}

}  // namespace

void CommandRules::add(Picoseconds time, Violation violation) {
  enter_at(time, std::move(violation), found_);
}

void CommandRules::reset_ends(Picoseconds time, std::optional<Picoseconds> length) {
  short_reset_.reset();
  if (length && *length < chips::kResetPulse) {
    const bool ignored = *length < chips::kResetPulse / 2;
    short_reset_ = {"reset-pulse",
                    "RES",
                    1,
                    to_seconds(time),
                    to_seconds(*length),
                    to_seconds(chips::kResetPulse),
                    "s",
                    ignored ? "the pulse is too short, and the chip ignores it"
                            : "the pulse is too short to be sure of a reset"};
    if (ignored) return;
  }
  upheavals_ = {};
  upheavals_[res] = {time, chips::kShortWait, chips::kLongWait, dcs::SLPOUT};
  changed_ = window_set_ = std::nullopt;
}

void CommandRules::judge_waits(Picoseconds time, std::uint8_t code) {
  constexpr std::array kRules{"wait-after-reset", "wait-after-swreset", "wait-after-slpin",
                              "wait-after-slpout"};
  constexpr std::array kCauses{"RES", "SWRESET", "SLPIN", "SLPOUT"};
  for (std::size_t cause = 0; cause < upheavals_.size(); ++cause) {
    Upheaval& last = upheavals_[cause];
    if (!last.time) continue;
    // Only the first command that comes too soon counts, and then the guarded one.
    const Picoseconds needed =
        std::max(std::exchange(last.wait, {}),
                 code == last.guarded ? std::exchange(last.long_wait, {}) : Picoseconds{});
    if (time - *last.time >= needed) continue;
    add(time,
        {kRules[cause],
         kCauses[cause],
         1,
         {},
         to_seconds(time - *last.time),
         to_seconds(needed),
         "s",
         fmt::format("{} comes too soon after {}", name_or_code(registers_.model(), code), kCauses[cause])});
  }
}

void CommandRules::command_begins(Picoseconds time, std::uint8_t code) {
  if (short_reset_) found_.add(*std::exchange(short_reset_, std::nullopt));
  judge_waits(time, code);
  // Registers count once a frame may have been driven with them, and not half way through a set-up.
  constexpr Picoseconds kAboutAFrame = std::chrono::milliseconds(20);
  const chips::Modes& modes = registers_.modes();
  if (changed_ && modes.awake && modes.display_on && time - *changed_ >= kAboutAFrame) {
    judge_state(found_);
    changed_.reset();
  }
  if (window_set_ && chips::brings_pixels(code)) {
    judge_window(time, found_);
    window_set_.reset();
  }

  const bool ilitek = registers_.model() == chips::ControllerModel::ili9341;
  const Picoseconds wait = chips::controller_part(registers_.model()).command_wait;
  const auto long_if = [](bool needed) { return needed ? chips::kLongWait : Picoseconds{}; };
  if (code == dcs::SWRESET) upheavals_[swreset] = {time, wait, long_if(modes.awake == ilitek), dcs::SLPOUT};
  // One that finds the chip in that mode already does nothing.
  if (code == dcs::SLPIN && modes.awake) upheavals_[slpin] = {time, wait, long_if(ilitek), dcs::SLPOUT};
  if (code == dcs::SLPOUT && !modes.awake) upheavals_[slpout] = {time, wait, chips::kLongWait, dcs::SLPIN};
}

void CommandRules::command_ends(const BusCommand& command, bool cut_off) {
  const std::uint8_t code = *command.code;
  const chips::CommandSpec* spec = chips::find_command(registers_.model(), code);
  if (spec == nullptr) {
    return add(command.time, {"unknown-command",
                              command_label(code),
                              1,
                              {},
                              1,
                              0,
                              "level",
                              fmt::format("the {} has no such command, and ignores it",
                                          chips::model_name(registers_.model()))});
  }
  if (spec->kind == chips::CommandKind::pixels || spec->kind == chips::CommandKind::read) return;
  const bool too_many = command.words > spec->parameters();
  if (too_many || (command.words < spec->fewest && !cut_off)) {
    add(command.time, {"parameter-count",
                       command_label(code),
                       1,
                       {},
                       static_cast<double>(command.words),
                       1.0 * spec->parameters(),
                       "",
                       fmt::format("{} has too {} parameters", spec->name, too_many ? "many" : "few")});
  }
  const bool of_window = code == dcs::CASET || code == dcs::RASET;
  if (of_window || (code == dcs::MADCTL && window_set_)) window_set_ = command.time;
  if (!of_window && spec->kind == chips::CommandKind::modelled && spec->parameters() > 0)
    changed_ = command.time;
}

void CommandRules::judge_window(Picoseconds time, check::Report& report) const {
  const chips::MemorySize range = registers_.address_range();
  for (const bool rows : {false, true}) {
    const int first = registers_[rows ? "YS" : "XS"];
    const int last = registers_[rows ? "YE" : "XE"];
    const int most = (rows ? range.rows : range.columns) - 1;
    if (last <= most && first <= last) continue;
    const char* what = rows ? "row" : "column";
    enter_at(time,
             {"window",
              command_label(rows ? dcs::RASET : dcs::CASET),
              1,
              {},
              1.0 * (last > most ? last : first),
              1.0 * (last > most ? most : last),
              "",
              last > most ? fmt::format("the window's last {} lies beyond the memory", what)
                          : fmt::format("the window's first {} lies beyond its last", what)},
             report);
  }
}

void CommandRules::judge_state(check::Report& report) const {
  const check::Report state = judge_registers(registers_, supply_v_);
  for (const Violation& violation : state.violations) enter_at(*changed_, violation, report);
  for (const check::Unjudged& open : state.not_judged) report.skip(open.rule, open.pin, open.reason);
}

check::Report CommandRules::report(bool ended) const {
  check::Report report = found_;
  if (short_reset_) report.add(*short_reset_);
  if (changed_) judge_state(report);
  if (ended && window_set_) judge_window(*window_set_, report);
  return report;
}

std::vector<check::Unjudged> Kind::not_judged(const Panel& panel) const {
  return judge_registers(registers_of(panel), panel.source.logic_v).not_judged;
}

void Kind::check_own_drive(const Panel& panel, Findings& findings) const {
  chips::Registers registers(controller_of(panel).model, memory_of(panel));
  CommandRules rules(registers, panel.source.logic_v);
  Picoseconds time{};
  for (const chips::Step& step : panel.controller.init) {
    time += from_seconds(step.wait_ms / 1000);
    if (!step.command) continue;
    rules.command_begins(time, *step.command);
    registers.run({step});
    rules.command_ends({time, step.command, step.parameters, std::ssize(step.parameters)}, false);
  }
  // The host sets its own window.
  for (Violation& violation : rules.report(false).violations) {
    violation.first_time_s.reset();
    findings.list.push_back(std::move(violation));
  }
  const chips::BusType bus = panel.host.bus;
  findings.require(std::string(kBusTimingRules[is_serial(bus) ? 0 : 1][0]),
                   std::string(pin_name(clock_pin(bus))), to_seconds(host_clock_period(panel, bus)),
                   {1e-9 * controller_of(panel).limits_on(bus).cycle, HUGE_VAL}, "s",
                   "the cycle of the host's clock");
}

}  // namespace panelscope::spi
