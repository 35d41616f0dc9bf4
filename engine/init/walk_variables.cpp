// Variables, which are all in one map. The key of a local starts with the number of its call, and that of a
// class's constant with the class. A `#` marks the walker's own state, which is undone with them.
#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/expressions.hpp"
#include "engine/init/walker.hpp"

namespace panelscope::init {
namespace {

bool is_self(const Node& node) { return node.is(Node::Kind::name) && among(node.text, "self this cls Self"); }

/// Gives the items of a struct, or of each struct of an array, the names of their fields.
Value with_fields(const Value& value, const std::vector<std::string_view>& fields, bool array) {
  if (!value.is_list() || value.list->form != List::Form::braces) return value;
  List list = *value.list;
  for (std::size_t i = 0; i < list.items.size(); ++i) {
    Value& item = list.items[i];
    if (array) item = with_fields(item, fields, false);
    if (!array && item.field.empty() && i < fields.size()) item.field = fields[i];
  }
  // What an initialiser leaves out is zero.
  for (const std::string_view field :
       std::span(fields).first(array || fields.size() > 8 ? 0 : fields.size())) {
    if (std::ranges::count(list.items, field, &Value::field) > 0) continue;
    list.items.push_back(Value::of(0));
    list.items.back().field = field;
  }
  Value result = Value::of(std::move(list));
  result.at = value.at;
  return result;
}

}  // namespace

Value Walker::look_up(const Node& node) {
  const std::string_view name = node.text;
  if (const auto given = options_.defines.find(name); given != options_.defines.end()) {
    const Token& token = given->second[0];
    if (!token.is_name()) return Value::of(number_of(token.text).value_or(0));
    if (!options_.defines.contains(token.text))
      return look_up({Node::Kind::name, token.text, node.at, node.end});
  }
  const std::string key = key_of(node, false);
  const Value* found = stored(key);
  const bool member = node.is(Node::Kind::member);
  if (found == nullptr && member && !is_self(node.parts[0])) {
    Value object = value_of(node.parts[0]);
    if (program_.tokens[node.end - 2].is("->") && !object.items().empty() && object.items()[0].field.empty())
      object = Value(object.items()[0]);
    spend(object.items().size() / 8);
    const auto field = std::ranges::find(object.items(), name, &Value::field);
    if (field != object.items().end()) return *field;
    if (!is_upper_case(name) && !program_.tokens[node.end - 2].is("::") && name != "Millisecond")
      return Value::missing(name);
    found = stored(key_of({Node::Kind::name, name}, false));
  }
  if (found == nullptr) {
    spend(is_upper_case(name) ? 10 : 0);
    return known_constant(name, options_.naming);
  }
  Value value = *found;
  const bool local = frame_.function != nullptr && key.starts_with(frame_.prefix);
  if (!local && value.items().size() <= 1) value.at = -1;
  if (value.is_known() ? !local : value.name.empty()) value.name = name;
  return value;
}

std::string Walker::key_of(const Node& node, bool writing) const {
  const bool member = node.is(Node::Kind::member);
  std::string name(node.text);
  if (member && !is_self(node.parts[0])) {
    const Node& object = node.parts[0];
    const bool path = object.is(Node::Kind::name) || object.is(Node::Kind::member);
    return path ? fmt::format("{}.{}",
                              object.is(Node::Kind::name) ? std::string(object.text) : key_of(object, false),
                              name)
                : "";
  }
  if (!member && frame_.function != nullptr) {
    const bool own = python_ && writing && !frame_.globals.contains(node.text);
    if (own || stored(frame_.prefix + name) != nullptr) return frame_.prefix + name;
  }
  if (member && python_ && (writing || stored("self." + name) != nullptr)) return "self." + name;
  std::string_view owner = member || !python_ || frame_.function == nullptr ? frame_.owner : "";
  for (int steps = 0; !owner.empty() && steps < 8; ++steps) {
    std::string key = fmt::format("{}.{}", owner, name);
    if (stored(key) != nullptr || (python_ && writing)) return key;
    const auto base = program_.bases.find(owner);
    owner = base == program_.bases.end() ? "" : base->second;
  }
  return member && python_ ? "self." + name : name;
}

const Value* Walker::stored(const std::string& key) const {
  const auto found = variables_.find(key);
  return found == variables_.end() ? nullptr : &found->second;
}

void Walker::store(const std::string& key, Value value) {
  if (key.empty()) return;
  spend(2 + key.size() / 16);
  const Value* before = stored(key);
  journal_.emplace_back(key, before != nullptr ? std::optional(*before) : std::nullopt);
  variables_[key] = std::move(value);
}

void Walker::roll_back(const Checkpoint& to) {
  events_.resize(std::min(to.events, events_.size()));
  for (; journal_.size() > to.journal; journal_.pop_back()) {
    auto& [key, before] = journal_.back();
    if (before) variables_[key] = std::move(*before);
    if (!before) variables_.erase(key);
  }
}

void Walker::declare(const Node& node) {
  const std::string_view type = node.parts[2].text;
  const std::size_t sent = events_.size();
  Value value = narrowed(value_of(node.parts[0]), type);
  // A call in a list of items is a macro that makes some, whatever its name.
  if (node.parts[0].is(Node::Kind::list)) events_.resize(sent);
  const bool array = node.at + 1 < std::ssize(program_.tokens) && program_.tokens[node.at + 1].is("[");
  const Value size = value_of(node.parts[1]);
  const bool fresh = node.parts[0].is(Node::Kind::list) || node.parts[0].is(Node::Kind::string) ||
                     node.parts[0].is(Node::Kind::unary) || node.parts[0].is(Node::Kind::cast);
  if (!array && width_of_type(type) > 0 && value.items().size() == 1) value = Value(value.items()[0]);
  if (array && width_of_type(type) > 0 &&
      (value.is_list() ? value.list->depth == 0
                       : node.parts[0].is(Node::Kind::nothing) && size.within(256))) {
    List list = value.is_list() ? *value.list : List{};
    list.width = width_of_type(type);
    for (Value& item : list.items) item = narrowed(item, type);
    if (size.within(256) && size.whole() > std::ssize(list.items))
      list.items.resize(size.whole(), value.is_list() ? Value::of(0) : Value{});
    spend(list.items.size());
    value = Value::of(std::move(list));
    value.at = node.at;
  }
  if (const auto fields = program_.fields.find(type); fields != program_.fields.end() && fresh)
    value = with_fields(value, fields->second, array);
  if (value.is_list() && fresh && !program_.tokens[node.at].foreign)
    lists_.insert({node.at, {node.text, frame_.owner, node.at, value}});
  const std::string name(node.text);
  if (frame_.function != nullptr) return store(frame_.prefix + name, value);
  // A second declaration, such as an `extern`, keeps the value.
  const std::string key = frame_.owner.empty() ? name : fmt::format("{}.{}", frame_.owner, name);
  if (!frame_.owner.empty() && program_.constructed.contains(node.text)) value = {};
  if (!node.parts[0].is(Node::Kind::nothing) || stored(key) == nullptr) store(key, value);
}

void Walker::assign(const Node& target, Value value) {
  spend(1);
  if (target.is(Node::Kind::name) || target.is(Node::Kind::member))
    return store(key_of(target, true), std::move(value));
  if (target.is(Node::Kind::list)) {
    const bool fits = value.items().size() == target.parts.size();
    for (std::size_t i = 0; i < target.parts.size(); ++i)
      assign(target.parts[i], fits ? value.items()[i] : Value{});
    return;
  }
  if (target.parts.empty() || target.is(Node::Kind::call)) return;
  const Node& holder = target.parts[0];
  Value old = value_of(holder);
  // A buffer whose size is not known, as from `malloc`, still keeps what is written to it.
  if (!old.is_known() && target.is(Node::Kind::index) && holder.is(Node::Kind::name)) {
    old = Value::of(List{std::vector(32, Value::missing(holder.text))});
    store(key_of(holder, false), old);
  }
  Value index = target.is(Node::Kind::index) ? value_of(target.parts[1])
                                             : (target.text == "*" ? Value::of(0) : Value{});
  if (!old.is_list()) return;
  index.number += old.number;
  Value changed;
  if (old.list->form != List::Form::dictionary && old.list->items.size() <= 1024 &&
      index.within(static_cast<double>(old.list->items.size()) - 1)) {
    List list = *old.list;
    spend(list.items.size());
    value.field = list.items[index.whole()].field;
    list.items[index.whole()] =
        list.width == 1 && !python_ ? narrowed(std::move(value), "u8") : std::move(value);
    changed = Value::of(std::move(list));
  }
  rewrite(old, changed);
  if (holder.is(Node::Kind::index) ||
      (holder.is(Node::Kind::member) && stored(key_of(holder, false)) == nullptr))
    assign(holder, changed);
}

/// Lists never change, so a write makes a new one and hands it to every variable that has the old.
void Walker::rewrite(const Value& old, const Value& changed) {
  if (!old.is_list()) return;
  spend(variables_.size() / 32);
  for (const auto& [key, value] : variables_) {
    if (value.list == old.list) {
      Value moved = changed;
      moved.number = value.number;
      store(key, moved);
    } else if (value.is_list() && (value.list->whole == old.list || value.list == old.list->whole)) {
      store(key, {});
    }
  }
}

void Walker::forget_assigned(const Node& node) {
  spend(1);
  if (node.is(Node::Kind::assign) || node.is(Node::Kind::each) || node.is(Node::Kind::postfix) ||
      (node.is(Node::Kind::unary) && among(node.text, "++ --"))) {
    const Node* target = node.parts.data();
    while (target->is(Node::Kind::index) || target->is(Node::Kind::slice) || target->is(Node::Kind::unary) ||
           target->is(Node::Kind::postfix))
      target = target->parts.data();
    if (target != node.parts.data() && (target->is(Node::Kind::name) || target->is(Node::Kind::member)))
      rewrite(look_up(*target), {});
    if (target->is(Node::Kind::name) || target->is(Node::Kind::member) || target->is(Node::Kind::list))
      assign(*target, {});
  }
  for (const Node& part : node.parts) forget_assigned(part);
}

}  // namespace panelscope::init
