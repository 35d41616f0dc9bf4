// Expressions.
#include <algorithm>

#include "engine/base/text.hpp"
#include "engine/init/expressions.hpp"
#include "engine/init/walker.hpp"

namespace panelscope::init {
Value Walker::value_of(const Node& node) {
  ++depth_;
  spend(1);
  Value value = compute(node);
  --depth_;
  if (value.at < 0) value.at = node.at;
  value.field = node.is(Node::Kind::field) ? node.text : "";
  return value;
}

Value Walker::compute(const Node& node) {
  switch (node.kind) {
    case Node::Kind::number: {
      const auto number = number_of(node.text);
      if (!number) return {};
      const bool real = node.text.find('.') != std::string_view::npos ||
                        *number != static_cast<double>(static_cast<std::int64_t>(std::min(*number, 1e15)));
      Value value = Value::of(*number, real ? Value::Sort::real : Value::Sort::integer);
      value.name = program_.tokens[node.at].macro;
      return value;
    }
    case Node::Kind::string:
    case Node::Kind::list: return list_of(node);
    case Node::Kind::name:
    case Node::Kind::member: return look_up(node);
    case Node::Kind::field: return value_of(node.parts[0]);
    case Node::Kind::entry: return Value::of(List{{value_of(node.parts[0]), value_of(node.parts[1])}});
    case Node::Kind::cast: {
      Value value = narrowed(value_of(node.parts[0]), node.text);
      // A compound literal is no longer than its items.
      const int width = width_of_type(node.text);
      return value.is_list() && node.parts[0].is(Node::Kind::list) && width > 0
                 ? Value::of(List{value.list->items, List::Form::other, width})
                 : value;
    }
    case Node::Kind::call: return call(node);
    case Node::Kind::index:
    case Node::Kind::slice: return item_of(node);
    case Node::Kind::choice: {
      const Value condition = value_of(node.parts[0]);
      if (const auto holds = condition.truth()) return value_of(node.parts[*holds ? 1 : 2]);
      fork({{{&node.parts[1], 1}, node.parts.data()}, {{&node.parts[2], 1}, &node.parts[2]}}, node.parts[0],
           condition, Fork::value);
      return *stored("#value");
    }
    case Node::Kind::block: {
      Value last;
      for (const Node& part : node.parts) last = value_of(part);
      return last;
    }
    case Node::Kind::opaque: pass_over(node); return {};
    case Node::Kind::unary:
    case Node::Kind::postfix:
    case Node::Kind::binary:
    case Node::Kind::assign: return operate(node);
    default: return {};
  }
}

Value Walker::list_of(const Node& node) {
  List list{.form = node.text == "{" ? List::Form::braces : List::Form::other};
  if (node.is(Node::Kind::string)) {
    list.form = List::Form::text;
    for (int at = node.at; at < node.end; ++at) {
      const std::string bytes = bytes_of(program_.tokens[at].text);
      if (list.items.size() + bytes.size() > kMaxItems / 4) return {};
      spend(bytes.size() / 2);
      for (const char byte : bytes)
        list.items.push_back({Value::Kind::number, Value::Sort::integer, at,
                              static_cast<double>(static_cast<unsigned char>(byte))});
    }
  }
  for (const Node& part : node.parts) {
    if (part.is(Node::Kind::entry)) list.form = List::Form::dictionary;
    if (part.is(Node::Kind::entry) != node.parts[0].is(Node::Kind::entry) ||
        (part.is(Node::Kind::unary) && part.text == "*" && python_))
      return {};
    list.items.push_back(value_of(part));
    if (part.is(Node::Kind::entry) && !list.items.back().is_list()) return {};
    if (part.is(Node::Kind::name))
      list.items.back().at =
          stored(frame_.prefix + std::string(part.text)) != nullptr && frame_.function != nullptr
              ? list.items.back().at
              : part.at;
  }

  return Value::of(std::move(list));
}

Value Walker::operate(const Node& node) {
  const std::string_view mark = node.text;
  const Node& first = node.parts[0];
  if (node.is(Node::Kind::assign) || mark == "++" || mark == "--") {
    Value value = node.is(Node::Kind::assign) ? value_of(node.parts[1]) : Value::of(1);
    const Value before = mark == "=" ? Value{} : value_of(first);
    if (mark != "=") value = calculate(mark.substr(0, mark.size() - 1), before, value, python_);
    if (python_ && value.is_list() && mark != "=") spend(value.items().size());
    if (mark != "=" || !set_dc(first, {&value, 1})) assign(first, value);
    if (mark == "=" && value.is_list() && !node.parts[1].is(Node::Kind::name) &&
        !node.parts[1].is(Node::Kind::member) && python_)
      lists_.insert({node.at, {first.text, frame_.owner, node.at, value}});
    return node.is(Node::Kind::postfix) ? before : value;
  }
  if (mark == "sizeof") return size_of(first);
  if (node.is(Node::Kind::unary)) {
    if (mark == "&" && first.is(Node::Kind::index))
      return calculate("+", value_of(first.parts[0]), value_of(first.parts[1]), false);
    Value operand = value_of(first);
    if (mark == "&") return operand.is_number() ? Value::of(List{{operand}}) : operand;
    if (mark != "*" || python_ || !operand.is_list()) return mark == "*" ? operand : calculate(mark, operand);
    return operand.items().empty() ? Value{} : operand.items()[0];
  }
  const Node& second = node.parts[1];
  if (mark == "/" && first.text == "sizeof" && second.text == "sizeof" && first.is(Node::Kind::unary)) {
    const Value array = value_of(first.parts[0]);
    return array.is_list() ? Value::of(static_cast<double>(array.items().size()))
                           : Value::missing(array.name);
  }
  Value left = value_of(first);
  if (!among(mark, "&& ||")) {
    const Value right = value_of(second);
    if (left.is_list() && (python_ || right.is_list()))
      spend((left.list->weight + (right.is_list() ? right.list->weight : 1000)) / (mark == "+" ? 1 : 8));
    if (mark.ends_with("in") && right.is_list()) spend(right.list->weight);
    return calculate(mark, left, right, python_);
  }
  const bool decisive = mark == "||";
  if (left.truth() == decisive) return python_ ? left : Value::of(decisive ? 1 : 0, Value::Sort::truth);
  if (left.is_known()) return python_ ? value_of(second) : narrowed(value_of(second), "bool");
  // The right side may not be reached. Python's `given or DEFAULT` selects a table in this way.
  const Node nothing;
  const Checkpoint start = checkpoint();
  const Value right = value_of(second);
  if (right.is_list() || events_.size() > start.events) {
    roll_back(start);
    fork({{{&nothing, 1}, &first}, {{&second, 1}, &second}}, first, left, Fork::value);
    return *stored("#value");
  }
  return right.truth() == decisive && (!python_ || !decisive)
             ? Value::of(decisive ? 1 : 0, Value::Sort::truth)
             : left;
}

Value Walker::size_of(const Node& node) {
  if (const int width = width_of_type(node.text); node.is(Node::Kind::name) && (width == 1 || width == 2))
    return Value::of(width);
  const Value value = value_of(node);
  if (!value.is_list() || value.list->depth > 0) return Value::missing(value.name);
  const std::size_t closing_zero = value.list->form == List::Form::text ? 1 : 0;
  return Value::of(static_cast<double>(value.items().size() * value.list->width + closing_zero));
}

Value Walker::item_of(const Node& node) {
  const Value list = value_of(node.parts[0]);
  Value index = value_of(node.parts[1]);
  if (!list.is_list()) return Value::missing(list.name);
  const std::span<const Value> items = list.items();
  const auto size = static_cast<double>(items.size());
  if (list.list->form == List::Form::dictionary) {
    spend(items.size());
    const auto found = std::ranges::find_if(items, [&](const Value& entry) {
      return entry.items().size() == 2 && equal(entry.items()[0], index) == true;
    });
    return found == items.end() ? Value::missing(index.name) : found->items()[1];
  }
  if (python_ && index.is_number() && index.number < 0) index.number += size;
  if (node.is(Node::Kind::index)) {
    if (index.within(size - 1)) return items[index.whole()];
    return Value::missing(index.is_known() ? "" : index.name);
  }
  if (node.parts[1].is(Node::Kind::nothing)) index = Value::of(0);
  Value end = node.parts[2].is(Node::Kind::nothing) ? Value::of(size) : value_of(node.parts[2]);
  if (end.is_number()) end.number = std::min(end.number < 0 ? end.number + size : end.number, size);
  if (!end.within(size) || !index.within(end.number)) return {};
  spend(end.whole() - index.whole());
  List slice{{items.begin() + index.whole(), items.begin() + end.whole()}, list.list->form};
  slice.whole = list.list->whole ? list.list->whole : list.list;
  return Value::of(std::move(slice));
}

}  // namespace panelscope::init
