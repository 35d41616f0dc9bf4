#include "engine/emulator/provenance.hpp"

#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/loader/panel_text.hpp"

namespace panelscope {
namespace {

constexpr const char* kVersionKeyword = "Software";
constexpr const char* kDeviceKeyword = "panelscope.device";
constexpr const char* kInputKeyword = "panelscope.input";
constexpr const char* kPanelKeyword = "panelscope.panel";
constexpr const char* kSettingsKeyword = "panelscope.settings";
constexpr const char* kViewKeyword = "panelscope.view";

std::string settings_record(Panel panel) {
  std::string text = "format = 1\n";
  for (const Setting& setting : settings_of(panel)) {
    if (setting.key == "description") continue;
    text += fmt::format("{} = {}\n", setting.key, toml_value(setting));
  }
  for (const auto& [pin, signal] : panel.map)
    text += fmt::format("map.{} = {}\n", toml_string(pin), toml_string(signal));
  return text;
}

/// A record that cannot be read says nothing; the pixels can still be compared.
std::vector<Entry> recorded_entries(const std::string& settings) {
  try {
    std::vector<Entry> entries = read_toml(settings, kSettingsKeyword, NumberArrays::joined);
    std::erase_if(entries, [](const Entry& entry) { return entry.key == "format"; });
    return entries;
  } catch (const Error&) {
    return {};
  }
}

}  // namespace

Provenance Provenance::of(const Glass& glass, View view, std::string input) {
  const Panel& panel = glass.model().panel;
  return {"panelscope " PANELSCOPE_VERSION,
          glass.device_name(),
          std::filesystem::path(panel.name).filename().string(),
          settings_record(panel),
          view,
          std::move(input)};
}

std::optional<Provenance> Provenance::from(const PngText& text) {
  std::map<std::string, std::string> found(text.begin(), text.end());
  if (!found.contains(kSettingsKeyword)) return std::nullopt;
  return Provenance{found[kVersionKeyword],
                    found[kDeviceKeyword],
                    found[kPanelKeyword],
                    found[kSettingsKeyword],
                    kViewNames.find(found[kViewKeyword]).value_or(View::light),
                    found[kInputKeyword]};
}

PngText Provenance::png_text() const {
  return {{kVersionKeyword, version},  {kDeviceKeyword, device},
          {kPanelKeyword, panel_name}, {kViewKeyword, std::string(kViewNames[view])},
          {kInputKeyword, input},      {kSettingsKeyword, settings}};
}

std::optional<Panel> Provenance::panel() const {
  const std::vector<Entry> entries = recorded_entries(settings);
  if (entries.empty()) return std::nullopt;
  // The record is complete, so any built-in panel that takes its chips will do as a start.
  for (const std::string& start :
       is_builtin_panel(panel_name) ? std::vector{panel_name} : builtin_panel_names()) {
    try {
      return load_panel(start, entries);
    } catch (const Error&) {
      continue;
    }
  }
  return std::nullopt;
}

bool faults_differ(const Provenance& before, const Provenance& after) {
  if (before.settings == after.settings) return false;
  std::map<std::string, std::string> earlier;
  for (const Entry& entry : recorded_entries(before.settings)) earlier[entry.key] = entry.value;
  return std::ranges::any_of(recorded_entries(after.settings), [&](const Entry& entry) {
    return entry.key.starts_with("faults.") && earlier.contains(entry.key) &&
           earlier[entry.key] != entry.value;
  });
}

std::vector<std::string> provenance_changes(const Provenance& before, const Provenance& after) {
  std::vector<std::string> changes;
  const auto note = [&](std::string_view what, std::string_view was, std::string_view is) {
    if (was != is) changes.push_back(fmt::format("{}: {} -> {}", what, was, is));
  };
  note("version", before.version, after.version);
  note("device", before.device, after.device);
  note("panel", before.panel_name, after.panel_name);
  note("view", kViewNames[before.view], kViewNames[after.view]);
  if (!before.input.empty() && !after.input.empty()) note("input", before.input, after.input);
  if (before.settings == after.settings) return changes;

  std::map<std::string, std::array<std::optional<std::string>, 2>> values;
  for (const int side : {0, 1}) {
    const Provenance& record = side == 0 ? before : after;
    // An older release's record lacks the settings that came later, which its panel has all the same.
    const std::optional<Panel> panel = record.panel();
    for (const Entry& entry : recorded_entries((panel ? settings_record(*panel) : "")))
      values[entry.key][side] = entry.value;
    for (const Entry& entry : recorded_entries(record.settings)) values[entry.key][side] = entry.value;
  }
  for (const auto& [key, sides] : values) {
    constexpr std::size_t kLongestShown = 120;
    const std::string was = sides[0].value_or("unset");
    const std::string is = sides[1].value_or("unset");
    if (was != is && std::max(was.size(), is.size()) > kLongestShown) {
      changes.push_back(key + " changed");
    } else {
      note(key, was, is);
    }
  }

  constexpr std::size_t kMostChanges = 12;
  if (const std::size_t count = changes.size(); count > kMostChanges + 1) {
    changes.resize(kMostChanges);
    changes.push_back(fmt::format("and {} more settings", count - kMostChanges));
  }
  return changes;
}

}  // namespace panelscope
