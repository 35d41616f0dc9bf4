#include "engine/loader/panel_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/modules/module_kind.hpp"
#include "engine/panel/sequence_text.hpp"

namespace panelscope {
namespace {

constexpr std::string_view kOpening = "# A panelscope panel. Use it with `panelscope -p FILE`.\n";

/// A list in rows, which for a square are its own.
std::string rows_text(const std::vector<double>& list) {
  const auto root = static_cast<std::size_t>(std::lround(std::sqrt(list.size())));
  const std::size_t length = root * root == list.size() ? root : 13;
  std::string text = "[\n";
  for (std::size_t first = 0; first < list.size(); first += length)
    text += fmt::format(
        "  {},\n", fmt::join(std::span(list).subspan(first, std::min(length, list.size() - first)), ", "));
  return text + ']';
}

std::string value_in_lines(const Setting& setting) {
  if (const auto* list = std::get_if<Setting::List>(&setting.field); list != nullptr && !(*list)->empty())
    return rows_text(**list);
  if (const auto* steps = std::get_if<chips::Sequence*>(&setting.field))
    return fmt::format("'''\n{}\n'''", sequence_text(**steps, "\n"));
  return toml_value(setting);
}

std::string settings_text(const std::vector<Setting>& settings) {
  std::string text;
  std::string section;
  for (const Setting& setting : settings) {
    const std::size_t dot = setting.key.rfind('.');
    if (dot != std::string::npos && setting.key.substr(0, dot) != section) {
      section = setting.key.substr(0, dot);
      text += fmt::format("\n[{}]\n", section);
    }
    const std::string line = fmt::format("{} = {}", setting.key.substr(dot + 1), value_in_lines(setting));
    text += fmt::format("{:<32} # {} ({})\n", line, setting.help, setting.allowed());
  }
  return text;
}

std::string map_text(const std::map<std::string, std::string>& map) {
  std::string text = "\n[map]\n# A trace's signal for a pin, as --map takes it: PIN = \"SIGNAL\"\n";
  for (const auto& [pin, signal] : map) {
    const bool bare =
        std::ranges::all_of(pin, [](unsigned char letter) { return std::isalnum(letter) != 0; });
    text += fmt::format("{} = {}\n", bare ? pin : toml_string(pin), toml_string(signal));
  }
  return text;
}

/// A change of `source.chip` may replace these with those of another panel.
bool follows_the_chip(std::string_view key) {
  return key.starts_with("source.") || key.starts_with("vcom.") || key.starts_with("faults.") ||
         key.starts_with("controller.") || key == "timing.polarity_by" || key == "timing.inversion";
}

std::string extends_text(const PanelBase& base, const std::filesystem::path& output) {
  if (base.file.empty() || std::filesystem::path(base.name).is_absolute()) return base.name;
  const std::string path =
      std::filesystem::proximate(base.file, std::filesystem::absolute(output).parent_path());
  return is_builtin_panel(path) ? "./" + path : path;
}

}  // namespace

std::string toml_value(const Setting& setting) {
  return setting.is_word() ? toml_string(setting.text()) : setting.text();
}

std::string panel_text(const Panel& panel) {
  Panel copy = panel;
  return fmt::format("{}format = {}\n{}{}", kOpening, kPanelFormat, settings_text(settings_of(copy)),
                     map_text(panel.map));
}

std::string short_panel_text(const Panel& panel, const PanelBase& base, const std::filesystem::path& output) {
  Panel start;
  try {
    start = load_panel(base.file.empty() ? base.name : base.file.string());
  } catch (const Error&) {
    return panel_text(panel);
  }
  start.description.clear();
  const std::vector<Setting> inherited = settings_of(start);
  Panel copy = panel;
  std::vector<Setting> own = settings_of(copy);
  std::erase_if(own, [&](const Setting& setting) {
    const Setting* same = find_setting(inherited, setting.key);
    return same != nullptr && same->text() == setting.text() &&
           std::ranges::count(base.own_keys, lower_case(setting.key)) == 0 &&
           (panel.source.chip == start.source.chip || !follows_the_chip(setting.key));
  });
  // An empty signal takes an inherited one away.
  std::map<std::string, std::string> map = panel.map;
  for (const auto& [pin, signal] : start.map) {
    if (map[pin] == signal) map.erase(pin);
  }
  return fmt::format("{}format = {}\nextends = {}\n{}{}", kOpening, kPanelFormat,
                     toml_string(extends_text(base, output)), settings_text(own),
                     map.empty() ? "" : map_text(map));
}

std::optional<std::string> updated_panel_text(const Panel& panel, const std::string& file) {
  try {
    Panel stored = load_panel(file);
    Panel wanted = panel;
    wanted.name = stored.name;
    const std::vector<Setting> before = settings_of(stored);
    std::vector<Assignment> values;
    for (const Setting& setting : settings_of(wanted)) {
      const Setting* same = find_setting(before, setting.key);
      if (same == nullptr || same->text() != setting.text())
        values.push_back({setting.key, value_in_lines(setting)});
    }
    for (const Entry& entry : differences(stored, wanted)) {
      if (entry.key.starts_with("map.")) values.push_back({entry.key, toml_string(entry.value)});
    }
    std::string text = with_values(read_file(file, kMaxPanelBytes, "a panel file"), values);
    if (panel_text(load_panel_text(text, file)) == panel_text(wanted)) return text;
    return std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace panelscope
