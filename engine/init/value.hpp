// What an expression is worth, as far as the file tells, and the arithmetic on it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace panelscope::init {

/// In one list. A longer one is unknown.
constexpr std::size_t kMaxItems = 20'000;

struct List;

struct Value {
  enum class Kind : std::uint8_t { unknown, number, none, list };
  enum class Sort : std::uint8_t {
    integer,
    real,
    truth,
    /// The code of a command whose name the file does not define. It cannot be a parameter.
    command,
    /// The bit of a length that flags a wait, under a name such as DELAY that the file does not define.
    flag,
  };

  Kind kind = Kind::unknown;
  Sort sort = Sort::integer;
  /// The token where it was written, or -1.
  int at = -1;
  /// For a list, how far a pointer into it has moved.
  double number = 0;
  std::shared_ptr<const List> list = {};
  /// The constant that it came from. For an unknown value, the name that is missing.
  std::string_view name = {};
  /// The struct's field or the keyword that it was given for.
  std::string_view field = {};

  static Value of(double number, Sort sort = Sort::integer);
  static Value of(List list);
  static Value missing(std::string_view name) { return {.name = name}; }

  [[nodiscard]] bool is_known() const { return kind != Kind::unknown; }
  [[nodiscard]] bool is_number() const { return kind == Kind::number; }
  [[nodiscard]] bool is_none() const { return kind == Kind::none; }
  /// Whether its number rests on what its name looks like.
  [[nodiscard]] bool is_guessed() const { return sort >= Sort::command; }
  [[nodiscard]] bool is_list() const { return kind == Kind::list; }
  /// Whether it is this number.
  [[nodiscard]] bool is(double other) const { return is_number() && number == other; }
  /// Whether it is a whole number from 0 to `most`.
  [[nodiscard]] bool within(double most) const;
  [[nodiscard]] std::int64_t whole() const { return static_cast<std::int64_t>(number); }
  /// Those from the pointer on. Empty unless it is a list.
  [[nodiscard]] std::span<const Value> items() const;
  [[nodiscard]] std::optional<bool> truth() const;
};

struct List {
  enum class Form : std::uint8_t {
    /// A C initialiser, where what is left out is zero.
    braces,
    /// A string literal.
    text,
    /// Items of two: a key and a value.
    dictionary,
    other,
  };

  std::vector<Value> items = {};
  Form form = Form::other;
  /// The bytes in an item.
  int width = 1;
  /// How deep lists lie within it, and how many values they hold in all.
  int depth = 0;
  std::size_t weight = 0;
  /// The list that it is a slice of. In Python that may be a view, which changes with it.
  std::shared_ptr<const List> whole = {};
};

/// The items of a string as text.
std::string letters_of(const Value& text);
/// Nothing if a part of either is unknown.
std::optional<bool> equal(const Value& a, const Value& b);
Value calculate(std::string_view mark, const Value& operand);
/// Where Python and C differ: division, and a number added to a list, which in C moves a pointer.
Value calculate(std::string_view mark, const Value& left, const Value& right, bool python);
/// The value after it is stored in a C type.
Value narrowed(Value value, std::string_view type);

/// The result of a function of the language or of a common library, such as `len` or `BIT`. Nothing if the
/// function is not one of those.
std::optional<Value> call_builtin(std::string_view name, std::span<const Value> arguments);

}  // namespace panelscope::init
