// The layouts of tables that have a row for each command.
#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/init/tables.hpp"
#include "engine/init/vocabulary.hpp"

namespace panelscope::init {
namespace {

/// A row's fields by their jobs. Any may be missing.
struct Row {
  const Value* command = nullptr;
  const Value* data = nullptr;
  const Value* length = nullptr;
  const Value* wait = nullptr;
  /// Numbers whose job neither a name nor the row itself tells.
  std::vector<const Value*> loose;
  /// Whether the first of them comes before the data.
  bool loose_first = false;
};

Row sort_fields(std::span<const Value> fields) {
  Row row;
  for (const Value& field : fields) {
    const Slot slot = slot_of(field.field);
    if (slot == Slot::length || slot == Slot::wait) {
      (slot == Slot::length ? row.length : row.wait) = &field;
    } else if (row.command == nullptr && slot != Slot::data) {
      row.command = &field;
    } else if (row.data == nullptr && (slot == Slot::data || field.is_list() || field.is_none() ||
                                       (!field.is_known() && row.loose.empty()))) {
      row.data = &field;
      row.loose_first = !row.loose.empty();
    } else {
      row.loose.push_back(&field);
    }
  }
  return row;
}

/// Whether the first loose number is the data's length, going by the rows that have some data.
bool loose_is_length(const std::vector<Row>& rows, Language language) {
  int votes = 0;
  for (const Row& row : rows) {
    if (row.loose.empty() || row.data == nullptr || row.data->items().empty()) continue;
    const auto size = static_cast<std::int64_t>(row.data->items().size());
    if (size == 1 && row.data->items()[0].is(0)) continue;
    const std::int64_t length = row.loose[0]->whole() & 0x7F;
    if (length == size) ++votes;
    if (length != size && (language == Language::python || length < size))
      votes -= language == Language::python ? 1000 : 1;
  }
  // In Python it is nearly always a wait.
  return votes > (language == Language::python ? 4 : 0);
}

/// Rows such as {CMD, 0x11}, {DATA, 0x55} and {DELAY, 120}.
Decoded by_tags(std::span<const Value> rows) {
  Events events;
  for (const Value& row : rows) {
    const std::string tag = row.items().size() == 2 ? words_of(row.items()[0].name) : "";
    if (has_word(tag, "end")) break;
    const bool wait = has_word(tag, "delay wait sleep");
    const bool data = has_word(tag, "data dat param");
    if (!wait && !data && !tag.ends_with("cmd") && !tag.ends_with("command") && !tag.ends_with("reg"))
      return {};
    events.push_back(
        {wait ? Event::Kind::wait : (data ? Event::Kind::data : Event::Kind::command), row.items()[1]});
  }
  return {events};
}

/// Returns what is wrong with the row, if anything.
std::string add_row(const Row& row, Events& events) {
  const Value& command = *row.command;
  const std::span<const Value> bytes = row.data != nullptr ? row.data->items() : std::span<const Value>();
  if (has_word(words_of(command.name), "delay wait pause")) {
    const Value* ms = row.wait != nullptr && !row.wait->is(0) ? row.wait : row.length;
    if (!bytes.empty() && !bytes[0].is(0)) ms = bytes.data();
    if (ms == nullptr) return "this wait has no length";
    events.push_back({Event::Kind::wait, *ms});
    return "";
  }
  if (command.is(-1) || command.is_none()) {
    if (row.wait != nullptr) events.push_back({Event::Kind::wait, *row.wait});
    return bytes.empty() ? "" : "this row has data but no command";
  }
  if (command.is_list() && command.items().empty()) return "this row has no command";
  events.push_back({Event::Kind::command, command.is_list() ? command.items()[0] : command});
  for (std::size_t i = 1; i < command.items().size(); ++i)
    events.push_back({Event::Kind::data, command.items()[i]});

  if (row.length != nullptr && !row.length->within(kMaxParameters))
    return "the length of this row is not known";
  std::size_t count = row.length != nullptr ? row.length->whole() : bytes.size();
  const bool flagged = row.length != nullptr && count >= 128 && count > bytes.size();
  if (flagged) count &= 0x7F;
  if (row.data != nullptr && !row.data->is_list() && !row.data->is_none()) {
    if (row.length == nullptr || count > 0) events.push_back({Event::Kind::data, *row.data});
    if (count > 1 && row.data->is_known()) return "this row has fewer bytes than its length says";
  } else if (count > bytes.size() &&
             (bytes.empty() || row.data->list->form != List::Form::braces || count > 64)) {
    return "this row has fewer bytes than its length says";
  } else {
    const bool pad =
        row.length == nullptr && count == 1 && bytes[0].is(0) && row.data->list->form == List::Form::text;
    for (std::size_t i = 0; i < count; ++i)
      events.push_back(
          {pad ? Event::Kind::pad : Event::Kind::data, i < bytes.size() ? bytes[i] : Value::of(0)});
  }
  if (count > std::max<std::size_t>(bytes.size(), 1))
    events.push_back(Event::at(-1, Event::Kind::note,
                               "a row that lists fewer bytes than its length is filled with zeros, as in C"));
  if (flagged) add_fixed_wait(events, row.length->at, 100);
  if (row.wait != nullptr && !row.wait->is(0) && !row.wait->is_none())
    events.push_back({Event::Kind::wait, *row.wait});
  return "";
}

}  // namespace

Decoded decode_rows(std::span<const Value> rows, Language language, bool verbatim) {
  if (Decoded tagged = by_tags(rows); std::ranges::any_of(tagged.events, &Event::is_data)) return tagged;
  std::vector<Row> sorted;
  for (const Value& row : rows) {
    if (!row.is_list()) return {{}, "this is not a row of known values", row.at};
    sorted.push_back(sort_fields(row.items()));
    // A row that is one string or list holds the command and its parameters.
    if (row.list->form == List::Form::text) (sorted.back() = {}).command = &row;
  }
  const bool lengths = !verbatim && loose_is_length(sorted, language);
  Events events;
  for (Row& row : sorted) {
    const Value& whole = rows[&row - sorted.data()];
    const bool last = &row == &sorted.back();
    if (row.command == nullptr && last) break;
    if (row.command == nullptr) return {{}, "this row has no command", whole.at};
    std::span<const Value* const> loose = row.loose;
    const auto take = [&](const Value*& field) {
      if (field != nullptr || loose.empty()) return;
      field = loose[0];
      loose = loose.subspan(1);
    };
    if (lengths || (loose.size() == 2 && row.data != nullptr)) take(row.length);
    // Without a length beside it, a number is known for a wait only in Python's rows of strings.
    if (row.length != nullptr ||
        (language == Language::python && !row.loose_first && (row.data != nullptr || row.command->is_list())))
      take(row.wait);
    if (row.length != nullptr && row.length->is(0xFF) &&
        (row.data == nullptr || row.data->items().size() < 0xFF))
      break;
    if (last &&
        (has_word(words_of(row.command->name), "end eof") ||
         (language == Language::c && (row.command->is(0) || row.command->is(0xFF)) && row.wait == nullptr)))
      break;
    const std::string fault =
        loose.empty() ? add_row(row, events) : "what the numbers of this row mean is not known";
    if (!fault.empty()) return {{}, fault, whole.at};
  }
  return {events};
}

}  // namespace panelscope::init
