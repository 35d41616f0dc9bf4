// One panel setting, described once. The file reader, `--set`, `show` and the overlay all work from it.
#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "engine/panel/panel.hpp"

namespace panelscope {

struct Setting {
  /// An enum whose values count from 0 in the order of `names`.
  struct Enum {
    std::uint8_t* value;
    std::vector<std::string> names;
  };
  struct Reference {
    chips::References* references;
    std::string pin;
  };
  struct Strap {
    Panel::Source* source;
    std::string pin;
  };
  /// `range` holds for each number. An empty list is written "none".
  using List = std::vector<double>*;
  /// A whole number, or an index into `choices`, that is kept within another setting: a field of a register
  /// in a start-up sequence. Files need not hold it.
  struct Derived {
    int value;
    std::function<void(int)> set;
  };
  using Field = std::variant<double*, int*, bool*, std::string*, const chips::Part**, Enum, Reference, Strap,
                             List, chips::Sequence*, Derived>;

  std::string key;
  Field field;
  std::string_view help;
  std::string_view unit = {};
  Range range = {};
  /// The words that the setting takes; empty for numbers, flags and free text.
  std::vector<std::string> choices = {};

  /// The value as `--set` takes it.
  [[nodiscard]] std::string text() const;
  /// Whether a file needs quotes around `text()`.
  [[nodiscard]] bool is_word() const;
  /// "0 to 5 V" or "down or up".
  [[nodiscard]] std::string allowed() const;
  /// Stores a value in the panel. Throws an Error that gives the cause but not the place.
  void assign(std::string_view text) const;
};

/// Null if there is none of that key.
const Setting* find_setting(const std::vector<Setting>& settings, std::string_view key);

}  // namespace panelscope
