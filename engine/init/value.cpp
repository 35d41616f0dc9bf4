#include "engine/init/value.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "engine/base/text.hpp"
#include "engine/init/expressions.hpp"

namespace panelscope::init {
namespace {

constexpr int kDeepestList = 8;
/// Numbers stay below this, so that no arithmetic on them overflows.
constexpr double kLargest = 1e12;

Value truth_value(std::optional<bool> holds, const Value& left, const Value& right) {
  if (holds) return Value::of(*holds ? 1 : 0, Value::Sort::truth);
  return Value::missing(left.is_known() ? right.name : left.name);
}

Value on_numbers(std::string_view mark, const Value& left, const Value& right, bool python) {
  const double a = left.number;
  const double b = right.number;
  const bool real = left.sort == Value::Sort::real || right.sort == Value::Sort::real;
  const Value::Sort sort = real ? Value::Sort::real : Value::Sort::integer;
  if (among(mark, "< > <= >="))
    return truth_value(a == b ? mark.size() == 2 : (a < b) == (mark[0] == '<'), {}, {});
  if (mark == "+" || mark == "-") return Value::of(mark == "+" ? a + b : a - b, sort);
  if (mark == "*") return Value::of(a * b, sort);
  if (among(mark, "/ // %") && b != 0) {
    if (mark == "/" && (python || real)) return Value::of(a / b, Value::Sort::real);
    const double quotient = python ? std::floor(a / b) : std::trunc(a / b);
    return Value::of(mark == "%" ? a - quotient * b : quotient, sort);
  }
  if (real) return {};
  if (among(mark, "<< >>") && right.within(40))
    return Value::of(std::floor(std::ldexp(a, static_cast<int>(mark == "<<" ? b : -b))));
  if (mark == "&") return Value::of(static_cast<double>(left.whole() & right.whole()));
  if (mark == "|") return Value::of(static_cast<double>(left.whole() | right.whole()));
  if (mark == "^") return Value::of(static_cast<double>(left.whole() ^ right.whole()));
  return {};
}

Value on_list(std::string_view mark, Value left, const Value& right, bool python) {
  if (!python) {
    if (!right.is_number() || !among(mark, "+ -")) return {};
    left.number += mark == "+" ? right.number : -right.number;
    return left.number >= 0 && left.number <= static_cast<double>(left.list->items.size()) ? left : Value{};
  }
  List list{.form = left.list->form};
  const auto add = [&](const Value& more) {
    list.items.insert(list.items.end(), more.items().begin(), more.items().end());
  };
  if (mark == "+" && right.is_list()) {
    add(left);
    add(right);
  } else if (mark == "*" && right.within(1024) && left.items().size() <= 16) {
    for (int copy = 0; copy < right.number; ++copy) add(left);
  } else {
    return {};
  }
  return Value::of(std::move(list));
}

std::optional<bool> holds_item(const Value& list, const Value& wanted) {
  if (!list.is_list()) return std::nullopt;
  for (const Value& item : list.items()) {
    const auto same = equal(list.list->form == List::Form::dictionary ? item.items()[0] : item, wanted);
    if (same != false) return same;
  }
  return false;
}

/// Python's `struct.pack`, for bytes and for 16 bits with their order stated.
Value packed(std::span<const Value> arguments) {
  const std::string format = letters_of(arguments[0]);
  List bytes;
  std::size_t next = 1;
  for (const char code : format) {
    if (code == '>' || code == '<' || code == '!') continue;
    const bool wide = code == 'H' || code == 'h';
    if (next == arguments.size() || (!wide && code != 'B' && code != 'b')) return {};
    const Value& number = arguments[next++];
    bytes.items.push_back(calculate("&", number, Value::of(255), true));
    if (wide)
      bytes.items.insert(bytes.items.end() - (among(format.substr(0, 1), "> !") ? 1 : 0),
                         calculate(">>", number, Value::of(8), true));
  }
  return next == arguments.size() && next > 1 ? Value::of(std::move(bytes)) : Value{};
}

/// Python's `int.to_bytes`.
Value as_bytes(std::span<const Value> arguments) {
  if (arguments.size() < 2 || !arguments[1].within(4)) return {};
  List bytes;
  for (int i = 0; i < arguments[1].number; ++i)
    bytes.items.push_back(narrowed(calculate(">>", arguments[0], Value::of(8 * i), true), "u8"));
  if (arguments.size() < 3 || letters_of(arguments[2]) != "little") std::ranges::reverse(bytes.items);
  return Value::of(std::move(bytes));
}

Value from_hex(const Value& text) {
  std::string digits = letters_of(text);
  std::erase_if(digits, [](char letter) { return letter == ' ' || letter == '\n'; });
  List bytes;
  for (std::size_t at = 0; at < digits.size(); at += 2) {
    const auto byte = number_of("0x" + digits.substr(at, 2));
    if (!byte || at + 1 == digits.size()) return {};
    bytes.items.push_back(Value::of(*byte));
    bytes.items.back().at = text.at;
  }
  return text.is_list() ? Value::of(std::move(bytes)) : text;
}

Value range_of(std::span<const Value> arguments) {
  if (!std::ranges::all_of(arguments, [](const Value& value) { return value.within(kMaxItems); })) return {};
  const std::int64_t step = arguments.size() > 2 ? std::max<std::int64_t>(arguments[2].whole(), 1) : 1;
  const bool from_zero = arguments.size() == 1;
  List list;
  for (auto i = from_zero ? 0 : arguments[0].whole(); i < arguments[from_zero ? 0 : 1].whole(); i += step)
    list.items.push_back(Value::of(static_cast<double>(i)));
  return Value::of(std::move(list));
}

}  // namespace

Value Value::of(double number, Sort sort) {
  return std::abs(number) < kLargest ? Value{.kind = Kind::number, .sort = sort, .number = number} : Value{};
}

Value Value::of(List list) {
  list.depth = 0;
  list.weight = list.items.size();
  for (const Value& item : list.items) {
    if (!item.is_list()) continue;
    list.depth = std::max(list.depth, item.list->depth + 1);
    list.weight += item.list->weight;
  }
  if (list.depth > kDeepestList || list.items.size() > kMaxItems || list.weight > 2 * kMaxItems) return {};
  return {.kind = Kind::list, .list = std::make_shared<const List>(std::move(list))};
}

bool Value::within(double most) const {
  return is_number() && number >= 0 && number <= most && number == std::floor(number);
}

std::span<const Value> Value::items() const {
  return is_list() ? std::span(list->items).subspan(whole()) : std::span<const Value>();
}

std::optional<bool> Value::truth() const {
  if (!is_known()) return std::nullopt;
  return is_list() ? !list->items.empty() : number != 0;
}

std::string letters_of(const Value& text) {
  std::string letters;
  for (const Value& item : text.items()) letters += static_cast<char>(item.whole());
  return letters;
}

std::optional<bool> equal(const Value& a, const Value& b) {
  if (!a.is_known() || !b.is_known()) return std::nullopt;
  if (a.kind != b.kind || a.items().size() != b.items().size()) return false;
  if (a.list == b.list) return a.number == b.number;
  for (std::size_t i = 0; i < a.items().size(); ++i) {
    if (const auto same = equal(a.items()[i], b.items()[i]); same != true) return same;
  }
  return true;
}

Value calculate(std::string_view mark, const Value& operand) {
  if (!operand.is_known() || among(mark, "+ await")) return operand;
  if (mark == "!") return truth_value(!*operand.truth(), {}, {});
  if (!operand.is_number() || !among(mark, "- ~")) return {};
  return Value::of(-operand.number - (mark == "~" ? 1 : 0),
                   operand.sort == Value::Sort::real ? operand.sort : Value::Sort::integer);
}

Value calculate(std::string_view mark, const Value& left, const Value& right, bool python) {
  if (among(mark, "== != in") || mark == "not in") {
    auto holds = mark.ends_with('=') ? equal(left, right) : holds_item(right, left);
    if (!python && holds && !left.is_list() && !right.is_list()) holds = left.number == right.number;
    if (holds && (mark == "!=" || mark == "not in")) holds = !*holds;
    return truth_value(holds, left, right);
  }
  if (!left.is_known() || !right.is_known()) return truth_value(std::nullopt, left, right);
  // A name such as LCD_MADCTL in a sum is more likely to be a value than the command.
  if (right.sort == Value::Sort::command && mark == "|" && left.number < 256)
    return Value::missing(right.name);
  if (left.sort == Value::Sort::command && mark == "|" && right.number < 256)
    return Value::missing(left.name);
  if (left.is_number() && right.is_number()) return on_numbers(mark, left, right, python);
  if (!python && left.is_list() && left.list == right.list)
    return on_numbers(mark, Value::of(left.number), Value::of(right.number), python);
  return left.is_list() ? on_list(mark, left, right, python) : Value{};
}

Value narrowed(Value value, std::string_view type) {
  const int width = width_of_type(type);
  if (value.is_number() && width > 0) {
    value.number = static_cast<double>(width < 4 ? value.whole() & ((1 << 8 * width) - 1) : value.whole());
    if (!value.is_guessed()) value.sort = Value::Sort::integer;
  }
  if (value.is_number() && type == "bool") return truth_value(value.truth(), {}, {});
  return value;
}

std::optional<Value> call_builtin(std::string_view name, std::span<const Value> arguments) {
  if (arguments.empty())
    return among(name, "bytes bytearray list") ? std::optional(Value::of(List{})) : std::nullopt;
  const Value& first = arguments[0];
  if (among(name,
            "const memoryview pdMS_TO_TICKS K_MSEC MS2ST TIME_MS2I from_millis milliseconds likely unlikely "
            "Ok Some"))
    return first;
  if (name == "K_USEC") return calculate("/", first, Value::of(1000), true);
  if (name == "K_SECONDS") return calculate("*", first, Value::of(1000), true);
  if (name == "bool" || width_of_type(name) > 0) return narrowed(first, name);
  if (among(name, "BIT _BV bit")) return calculate("<<", Value::of(1), first, false);
  if (among(name, "highByte lowByte"))
    return narrowed(calculate(">>", first, Value::of(name == "highByte" ? 8 : 0), false), "u8");
  if (among(name, "len ARRAY_SIZE ARRAY_LEN countof _countof count_of COUNT_OF MP_ARRAY_SIZE size"))
    return first.is_list() ? Value::of(static_cast<double>(first.items().size()))
                           : Value::missing(first.name);
  if (name.starts_with("pgm_read_"))
    return first.items().empty() ? Value::missing(first.name) : first.items()[0];
  if (among(name, "bytes bytearray list tuple")) {
    if (first.within(1024)) return Value::of(List{std::vector(first.whole(), Value::of(0))});
    return first.is_list() ? Value::of(List{{first.items().begin(), first.items().end()}, first.list->form})
                           : Value::missing(first.name);
  }
  if (name == "to_bytes") return as_bytes(arguments);
  if (name == "pack") return packed(arguments);
  if (among(name, "fromhex unhexlify")) return from_hex(first);
  if (name == "range") return range_of(arguments);
  if (among(name, "min max MIN MAX") && arguments.size() == 2) {
    const auto less = calculate("<", first, arguments[1], true).truth();
    return less ? arguments[*less == among(name, "min MIN") ? 0 : 1] : Value{};
  }
  return std::nullopt;
}

}  // namespace panelscope::init
