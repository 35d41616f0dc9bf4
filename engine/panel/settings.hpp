// A panel's settings in the order of a panel file: those that all panels have, and the means for a family
// of modules to add its own among them.
#pragma once

#include <string>
#include <vector>

#include "engine/panel/setting.hpp"

namespace panelscope {

class SettingTable {
 public:
  /// The settings point into `panel`. The other two say what `gate.chip` and `timing.inversion` offer.
  SettingTable(Panel& panel, chips::Family row_drivers, const std::vector<Inversion>& inversions);

  /// What is added from now on goes after, or before, the setting of this key.
  void go_after(std::string_view key) { place_ = index_of(key) + 1; }
  void go_before(std::string_view key) { place_ = index_of(key); }

  /// Takes out those whose keys start so. What is added next goes at the end.
  void drop(std::initializer_list<std::string_view> starts);
  void redescribe(std::string_view key, std::string_view help) { settings_[index_of(key)].help = help; }
  void go_to_end() { place_ = settings_.size(); }

  void add(std::string key, Setting::Field field, std::string_view help, std::string_view unit = {},
           Range range = {});
  void word(std::string key, Setting::Field field, std::string_view help, std::vector<std::string> choices);
  /// One of `names`, or "none".
  void word_or_none(std::string key, std::string& value, std::string_view help,
                    std::vector<std::string> names);
  /// `offered` narrows what is listed; a name outside it gets its message from find_conflict.
  template <class Enum>
  void pick(std::string key, Enum& value, std::string_view help, const std::vector<std::string>& names,
            const std::vector<std::string>& offered = {}) {
    static_assert(sizeof(Enum) == 1);
    word(std::move(key), Setting::Enum{reinterpret_cast<std::uint8_t*>(&value), names}, help,
         offered.empty() ? names : offered);
  }

  void add_sticking(Panel::Sticking& sticking);
  /// The fault of a stuck line, for modules with a data bus.
  void add_stuck_bit(Panel::Faults& faults, std::vector<std::string> data_pins);

  std::vector<Setting> take() { return std::move(settings_); }

 private:
  [[nodiscard]] std::size_t index_of(std::string_view key) const;

  std::vector<Setting> settings_;
  std::size_t place_ = 0;
};

}  // namespace panelscope
