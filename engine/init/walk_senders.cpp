// Which calls reach the chip: as commands, as data, as waits or at the D/C pin.
#include <algorithm>
#include <cmath>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/init/expressions.hpp"
#include "engine/init/walker.hpp"

namespace panelscope::init {
namespace {

/// Whether the code takes the high byte of something.
bool splits_word(const Node& node) {
  if (node.is(Node::Kind::binary) && !node.parts[0].is(Node::Kind::number) &&
      ((node.text == ">>" && node.parts[1].text == "8") || (node.text == "/" && node.parts[1].text == "256")))
    return true;
  if (node.is(Node::Kind::call) && meaning_of(node.text).wide && meaning_of(node.text).role != Role::other)
    return true;
  return std::ranges::any_of(node.parts, splits_word);
}

bool is_wide_sender(const Function& function) {
  return !function.parameters.empty() && width_of_type(function.parameters.back().type) != 1 &&
         function.body.end - function.body.at < 200 && splits_word(function.body);
}

bool names_command_first(const Function& function) {
  for (const Parameter& parameter : function.parameters) {
    const Slot slot = slot_of(parameter.name);
    if (slot == Slot::data) return false;
    if (slot == Slot::command)
      return parameter.type != "bool" && has_word(words_of(parameter.name), "cmd command");
  }
  return false;
}

/// Whether the events are what a call with this command and data should send.
bool carries(std::span<const Event> events, std::span<const Value> payload) {
  const auto first = std::ranges::find_if(events, &Event::is_sent);
  if (first == events.end() || !first->is_command() || !first->value.is(payload[0].number)) return false;
  const bool has_data = payload.size() > 1 && !payload[1].is_none() && !payload.back().is(0) &&
                        (!payload[1].is_list() || !payload[1].items().empty());
  if (has_data && std::ranges::none_of(events, &Event::is_data)) return false;
  const auto is_lost = [](const Event& event) {
    return event.kind == Event::Kind::dropped || (event.is_sent() && !event.value.is_known());
  };
  return !std::ranges::all_of(payload, &Value::is_known) || std::ranges::none_of(events, is_lost);
}

/// 0 for a word that means a command, 1 for one that means data.
std::optional<int> dc_level_in(std::string_view words) {
  if (has_word(words, "low lo clr clear reset off 0 l cmd command c")) return 0;
  return has_word(words, "high hi set on 1 h data dat d") ? std::optional(1) : std::nullopt;
}

}  // namespace

/// Whether the call was one that sends or waits, and so is done with.
bool Walker::send(const Call& call) {
  const Node& node = call.node;
  const Node& target = node.parts[0];
  const Role role = call.callee.meaning.role;
  const bool followed = call.function != nullptr && call.callee.reaches_command;
  if (role == Role::wait && !followed) return wait(call);
  if (!followed && set_dc(node, call.arguments)) return true;
  if (target.is(Node::Kind::member) &&
      has_word(words_of(target.parts[0].text), "wire serial i2c uart log logger stdout touch axp"))
    return true;
  // Only its body tells in how many bytes it sends a number.
  if (role == Role::command && call.function != nullptr && call.arguments.size() > 1 &&
      call.arguments.back().is_number() && std::ranges::none_of(call.arguments, &Value::is_list) &&
      is_wide_sender(*call.function))
    return false;
  if (followed || role == Role::drawing || role == Role::housekeeping) return false;

  // Linux has a function for each standard command. Of those with several numbers, the bytes are not known.
  if (call.function == nullptr && node.text.starts_with("mipi_dsi_dcs_") && role != Role::command) {
    std::string name = upper_case(node.text);
    if (name.ends_with("_MULTI")) name.resize(name.size() - 6);
    std::vector<Value> payload = payload_of(call, Slot::data);
    if (call.arguments.size() == 1) payload.clear();
    payload.insert(payload.begin(), known_constant(name, options_.naming));
    payload[0].name = node.text;
    payload[0].at = node.at;
    if (payload.size() > 2) payload[1] = {};
    send_command(call, payload);
    return true;
  }
  if (role == Role::command ||
      (call.function != nullptr && role == Role::bus && names_command_first(*call.function))) {
    const std::vector<Value> payload = payload_of(call, Slot::command);
    if (!payload.empty()) send_command(call, payload);
    store("#dc", {});
    return !payload.empty();
  }
  if (role == Role::data) {
    const std::vector<Value> payload = payload_of(call, Slot::data);
    const Value* dc = stored("#dc");
    // With D/C just set low, this is how a function of another name sends its command.
    if (dc != nullptr && dc->is(0) && stored(frame_.prefix + "#dc") != nullptr && !payload.empty()) {
      send_command(call, payload);
    } else {
      send_data(call, payload, sends_words(call) ? Event::Kind::word : Event::Kind::data);
    }
    return !payload.empty();
  }
  return !call.arguments.empty() && send_on_bus(call);
}

/// Where the body of a sender was not understood, its name still says what it does.
void Walker::check_followed(const Call& call, const Checkpoint& start) {
  const bool command = call.callee.meaning.role == Role::command;
  const std::vector<Value> payload = payload_of(call, command ? Slot::command : Slot::data);
  if (payload.empty() || (!payload[0].is_known() && !command)) return;
  const auto sent = std::span(events_).subspan(start.events);
  spend(sent.size() / 4);
  bool understood =
      std::ranges::any_of(sent, [](const Event& event) { return event.is_sent() && event.value.is_known(); });
  // A function such as `send_commands(2)` has a number that is no command.
  const bool sends_many =
      call.function->parameters.size() == 1 && std::ranges::count_if(sent, &Event::is_command) > 2;
  if (command && payload[0].is_number() && !sends_many) understood = carries(sent, payload);
  if (understood || (!payload[0].is_known() && call.callee.reaches_command)) return;
  roll_back(start);
  store("#dc", {});
  if (command) send_command(call, payload);
  if (!command) send_data(call, payload, Event::Kind::data);
}

/// For a call such as `lcd_write(LCD_CMD, 0x11)`, where an argument says what is sent.
bool Walker::send_by_flag(const Call& call, std::vector<Value> payload) {
  if (call.arguments.size() < 2 || call.arguments.size() > 5) return false;
  for (const Value& flag : call.arguments) {
    const std::string words = is_upper_case(flag.name) ? words_of(flag.name) : "";
    const bool command = has_word(words, "cmd command");
    if (command == has_word(words, "data dat")) continue;
    if ((flag.is_known() && !flag.within(1)) || known_constant(flag.name, {}).is_known()) continue;
    std::erase_if(payload, [&](const Value& value) { return value.name == flag.name; });
    if (payload.empty()) return false;
    if (command) send_command(call, payload);
    if (!command) send_data(call, payload, Event::Kind::data);
    return true;
  }
  return false;
}

/// For a function whose name does not say what it sends. A flag may tell, or the D/C pin, or what its other
/// calls are given.
bool Walker::send_on_bus(const Call& call) {
  const bool bus = call.callee.meaning.role == Role::bus;
  std::vector<Value> payload = payload_of(call, Slot::data);
  if (bus && send_by_flag(call, payload)) return true;
  const Value* dc = stored("#dc");
  const bool sets_dc =
      call.function != nullptr &&
      std::any_of(program_.tokens.begin() + call.function->body.at,
                  program_.tokens.begin() + std::min(call.function->body.end, call.function->body.at + 200),
                  [&](const Token& token) { return token.is_name() && names_dc(words_of(token.text)); });
  if (call.function != nullptr) spend(20);
  if (payload.empty() || sets_dc) return false;
  // Of several numbers, any may be a port or a pin.
  const bool plain = payload.size() == 1 || !std::ranges::all_of(payload, &Value::is_number);
  // What is called just after D/C is set high does not take only commands, whatever its other calls suggest.
  if (const Value* own = stored(frame_.prefix + "#dc");
      own != nullptr && own->is(1) && dc != nullptr && dc->is(1) && bus && payload.size() == 1)
    call.callee.takes_commands = false;
  if (bus && plain && dc != nullptr && dc->is_number() && !takes_commands(call.callee)) {
    if (dc->is(0)) send_command(call, payload);
    if (!dc->is(0)) send_data(call, payload, sends_words(call) ? Event::Kind::word : Event::Kind::data);
    return true;
  }
  if (call.callee.reaches_command || call.callee.meaning.starts_up) return false;
  // A command and its data, as in `self.write(command, data)`.
  const bool paired = bus && call.function == nullptr && call.arguments.size() == 2 && payload.size() == 2 &&
                      slot_of(call.node.parts[1].text) == Slot::command && payload[0].is_number() &&
                      !payload[1].is_number();
  if (paired || takes_commands(call.callee)) {
    payload = payload_of(call, Slot::command);
    if (!payload.empty()) send_command(call, payload);
    return true;
  }
  // What is left may be data, if it comes straight after a command and there is nothing else that it could
  // be.
  const bool follows_command = !events_.empty() && events_.back().is_sent();
  if (!follows_command || !plain ||
      (!bus && (call.callee.calls.size() < 6 || payload.size() > 1 || !payload[0].within(255))) ||
      (call.function != nullptr && call.function->parameters.size() > call.callee.handles + 1))
    return false;
  if (payload[0].is_list() && payload[0].list->depth > 0) return false;
  send_data(call, payload, call.callee.meaning.wide ? Event::Kind::word : Event::Kind::likely_data);
  return true;
}

/// Whether the file's calls of it nearly all start with a command's code, and wake or set up a chip.
bool Walker::takes_commands(Callee& callee) {
  if (callee.takes_commands) return *callee.takes_commands;
  callee.takes_commands = false;
  std::set<std::int64_t> codes;
  int strangers = 0;
  for (const Node* call : callee.calls) {
    if (callee.handles + 1 >= call->parts.size()) continue;
    const Node& first = call->parts[callee.handles + 1];
    if (first.is(Node::Kind::call) ||
        (first.parts.size() > 1 && !first.is(Node::Kind::member) && !first.is(Node::Kind::list)))
      continue;
    const Checkpoint start = checkpoint();
    Value value = value_of(first);
    roll_back(start);
    if (!value.items().empty()) value = Value(value.items()[0]);
    if (!value.is_number()) continue;
    if (value.within(255) && is_command(static_cast<int>(value.whole())) && !value.is(0)) {
      codes.insert(value.whole());
    } else {
      ++strangers;
    }
  }
  using namespace chips::dcs;
  callee.takes_commands =
      std::ssize(codes) > 4 * strangers &&
      codes.count(SLPOUT) + codes.count(DISPON) + codes.count(COLMOD) + codes.count(MADCTL) >= 2;
  return *callee.takes_commands;
}

bool Walker::sends_words(const Call& call) const {
  if (call.arguments.empty() || !call.arguments.back().is_number() ||
      std::ranges::any_of(call.arguments, &Value::is_list))
    return false;
  if (call.callee.meaning.wide) return true;
  if (call.function != nullptr) return is_wide_sender(*call.function);
  // Where a file has LCD_WR_DATA8 for a byte, its LCD_WR_DATA sends two.
  return std::ranges::any_of(std::array{"8", "_8", "_8bit", "_8Bit", "8bit"}, [&](const char* suffix) {
    return callees_.contains(std::string(call.node.text) + suffix);
  });
}

bool Walker::wait(const Call& call) {
  if (call.arguments.empty()) return false;
  const bool handle = call.arguments.size() > 1 && !call.arguments[0].is_number();
  Value length = call.arguments[handle ? 1 : 0];
  if (length.sort == Value::Sort::truth) return false;
  const std::string_view name = call.node.text;
  double unit_ms = call.callee.meaning.unit_ms;
  if (unit_ms == 0 && call.function != nullptr && !call.function->parameters.empty())
    unit_ms = meaning_of("delay_" + std::string(call.function->parameters.back().name)).unit_ms;
  if (unit_ms == 0) {
    const bool seconds = among(name, "sleep wait") && (python_ || length.sort == Value::Sort::real ||
                                                       (name == "sleep" && length.number < 5));
    unit_ms = seconds ? 1000 : 1;
    // So large a number counts the rounds of a busy loop.
    if (length.number > 5000) length = {.at = length.at};
    const bool ticks = name == "vTaskDelay" && call.node.parts[1].is(Node::Kind::number);
    if (length.is_number() && (ticks || (!python_ && among(name, "sleep wait")) || call.function != nullptr))
      add(call.node.at, Event::Kind::note,
          fmt::format("{} is taken to count {}", name, seconds ? "seconds" : "milliseconds"));
  }
  // Rounded to a nanosecond, so that 0.12 s is exactly 120 ms.
  length.number = std::round(length.number * unit_ms * 1e6) / 1e6;
  events_.push_back({Event::Kind::wait, length});
  return true;
}

/// Follows the D/C pin through a call, an assignment or a macro. Returns whether `node` set it.
bool Walker::set_dc(const Node& node, std::span<const Value> arguments) {
  const bool is_call = node.is(Node::Kind::call);
  const Node& target = is_call ? node.parts[0] : node;
  if (!target.is(Node::Kind::name) && !target.is(Node::Kind::member)) return false;
  std::string words = words_of(target.text);
  if (target.is(Node::Kind::member)) words = words_of(target.parts[0].text) + ' ' + words;

  // The pin is in the name, as in `DC_LOW()` and `self.dc(0)`, or an argument, as in `digitalWrite(DC, LOW)`.
  const auto pin = std::ranges::find_if(
      arguments, [&](const Value& value) { return is_call && names_dc(words_of(value.name)); });
  const bool by_argument =
      pin != arguments.end() && has_word(words, "gpio gpiod digital pin bits io") && arguments.size() <= 3;
  if (!by_argument &&
      (!names_dc(words) || arguments.size() > 2 ||
       (is_call && callees_[node.text].meaning.role == Role::bus && target.is(Node::Kind::name))))
    return false;
  // An assignment that gives a variable its pin is not a level.
  if (!is_call && !arguments.empty() && !arguments[0].within(1)) return false;
  Value level;
  if (!arguments.empty() &&
      (by_argument ? pin + 1 != arguments.end()
                   : arguments.back().is_number() || has_word(words, "set") || !dc_level_in(words))) {
    if (arguments.back().within(1) && !has_word(words, "mode direction dir init")) level = arguments.back();
  } else if (const auto said = dc_level_in(words)) {
    level = Value::of(*said);
  }
  store("#dc", level);
  store(frame_.prefix + "#dc", level);  // This function has set it itself.

  return is_call || arguments.empty() || !python_ || target.text == "value";
}

}  // namespace panelscope::init
