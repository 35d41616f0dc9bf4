// Random settings for a panel, the same for a seed on every machine.
#pragma once

#include <fmt/format.h>

#include <random>
#include <string>
#include <vector>

#include "engine/modules/module_kind.hpp"

namespace panelscope::test {

class DrawnSettings {
 public:
  std::vector<std::string> settings;

 protected:
  explicit DrawnSettings(unsigned seed) : random_(seed) {}

  int draw(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  void set(const std::string& key, const auto& value) {
    settings.push_back(fmt::format("{}={}", key, value));
  }

  /// Any word or flag, if the panel has the key.
  void choose(Panel& panel, const std::string& key) {
    const std::vector<Setting> all = settings_of(panel);
    const Setting* setting = find_setting(all, key);
    if (setting == nullptr) return;
    const auto words =
        setting->choices.empty() ? std::vector<std::string>{"true", "false"} : setting->choices;
    set(key, words[random_() % words.size()]);
  }

 private:
  std::mt19937 random_;
};

}  // namespace panelscope::test
