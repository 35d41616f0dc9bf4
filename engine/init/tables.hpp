// Decodes a table of commands whose layout the file does not spell out, by trying the known layouts.
#pragma once

#include "engine/init/events.hpp"

namespace panelscope::init {

/// The name of the table that `init_text` writes. It is read as it stands, however odd its commands.
constexpr std::string_view kOwnTable = "panelscope_init";

struct Decoded {
  /// Empty unless one layout fits, and no other gives a different reading.
  Events events = {};
  /// Otherwise the reason, and its token.
  std::string fault = {};
  int fault_at = -1;
};

Decoded decode_table(const Value& table, const Program& program, bool verbatim = false);

/// The events of a table with a row for each command.
Decoded decode_rows(std::span<const Value> rows, Language language, bool verbatim);

/// Adds the wait of a table that flags a wait but leaves its length to the driver.
void add_fixed_wait(Events& events, int at, int ms);

}  // namespace panelscope::init
