// The bytes in the arguments of a call that sends.
#include <algorithm>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/init/tables.hpp"
#include "engine/init/walker.hpp"

namespace panelscope::init {

/// The arguments from the command or the data on, without the device before them and the flags after. Each
/// has the name of its parameter as its field.
std::vector<Value> Walker::payload_of(const Call& call, Slot first) const {
  std::vector<Value> values = call.arguments;
  const std::span<const Parameter> parameters =
      call.function != nullptr ? call.function->parameters : std::span<const Parameter>();
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i < parameters.size() && values[i].field.empty() && !parameters[i].rest)
      values[i].field = parameters[i].name;
    if (i < parameters.size() && values[i].is_number()) values[i] = narrowed(values[i], parameters[i].type);
    if (i < parameters.size() && parameters[i].type == "*" && values[i].is(0))
      values[i].kind = Value::Kind::none;
    if (i < 8 && (call.callee.counts >> i & 1) != 0) values[i].field = "count";
  }
  // In `send(display* d, uint8_t data)` the first only has a byte's name.
  if (values.size() > 1 && !values[0].is_known() && parameters.size() > 1 && parameters[0].type == "*" &&
      parameters[0].name.size() == 1 && among(parameters[1].name, "cmd command reg data"))
    values[0].field = "device";
  auto start =
      std::ranges::find_if(values, [&](const Value& value) { return slot_of(value.field) == first; });
  if (start == values.end() || start - values.begin() > 3) {
    start = values.begin() + static_cast<std::ptrdiff_t>(
                                 values.empty() ? 0 : std::min(call.callee.handles, values.size() - 1));
    const auto is_handle = [&](const Value& value) {
      if (value.is_list()) return !value.items().empty() && !value.items()[0].field.empty();
      return !value.is_known() &&
             (!is_upper_case(value.name) || value.name.find("SPI") != std::string_view::npos) &&
             slot_of(value.name) == Slot::other && start == values.begin();
    };
    if (values.end() - start > 1 && is_handle(*start)) ++start;
  } else if (std::any_of(values.begin(), start, [](const Value& value) {
               return slot_of(value.field) == Slot::length || slot_of(value.field) == Slot::data;
             })) {
    std::rotate(values.begin(), start, start + 1);
    start = values.begin();
  }
  values.erase(values.begin(), start);
  const auto is_no_byte = [](const Value& value) {
    if (slot_of(value.field) != Slot::other) return false;
    return value.sort == Value::Sort::truth ||
           has_word(words_of(value.field), "keep last timeout flags is cs dev device driver spi bus handle");
  };
  if (!values.empty())
    values.erase(std::remove_if(values.begin() + 1, values.end(), is_no_byte), values.end());
  return values;
}

void Walker::send_command(const Call& call, std::span<const Value> payload) {
  Value first = payload[0];
  // Some drivers look a command up by its name, as in `command("SLPOUT")`.
  if (first.items().size() > 3 && first.list->form == List::Form::text &&
      std::ranges::all_of(first.items(),
                          [](const Value& letter) { return letter.number >= '0' && letter.number <= 'z'; })) {
    first = known_constant(letters_of(first), options_.naming);
    std::tie(first.name, first.at) = std::tuple("", payload[0].at);
  }
  if (!first.is_list()) {
    if (!first.is_none()) events_.push_back({Event::Kind::command, first, "", std::string(call.node.text)});
    payload = payload.subspan(1);
    // A null pointer may be written as 0, before its length.
    if (payload.size() == 2 && payload[0].is(0) && payload[1].is(0) && first.within(255) &&
        most_parameters(static_cast<int>(first.whole())) == 0)
      return;
    // The name may give the width of a number, as in `writeRegister16`. Other widths are not read.
    const bool numbers = !payload.empty() && std::ranges::all_of(payload, &Value::is_number);
    if (numbers && has_word(words_of(call.node.text), "24 32") &&
        !has_word(words_of(call.node.text), "stm esp gd ch at"))
      return send_data(call, {{Value{.at = first.at}}}, Event::Kind::data);
    return send_data(call, payload,
                     numbers && call.callee.meaning.wide ? Event::Kind::word : Event::Kind::data);
  }
  const std::string words = words_of(call.node.text);
  const bool for_tables = has_word(words, "list table cmds commands commandlist sequence init");
  if ((first.list->weight > 2 && first.number == 0 && (for_tables || first.list->weight > 17)) &&
      send_table(first))
    return;
  if (first.list->depth > 0 || (for_tables && first.list->weight > 17)) {
    const Decoded failure = decode_table(first, program_);
    add(failure.fault_at, Event::Kind::refusal,
        fmt::format("the table for {} cannot be read: {}", call.node.text, failure.fault));
    return;
  }
  // The command is the first byte of a list.
  const std::size_t start = events_.size();
  send_data(call, payload, Event::Kind::data);
  if (start == events_.size() || !events_[start].is_data()) return;
  events_[start] = {Event::Kind::command, events_[start].value, "", std::string(call.node.text)};
  if (first.list->weight == 1 && first.list->form == List::Form::text) events_[start].value.at = first.at;
}

/// The payload may also hold a length and a wait. In C, a number beside a buffer is its length.
void Walker::send_data(const Call& call, std::span<const Value> payload, Event::Kind kind) {
  std::vector<const Value*> parts;
  const Value* length = nullptr;
  const Value* pause = nullptr;
  const auto is_buffer = [](const Value* value) { return !value->is_number(); };
  for (const Value& value : payload) {
    const Slot slot = slot_of(value.field);
    if (slot == Slot::wait) {
      pause = &value;
    } else if (slot == Slot::length ||
               (!python_ && length == nullptr && parts.size() == 1 && !value.is_list() &&
                (parts[0]->is_known() ? is_buffer(parts[0]) : payload.size() == 2 && value.is(0)))) {
      length = &value;
    } else if (value.is_list() && parts.size() == 1 && !python_ && parts[0]->is_number()) {
      length = std::exchange(parts[0], &value);
    } else if (length == nullptr || parts.empty() || !is_buffer(parts[0])) {
      parts.push_back(&value);
    } else if (!value.is(0) && !call.node.text.starts_with("HAL_")) {
      add(call.node.at, Event::Kind::aside, "its last argument, which may be a wait, is not understood");
    }
  }
  const std::size_t start = events_.size();
  for (const Value* part : parts) {
    if (!part->is_list() && !part->is_none()) events_.push_back({kind, *part});
    const auto items = part->items();
    const std::size_t count = length != nullptr && length->within(kMaxItems)
                                  ? std::min<std::size_t>(length->whole(), items.size())
                                  : items.size();
    const bool pad = python_ && count == 1 && items[0].is(0) && part->list->form == List::Form::text;
    for (const Value& item : items.first(std::min<std::size_t>(count, 300)))
      events_.push_back({pad ? Event::Kind::pad : kind, item});
    if (count > 300) events_.push_back({kind, {}});
    // In C, what an array's initialiser leaves out is zero.
    if (part->is_list() && part->list->form == List::Form::braces && part->number == 0 && length != nullptr &&
        length->within(64) && program_.tokens[std::max(part->at, 1) - 1].is(","))
      events_.resize(std::max<std::size_t>(events_.size(), start + length->whole()), {kind, Value::of(0)});
  }
  spend(events_.size() - start);
  if (length != nullptr) {
    const auto sent = static_cast<double>(events_.size() - start);
    if (length->within(sent)) events_.resize(start + length->whole());
    if (!length->within(sent))
      events_.push_back(
          {Event::Kind::data, {.at = call.node.at, .name = length->is_known() ? "" : length->name}});
  }
  if (pause != nullptr && !pause->is_none()) events_.push_back({Event::Kind::wait, *pause});
}

}  // namespace panelscope::init
