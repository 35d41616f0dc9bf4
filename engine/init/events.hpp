// What a driver does, byte by byte, and how that is put together into a sequence.
#pragma once

#include <set>

#include "engine/init/init_file.hpp"
#include "engine/init/syntax.hpp"
#include "engine/init/value.hpp"

namespace panelscope::init {

/// Of one command, and of a whole sequence.
constexpr std::size_t kMaxParameters = 4096;
constexpr std::size_t kMaxParametersInAll = 30'000;
constexpr double kMaxWaitMs = 1e9;

/// Parts of the reasons for skipping a command, which a review of the whole counts.
constexpr std::string_view kNoParameter = "its parameter was not found";
constexpr std::string_view kUnknownCommand = "the command is not known";

struct Event {
  enum class Kind : std::uint8_t {
    command,
    data,
    /// Data of 16 bits.
    word,
    /// Data if the command before it has room for it, and otherwise skipped.
    likely_data,
    /// A zero that st7789py sends with a command that has no parameters.
    pad,
    wait,
    /// A line that is left out. It is named only if it comes after the first command.
    aside,
    /// A line that is left out, and that may have sent parameters.
    doubt,
    /// A command that is left out with its parameters.
    dropped,
    note,
    refusal,
  };

  Kind kind;
  /// Its `at` is the event's place.
  Value value = {};
  /// The reason or the note.
  std::string text = {};
  /// For a refusal, the options that would settle it. For a command, the function that sends it.
  std::string detail = {};
  /// A line that probably has nothing to do with the chip. It is named only if a command follows.
  bool minor = false;

  static Event at(int token, Kind kind, std::string text, std::string detail = {}) {
    return {kind, {.at = token}, std::move(text), std::move(detail)};
  }
  [[nodiscard]] bool is_command() const { return kind == Kind::command; }
  /// A command or data.
  [[nodiscard]] bool is_sent() const { return kind <= Kind::pad; }
  [[nodiscard]] bool is_data() const { return kind >= Kind::data && kind <= Kind::pad; }
};
using Events = std::vector<Event>;

struct Refusal {
  int line = 0;
  std::string why;
  std::string options = {};

  [[noreturn]] void raise(const std::string& file) const;
};

struct Reading {
  /// Its skipped lines have no text yet.
  InitFile init;
  std::optional<Refusal> refusal;
  /// The tokens of its commands, the skipped ones too.
  std::set<int> places;
  /// Commands that are left out.
  int dropped = 0;
};

/// `verbatim` keeps what is otherwise tidied away: pixels, pads, and waits that are empty or come first.
Reading assemble(std::span<const Event> events, const Program& program, bool verbatim = false);

/// Throws an Error if the sequence is over a limit.
void check_size(const InitFile& init);

}  // namespace panelscope::init
