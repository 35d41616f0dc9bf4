// Calls: which function is meant, whether it is followed, and what a call of an unknown one may have done.
#include <algorithm>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/init/tables.hpp"
#include "engine/init/walker.hpp"

namespace panelscope::init {
namespace {

constexpr std::size_t kDeepestCall = 16;
constexpr std::string_view kDisplayWords =
    "rotation rotate direction orientation invert inversion mirror swap display disp lcd tft panel window "
    "gamma";

bool is_table_like(const Value& value) {
  return value.is_list() && value.list->form != List::Form::text && value.list->weight > 1 &&
         value.list->items[0].field.empty();
}

bool is_super(const Node& node) { return node.text == "super"; }

/// The list that an argument lets the callee write to, if any.
const Node* exposed(const Node& argument) {
  if (argument.is(Node::Kind::name) || argument.is(Node::Kind::member)) return &argument;
  const bool wraps = argument.is(Node::Kind::cast) || argument.is(Node::Kind::index) ||
                     argument.is(Node::Kind::binary) ||
                     (argument.is(Node::Kind::unary) && argument.text == "&");
  return wraps ? exposed(argument.parts[0]) : nullptr;
}

}  // namespace

void Walker::survey(const Node& node, const Function* within,
                    std::multimap<std::string_view, const Function*>& callers) {
  for (const Node& part : node.parts) survey(part, within, callers);
  if (node.is(Node::Kind::assign) &&
      (node.parts[1].is(Node::Kind::name) || node.parts[1].is(Node::Kind::member)))
    aliases_[node.parts[0].text] = node.parts[1].text;
  if (!node.is(Node::Kind::call)) return;
  Callee& callee = callees_[node.text];
  if (callee.calls.empty()) callee.meaning = meaning_of(node.text);
  callee.calls.push_back(&node);
  // ST's libraries switch a peripheral with calls such as SPI_Cmd(SPI1, ENABLE).
  if (among(node.parts.back().text, "ENABLE DISABLE")) callee.meaning.role = Role::housekeeping;
  if (within != nullptr && within->name != node.text) callers.emplace(node.text, within);
}

void Walker::compare_calls(std::string_view name, Callee& callee) const {
  const auto all = [&](const auto& holds) {
    return std::ranges::all_of(callee.calls, [&](const Node* call) { return holds(call->parts); });
  };
  const std::vector<Node>& first = callee.calls[0]->parts;
  // A call's parts are its callee and then its arguments.
  for (std::size_t i = 1; i < 4; ++i) {
    const auto same_handle = [&](const std::vector<Node>& parts) {
      if (i + 1 >= parts.size() || parts[i].is(Node::Kind::string) || parts[i].is(Node::Kind::list) ||
          parts[i].end - parts[i].at > 8)
        return false;
      return (!parts[i].is(Node::Kind::number) || number_of(parts[i].text) < 4) &&
             program_.text_of(parts[i]) == program_.text_of(first[i]);
    };
    if (callee.handles + 1 == i && all(same_handle)) callee.handles = i;
    const auto counts_rest = [&](const std::vector<Node>& parts) {
      return i == parts.size() || (i < parts.size() && parts[i].is(Node::Kind::number) &&
                                   number_of(parts[i].text) == parts.size() - i - 1);
    };
    if (all(counts_rest) && !all([&](const std::vector<Node>& parts) { return parts.size() <= i + 2; }))
      callee.counts |= 1U << (i - 1);
  }
  // `command_param(x)`, with only ever one number, sends a parameter of a command.
  const auto one_number = [&](const std::vector<Node>& parts) {
    return parts.size() == callee.handles + 2 && !parts.back().is(Node::Kind::list) &&
           !parts.back().is(Node::Kind::string);
  };
  if (callee.meaning.role == Role::command && has_word(words_of(name), "data param parameter arg value") &&
      all(one_number))
    callee.meaning.role = Role::data;
}

/// Gathers the calls of each name, and what they have in common.
void Walker::survey() {
  std::multimap<std::string_view, const Function*> callers;
  survey(program_.top, nullptr, callers);
  for (const Function& function : program_.functions) survey(function.body, &function, callers);
  for (const Function& function : program_.functions) {
    Callee& callee = callees_[function.name];
    if (callee.calls.empty()) callee.meaning = meaning_of(function.name);
    if (callee.functions.size() < 32) callee.functions.push_back(&function);
  }
  std::vector<std::string_view> waiting;
  for (auto& [name, callee] : callees_) {
    if (callee.calls.size() >= 3) compare_calls(name, callee);
    if (callee.meaning.role == Role::command) waiting.push_back(name);
  }
  while (!waiting.empty()) {
    const auto [first, last] = callers.equal_range(waiting.back());
    waiting.pop_back();
    for (auto caller = first; caller != last; ++caller) {
      if (!std::exchange(callees_[caller->second->name].reaches_command, true))
        waiting.push_back(caller->second->name);
    }
  }
}

const Function* Walker::resolve(const Node& node, const Callee& callee) const {
  const Node& target = node.parts[0];
  const bool method = target.is(Node::Kind::member);
  const std::string_view object = method ? target.parts[0].text : "";
  std::string_view owner = method || !python_ ? frame_.owner : "";
  const auto base_of = [&](std::string_view name) {
    const auto base = program_.bases.find(name);
    return base == program_.bases.end() ? "" : base->second;
  };
  const bool own = !method || among(object, "self this cls Self");
  if (!own)
    owner =
        is_super(target.parts[0]) && frame_.function != nullptr ? base_of(frame_.function->owner) : object;
  const auto find_in = [&](std::string_view wanted) -> const Function* {
    const Function* found = nullptr;
    for (const Function* function : callee.functions) {
      if (function->owner != wanted || std::ranges::count(stack_, function) > 0) continue;
      if (found == nullptr || function->parameters.size() + 1 == node.parts.size()) found = function;
    }
    return found;
  };
  for (int steps = 0; !owner.empty() && steps < 8; ++steps, owner = base_of(owner)) {
    if (const Function* function = find_in(owner)) return function;
  }
  // Go and JavaScript call their own functions through an object.
  const bool plain = !method || (!python_ && target.parts[0].is(Node::Kind::name) &&
                                 (own || (callee.reaches_command && object != "time")));
  return plain ? find_in("") : nullptr;
}

Value Walker::call(const Node& node) {
  const auto alias = aliases_.find(node.text);
  const bool renamed = alias != aliases_.end() && callees_[node.text].meaning.role == Role::other &&
                       callees_[node.text].functions.empty() && callees_[alias->second].functions.size() == 1;
  Callee& callee = callees_[renamed ? alias->second : node.text];
  Call call{node, callee, renamed ? callee.functions[0] : resolve(node, callee)};
  const Node& target = node.parts[0];
  if (target.is(Node::Kind::member) && target.parts[0].is(Node::Kind::call) && !is_super(target.parts[0]))
    value_of(target.parts[0]);
  for (const Node& part : std::span(node.parts).subspan(1)) {
    Value value = value_of(part);
    if (!python_ || !part.is(Node::Kind::unary) || part.text != "*" || !value.is_list()) {
      call.arguments.push_back(std::move(value));
    } else {
      spend(value.items().size());
      call.arguments.insert(call.arguments.end(), value.items().begin(), value.items().end());
    }
  }
  at_ = node.at;
  if (options_.defines.contains(node.text)) return look_up({Node::Kind::name, node.text, node.at, node.end});
  if (call.function == nullptr) {
    if (copy_bytes(call)) return {};
    if (auto result = call_on_list(call)) return std::move(*result);
    if (auto result = call_builtin(node.text, call.arguments)) {
      spend(result->items().size() / 2);
      return std::move(*result);
    }
  }
  if (send(call)) return {};
  if (callee.meaning.role == Role::drawing) {
    add(node.at, Event::Kind::aside, "drawing is not part of the start-up");
    return {};
  }
  if (call.function == nullptr || stack_.size() >= kDeepestCall) {
    call_unknown(call);
    return Value::missing(node.text);
  }
  const Checkpoint start = checkpoint();
  Value result = enter(*call.function, call.arguments, &node);
  if (callee.meaning.sends()) check_followed(call, start);
  return result;
}

/// `site` is null for the function that the walk starts in.
Value Walker::enter(const Function& function, std::span<const Value> arguments, const Node* site) {
  const bool same_object = python_ && site != nullptr && !function.owner.empty() && !frame_.owner.empty();
  const std::string_view owner = same_object ? frame_.owner : function.owner;
  Frame outer = std::exchange(frame_, {fmt::format("{}#", ++frames_made_), owner, &function});
  stack_.push_back(&function);
  entered_.insert(function.at);
  const std::vector<Value> given = bind(arguments, site == nullptr);
  run(function.body);
  const Value* returned = stored(frame_.prefix + "return");
  Value result = returned != nullptr && frame_.exit == nullptr ? *returned : Value{};
  if (frame_.exit != nullptr) allow_for_exit();

  // A number that the function has written to through a pointer is not known to the caller any more.
  std::vector<const Node*> changed;
  for (std::size_t i = 0; site != nullptr && i < given.size() && i + 1 < site->parts.size(); ++i) {
    const Node& argument = site->parts[i + 1];
    if (!argument.is(Node::Kind::unary) || argument.text != "&" || !argument.parts[0].is(Node::Kind::name))
      continue;
    const Value* now = stored(frame_.prefix + std::string(function.parameters[i].name));
    if (given[i].is_list() && now != nullptr && now->list != given[i].list)
      changed.push_back(argument.parts.data());
  }
  stack_.pop_back();
  frame_ = std::move(outer);
  for (const Node* name : changed) store(key_of(*name, false), {});
  return result;
}

/// Gives the parameters of the function just entered their values, and returns those.
std::vector<Value> Walker::bind(std::span<const Value> arguments, bool outermost) {
  const Function& function = *frame_.function;
  if (python_ && !arguments.empty() && arguments[0].name == "self") arguments = arguments.subspan(1);
  std::vector<std::string> presets;
  std::vector<Value> given;
  for (const Parameter& parameter : function.parameters) {
    spend(1 + arguments.size() / 8);
    const std::span<const Value> rest = arguments.subspan(std::min(given.size(), arguments.size()));
    const auto keyword = std::ranges::find(arguments, parameter.name, &Value::field);
    Value value = Value::missing(parameter.name);
    if (parameter.rest && !outermost) {
      value = Value::of(List{{rest.begin(), rest.end()}});
    } else if (keyword != arguments.end() || (!rest.empty() && rest[0].field.empty())) {
      value = narrowed(keyword != arguments.end() ? *keyword : rest[0], parameter.type);
    } else if (!parameter.preset.is(Node::Kind::nothing)) {
      value = value_of(parameter.preset);
      if (outermost && value.is_number() && presets.size() < 12 && !options_.defines.contains(parameter.name))
        presets.push_back(fmt::format("{}={}", parameter.name, program_.text_of(parameter.preset)));
    }
    given.push_back(value);
    store(frame_.prefix + std::string(parameter.name), std::move(value));
  }
  if (!presets.empty())
    add(function.at, Event::Kind::note,
        fmt::format("{} is read with its defaults, {}", function.name, spoken_list(presets, "and")));
  return given;
}

/// The function may have returned early. Commands after that place get a note. Without any, what it has
/// stored since is unknown.
void Walker::allow_for_exit() {
  const auto since = std::span(events_).subspan(std::min(frame_.events_at_exit, events_.size()));
  spend(since.size() / 8);
  if (std::ranges::any_of(since, &Event::is_command)) {
    const Node& exit = *frame_.exit;
    add(exit.at, Event::Kind::note,
        fmt::format("`{}` at line {} is not known, and is taken not to end {} early", program_.text_of(exit),
                    program_.line_of(exit.at), frame_.function->name));
    return;
  }
  for (std::size_t i = frame_.journal_at_exit, end = journal_.size(); i < end; ++i) {
    if (const std::string key = journal_[i].first; key[0] != '#') store(key, {});
  }
}

/// The methods of lists.
std::optional<Value> Walker::call_on_list(const Call& call) {
  const Node& target = call.node.parts[0];
  if (!target.is(Node::Kind::member) ||
      !among(target.text,
             "append extend push push_back insert pop remove reverse size len data iter items get to_bytes"))
    return std::nullopt;
  const Value list = value_of(target.parts[0]);
  if (target.text == "to_bytes") {
    std::vector<Value> arguments = call.arguments;
    if (target.parts[0].text != "int") arguments.insert(arguments.begin(), list);
    return call_builtin(target.text, arguments);
  }
  if (!list.is_list()) return std::nullopt;
  if (among(target.text, "size len")) return Value::of(static_cast<double>(list.items().size()));
  if (among(target.text, "data iter items get")) return target.text == "get" ? Value{} : list;
  Value changed;
  if (call.arguments.size() == 1 && among(target.text, "append extend push push_back")) {
    changed = calculate("+", list,
                        target.text == "extend" ? call.arguments[0] : Value::of(List{call.arguments}), true);
    spend(changed.items().size());
  }
  rewrite(list, changed);
  return Value{};
}

/// `memcpy` and `struct.pack_into`, where all is known.
bool Walker::copy_bytes(const Call& call) {
  const std::vector<Value>& arguments = call.arguments;
  const bool packs = call.node.text == "pack_into";
  if (packs ? arguments.size() < 4 : call.node.text != "memcpy" || arguments.size() != 3) return false;
  const Value& target = arguments[packs ? 1 : 0];
  Value source = arguments[1];
  if (packs) {
    std::vector<Value> rest(arguments.begin() + 2, arguments.end());
    rest[0] = arguments[0];
    source = *call_builtin("pack", rest);
  }
  if (!target.is_list() || !source.is_list() || !arguments[2].within(255) || target.list->width != 1 ||
      target.list->weight > 1024)
    return false;
  const auto at = static_cast<std::size_t>(target.whole() + (packs ? arguments[2].whole() : 0));
  const std::size_t count = packs ? source.items().size() : arguments[2].whole();
  List list = *target.list;
  if (count > source.items().size() || at + count > list.items.size()) return false;
  spend(list.items.size());
  std::ranges::copy(source.items().first(count), list.items.begin() + static_cast<std::ptrdiff_t>(at));
  rewrite(target, Value::of(std::move(list)));
  return true;
}

bool Walker::send_table(const Value& table) {
  if (!table.is_list()) return false;
  spend(4 * table.list->weight);
  const Events events = decode_table(table, program_).events;
  events_.insert(events_.end(), events.begin(), events.end());
  return !events.empty();
}

/// A function that is not in the file is taken to send the tables that it is given. Returns whether there
/// were any.
bool Walker::send_tables(const Call& call) {
  bool sent = false;
  for (const Value& argument : call.arguments) {
    if (!argument.is_list() || argument.number > 0) continue;
    if (send_table(argument)) {
      sent = true;
    } else if (is_table_like(argument) && argument.list->weight >= 12 &&
               meaning_of(argument.name).starts_up) {
      const Decoded failure = decode_table(argument, program_);
      add(failure.fault_at, Event::Kind::refusal,
          fmt::format("the table {} cannot be read: {}", argument.name, failure.fault));
    }
  }
  // Adafruit's Python drivers leave it to a base class to send their `_INIT`.
  const Node& target = call.node.parts[0];
  if (sent || !target.is(Node::Kind::member) || !is_super(target.parts[0]) || target.text != "init")
    return sent;
  const Value* table = stored(fmt::format("{}._INIT", frame_.owner));
  if (table == nullptr || !send_table(Value(*table))) return false;
  add(target.at, Event::Kind::note, "the base class, which is not in the file, is taken to send _INIT");
  return true;
}

void Walker::call_unknown(const Call& call) {
  const Node& node = call.node;
  const Node& target = node.parts[0];
  const std::vector<Value>& arguments = call.arguments;
  const Meaning& meaning = call.callee.meaning;
  const std::string words = words_of(node.text);
  const bool copies = has_word(words, "memcpy memset memmove");
  const bool harmless =
      meaning.role == Role::housekeeping || among(node.text, "super isinstance format") ||
      (target.is(Node::Kind::member) && meaning_of(target.parts[0].text).role == Role::housekeeping);
  if (!harmless && !copies && send_tables(call)) return;
  // It may write to what it is given.
  for (std::size_t i = 0; i < arguments.size() && i + 1 < node.parts.size(); ++i) {
    const Node* name = exposed(node.parts[i + 1]);
    const bool writes =
        copies ? i == 0 : node.parts[i + 1].text == "&" || has_word(words, "into readinto read");
    if (name == nullptr || !writes || !arguments[i].is_list() || stored(key_of(*name, false)) == nullptr)
      continue;
    rewrite(arguments[i], {});
    store(key_of(*name, false), {});
  }
  if (harmless) return;

  const Value last = arguments.empty() ? Value{} : arguments.back();
  const bool takes_byte = !meaning.starts_up && last.within(255) && last.sort != Value::Sort::truth;
  const bool takes_code =
      takes_byte && arguments.size() == 1 && last.number > 1 && is_command(static_cast<int>(last.whole()));
  const bool started = std::ranges::any_of(events_.rbegin(), events_.rend(), &Event::is_command);
  if (!started) spend(events_.size() / 4);
  const bool may_be_data = started && (takes_byte || meaning.role == Role::bus);
  Event& event = add(node.at, may_be_data || takes_code ? Event::Kind::doubt : Event::Kind::aside,
                     fmt::format("{} is not in this file, and may send something",
                                 node.text.empty() ? "the function" : node.text));
  event.minor = meaning.role != Role::bus && !has_word(words, kDisplayWords) &&
                std::ranges::none_of(arguments, is_table_like);
}

}  // namespace panelscope::init
