// The layouts of flat tables, and the choice among them.
#include "engine/init/tables.hpp"

#include <algorithm>
#include <array>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/init/vocabulary.hpp"

namespace panelscope::init {
namespace {

using Cells = std::span<const Value>;

/// Entries of a command, a length and that many bytes.
struct LengthLayout {
  enum class Waits : std::uint8_t {
    /// Bit 7 of the length adds a byte in ms, where 255 means 500.
    extra_byte,
    /// Bit 7 of the length is a wait that the driver fixes.
    fixed,
    /// FF n waits 10 n ms, and FF FF ends the table.
    tens,
  };
  /// The number of entries comes first.
  bool counted;
  Waits waits;
};
constexpr std::array<LengthLayout, 4> kLengthLayouts{{{true, LengthLayout::Waits::extra_byte},
                                                      {false, LengthLayout::Waits::extra_byte},
                                                      {false, LengthLayout::Waits::fixed},
                                                      {false, LengthLayout::Waits::tens}}};

Decoded cell_fault(const Value& cell, std::string why) { return {{}, std::move(why), cell.at}; }

Event wait_of(Value cell, double ms) {
  cell.number = ms;
  return {Event::Kind::wait, cell};
}

bool cell_named(const Value& cell, std::string_view words) { return has_word(words_of(cell.name), words); }

bool is_end_mark(Cells rest) {
  if ((cell_named(rest[0], "end eof") && rest.size() <= 2) || (rest.size() == 1 && !rest[0].is_known()))
    return true;
  return (rest.size() <= 2 && std::ranges::all_of(rest, [](const Value& cell) { return cell.is(0xFF); })) ||
         std::ranges::all_of(rest, [](const Value& cell) { return cell.is(0); });
}

Decoded by_lengths(Cells cells, LengthLayout layout) {
  using Waits = LengthLayout::Waits;
  const bool closed = cells.size() > 2 && cells.back().is(0xFF) && cells[cells.size() - 2].is(0xFF);
  if ((layout.waits == Waits::tens && !closed) || (layout.counted && !cells[0].within(255))) return {};
  Events events;
  int entries = 0;
  for (std::size_t at = layout.counted ? 1 : 0; at < cells.size() && !is_end_mark(cells.subspan(at));
       ++entries) {
    const Value& command = cells[at++];
    if (at == cells.size()) return cell_fault(command, "its last command has no length");
    const Value& length = cells[at++];
    const bool tens = closed && command.is(0xFF);
    if ((tens && layout.waits == Waits::tens) || command.name == "LV_LCD_CMD_DELAY_MS") {
      events.push_back(wait_of(length, 10 * length.number));
      continue;
    }
    if (!tens && cell_named(command, "delay wait pause")) {
      events.push_back(wait_of(length, length.number));
      events.push_back(
          Event::at(-1, Event::Kind::note, fmt::format("the number after {} is taken as ms", command.name)));
      continue;
    }
    if (!length.within(255) || length.sort == Value::Sort::command ||
        (command.is_known() && !command.within(255)))
      return cell_fault(length, "a command and its length should be here");
    const bool flagged = layout.waits != Waits::tens && length.number >= 128;
    const std::size_t count = length.whole() - (flagged ? 128 : 0);
    const bool wait_byte = flagged && layout.waits == Waits::extra_byte;
    if (at + count + (wait_byte ? 1 : 0) > cells.size())
      return cell_fault(length, "this entry runs past its end");
    events.push_back({Event::Kind::command, command});
    for (const Value& cell : cells.subspan(at, count + (wait_byte ? 1 : 0))) {
      if (cell.sort == Value::Sort::command && cell_named(cell, "slpout dispon noron"))
        return cell_fault(cell, fmt::format("{} stands where a parameter should", cell.name));
      events.push_back({Event::Kind::data, cell});
    }
    at += count;
    if (wait_byte) {
      events.back() = wait_of(cells[at], cells[at].is(255) ? 500 : cells[at].number);
      ++at;
    } else if (flagged) {
      add_fixed_wait(events, length.at, 150);
    }
  }
  if (layout.counted && !cells[0].is(entries))
    return cell_fault(cells.back(),
                      fmt::format("it announces {} entries and has {}", cells[0].number, entries));
  return {events};
}

/// Entries of a length, a command and its bytes. The length counts the command if `own` is 1.
Decoded by_leading_lengths(Cells cells, std::size_t own) {
  Events events;
  for (std::size_t at = 0; at < cells.size() && !is_end_mark(cells.subspan(at));) {
    const Value& length = cells[at++];
    if (!length.within(127) || length.is_guessed() || length.number < static_cast<double>(own)) return {};
    const std::size_t count = length.whole() + 1 - own;
    if (count > cells.size() - at) return {};
    for (std::size_t i = 0; i < count; ++i)
      events.push_back({i == 0 ? Event::Kind::command : Event::Kind::data, cells[at++]});
  }
  return {events};
}

/// fbtft's arrays, where -1 comes before a command, -2 before a wait and -3 ends, and its devicetree cells.
Decoded by_marks(Cells cells) {
  constexpr int kCommandCell = 0x1000000;
  constexpr int kWaitCell = 0x2000000;
  if (!cells[0].is(-1) && !cells[0].is(-2) && cells[0].number < kCommandCell) return {};
  Events events;
  for (std::size_t at = 0; at < cells.size() && !cells[at].is(-3); ++at) {
    Event event{Event::Kind::data, cells[at]};
    const std::int64_t mark = cells[at].whole() & ~0xFFFF;
    if ((cells[at].is(-1) || cells[at].is(-2)) && at + 1 < cells.size()) {
      event = {cells[at].is(-1) ? Event::Kind::command : Event::Kind::wait, cells[at + 1]};
      ++at;
    } else if (mark == kCommandCell || mark == kWaitCell) {
      event.kind = mark == kCommandCell ? Event::Kind::command : Event::Kind::wait;
      event.value.number -= static_cast<double>(mark);
    } else if (cells[at].is_known() && !cells[at].within(255)) {
      return cell_fault(cells[at], fmt::format("{} is no command, parameter or wait", cells[at].number));
    }
    events.push_back(std::move(event));
  }
  return {events};
}

/// Arduino_GFX's lists of operations, whose names say what follows them.
Decoded by_operations(Cells cells) {
  struct Operation {
    std::string_view name;
    int commands;
    /// Below zero, a count comes first.
    int bytes;
  };
  constexpr std::array<Operation, 10> kOperations{{{"BEGIN_WRITE", 0, 0},
                                                   {"END_WRITE", 0, 0},
                                                   {"DELAY", 0, 1},
                                                   {"WRITE_COMMAND_8", 1, 0},
                                                   {"WRITE_C8_D8", 1, 1},
                                                   {"WRITE_C8_D16", 1, 2},
                                                   {"WRITE_C8_BYTES", 1, -1},
                                                   {"WRITE_DATA_8", 0, 1},
                                                   {"WRITE_DATA_16", 0, 2},
                                                   {"WRITE_BYTES", 0, -1}}};
  if (cells[0].name != kOperations[0].name) return {};
  Events events;
  for (std::size_t at = 0; at < cells.size();) {
    const Value& cell = cells[at++];
    const auto* const operation = std::ranges::find(kOperations, cell.name, &Operation::name);
    if (operation == kOperations.end())
      return cell_fault(cell, "an operation such as WRITE_C8_D8 should be here");
    if (operation->commands > 0 && at < cells.size()) events.push_back({Event::Kind::command, cells[at++]});
    std::size_t count = operation->bytes;
    if (operation->bytes < 0 && at < cells.size() && cells[at].within(255)) count = cells[at++].whole();
    if (count > cells.size() - at) return cell_fault(cell, "this entry runs past its end");
    for (; count > 0; --count)
      events.push_back({cell.name == "DELAY" ? Event::Kind::wait : Event::Kind::data, cells[at++]});
  }
  return {events};
}

/// Rows of a command and its parameters, perhaps with their number between. Nothing in such a row marks a
/// wait, so every command must fit.
Decoded by_plain_rows(Cells rows, bool lengths, const Program& program) {
  Events events;
  for (const Value& row : rows) {
    const Cells cells = row.items();
    if (cells.empty() || row.list->depth > 0 || !cells[0].field.empty() ||
        (lengths && (cells.size() < 2 || !cells[1].is(static_cast<double>(cells.size() - 2)))))
      return {};
    events.push_back({Event::Kind::command, cells[0]});
    for (const Value& cell : cells.subspan(lengths ? 2 : 1)) events.push_back({Event::Kind::data, cell});
  }
  return {misfits(assemble(events, program).init.sequence) == 0 ? events : Events()};
}

/// What speaks against a reading, or nothing if it cannot be one of commands at all.
std::optional<int> objections(const Events& events, const Reading& reading, bool counted) {
  const chips::Sequence& sequence = reading.init.sequence;
  const int commands = count_commands(sequence);
  int faults = misfits(sequence);
  for (const Event& event : events) faults += !event.is_data() && event.value.is(0) ? 1 : 0;
  const bool starts = sends(sequence, chips::dcs::SLPOUT) && sends(sequence, chips::dcs::DISPON) &&
                      std::ranges::none_of(sequence, [](const chips::Step& step) {
                        return step.command == chips::dcs::DISPON && step.parameters.size() > 1;
                      });
  if (commands + reading.dropped < (counted ? 1 : 2) || (2 * faults >= commands && !starts))
    return std::nullopt;
  return faults;
}

}  // namespace

void add_fixed_wait(Events& events, int at, int ms) {
  Value length = Value::of(ms);
  length.at = at;
  events.push_back({Event::Kind::wait, length});
  events.push_back(
      Event::at(at, Event::Kind::note,
                fmt::format("the table flags waits without a length; each is taken as {} ms", ms)));
}

Decoded decode_table(const Value& table, const Program& program, bool verbatim) {
  if (!table.is_list() || table.list->items.empty())
    return {{}, "it is not a list of known values", table.at};
  const Cells cells = table.list->items;
  std::vector<Decoded> tries;
  if (table.list->depth > 0) {
    tries.push_back(decode_rows(cells, program.language, verbatim));
    if (verbatim) return tries[0];
    for (const bool lengths : {false, true}) tries.push_back(by_plain_rows(cells, lengths, program));
  } else {
    for (const LengthLayout layout : kLengthLayouts) tries.push_back(by_lengths(cells, layout));
    for (const std::size_t own : {0, 1}) tries.push_back(by_leading_lengths(cells, own));
    tries.push_back(by_marks(cells));
    tries.push_back(by_operations(cells));
  }
  Decoded failure{{}, "it does not hold commands in any known layout", table.at};
  Decoded* best = nullptr;
  chips::Sequence best_sequence;
  int fewest = 0;
  bool tied = false;
  for (Decoded& one : tries) {
    // The layout that gets furthest is most likely the one that was meant.
    if (one.fault_at > failure.fault_at) failure = one;
    const Reading reading = assemble(one.events, program);
    const auto faults = objections(one.events, reading, &one == tries.data());
    if (!faults || (best != nullptr && *faults > fewest)) continue;
    if (best != nullptr && *faults == fewest) {
      tied = tied || reading.init.sequence != best_sequence;
      continue;
    }
    std::tie(best, best_sequence, fewest, tied) = std::tuple(&one, reading.init.sequence, *faults, false);
  }
  if (tied) return {{}, "two layouts fit it, and give different commands", table.at};
  // A counted table that is whole but for its count must not be read as one without a count.
  if (best == nullptr || (fewest > 0 && tries[0].fault.starts_with("it announces") && cells[0].within(64) &&
                          !is_command(static_cast<int>(cells[0].whole()))))
    return failure;
  return std::move(*best);
}

}  // namespace panelscope::init
