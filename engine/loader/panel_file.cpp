#include "engine/loader/panel_file.hpp"

#include <algorithm>
#include <filesystem>

#include "chips/pin_names.hpp"
#include "engine/base/embedded.hpp"
#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/suggestions.hpp"
#include "engine/loader/conflicts.hpp"
#include "engine/loader/key_hints.hpp"
#include "engine/loader/sized_panel.hpp"
#include "engine/modules/bus_module.hpp"

namespace panelscope {

std::span<const EmbeddedFile> embedded_driver_panels();
std::span<const EmbeddedFile> embedded_controller_panels();

namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMaxExtends = 16;
constexpr std::string_view kStrapPrefix = "source.pins.";

const EmbeddedFile* find_builtin(std::string_view name) {
  for (const auto files : {embedded_driver_panels(), embedded_controller_panels()}) {
    const auto found = std::ranges::find(files, lower_case(name), &EmbeddedFile::name);
    if (found != files.end()) return &*found;
  }
  return nullptr;
}

const Entry* find_entry(std::span<const Entry> entries, std::string_view key) {
  const Entry* last = nullptr;
  for (const Entry& entry : entries) {
    if (lower_case(entry.key) == key) last = &entry;
  }
  return last;
}

std::vector<Entry> read_panel_file(const fs::path& path) {
  return read_toml(read_file(path, kMaxPanelBytes, "a panel file"), path.string(), NumberArrays::joined);
}

const chips::Part& column_driver(const Entry& entry) {
  const chips::Part* part = chips::find_part(entry.value);
  if (part != nullptr && part->drives_columns()) return *part;
  std::vector<std::string> names;
  for (const chips::Part* candidate : chips::nameable_parts()) {
    if (candidate->drives_columns()) names.emplace_back(candidate->name);
  }
  throw Error("{}: no column driver is called \"{}\"; {}", entry.place, entry.value,
              suggestion(entry.value, names));
}

/// What a file starts from if it does not say.
std::string implied_base(std::span<const Entry> entries) {
  const Entry* chip = find_entry(entries, "source.chip");
  return chip != nullptr ? example_for(column_driver(*chip)) : std::string(kDefaultPanel);
}

std::vector<std::string> keys_of(Panel panel) {
  std::vector<std::string> keys;
  for (const Setting& setting : editable_settings_of(panel)) keys.push_back(setting.key);
  return keys;
}

[[noreturn]] void refuse_key(const Panel& panel, std::span<const Setting> settings, const Entry& entry) {
  const std::string hint = hint_for_key(entry.key, settings);
  for (const std::string& name : builtin_panel_names()) {
    if (std::ranges::count(keys_of(load_panel(name)), lower_case(entry.key), lower_case) > 0) {
      throw Error("{}: {} does not apply to a panel with {}; it is a setting of panels like {}. Here, {}",
                  entry.place, entry.key, panel.source.chip->name, name, hint);
    }
  }
  throw Error("{}: unknown key {}; {}", entry.place, entry.key, hint);
}

/// A test pin is no setting, since it has only one level that works.
bool ties_test_pin(const chips::Part& part, const std::string& pin, const Entry& entry) {
  const chips::Straps pins = chips::test_pins(part);
  const auto found = pins.find(pin);
  if (found == pins.end()) return false;
  const char* level = found->second ? "H" : "L";
  if (upper_case(entry.value) != level)
    throw Error("{}: {} must be {}; the test mode of {} is not modelled", entry.place, pin, level, part.name);
  return true;
}

void refuse_driven_pin(const chips::Part& part, const std::string& pin, const Entry& entry) {
  if (part.straps.contains(pin) ||
      std::ranges::count(chips::logic_pins(part), pin, &chips::SheetPin::model_name) == 0)
    return;
  const std::string given = upper_case(entry.key.substr(kStrapPrefix.size()));
  if (pin.starts_with("EIO"))
    throw Error("{}: {} is not a strap: it joins neighbouring chips, as SHL says", entry.place, given);
  throw Error(
      "{}: {} is not a strap: the controller drives it. For a trace that lacks it, tie it with map.{} = "
      "\"low\" or \"high\"",
      entry.place, given, given);
}

/// Builds a panel layer by layer, and remembers where each setting came from.
class Builder {
 public:
  explicit Builder(Panel start = {}) : panel_(std::move(start)) {}

  void load(const std::string& name, const fs::path& folder, const std::string& asked_at);
  /// `entries` are those of the file `path`.
  void take(std::vector<Entry> entries, const std::string& name, const fs::path& path);
  void apply(std::span<const Entry> entries);
  Panel finish();
  [[nodiscard]] const std::vector<fs::path>& files() const { return open_files_; }

 private:
  std::vector<Entry> read(const std::string& name, const fs::path& path, const std::string& asked_at);
  void change_chip(const Entry& entry);
  void map_pin(const Entry& entry);

  Panel panel_;
  std::vector<Entry> applied_;
  std::vector<fs::path> open_files_;
};

std::vector<Entry> Builder::read(const std::string& name, const fs::path& path, const std::string& asked_at) {
  if (const EmbeddedFile* builtin = find_builtin(name))
    return read_toml(builtin->bytes, std::string(builtin->name), NumberArrays::joined);
  std::error_code ignored;
  if (!fs::exists(path, ignored)) {
    if (const std::optional<SizedPanel> sized = SizedPanel::named(name)) {
      std::vector<Entry> entries = sized->settings();
      entries.push_back({"extends", sized->base(), name});
      return entries;
    }
    const std::optional<std::string> meant = likely_meant(name, builtin_panel_names());
    throw Error("{}{}: no such panel or file{} (see `panelscope list panels`)", asked_at, path.string(),
                meant ? "; the nearest built-in panel is " + *meant : "");
  }
  const fs::path identity = fs::weakly_canonical(path, ignored);
  if (std::ranges::count(open_files_, identity) > 0)
    throw Error("{}extends makes a loop: it leads back to {}", asked_at, path.string());
  if (open_files_.size() == kMaxExtends)
    throw Error("{}extends may go {} files deep at most", asked_at, kMaxExtends);
  open_files_.push_back(identity);
  std::vector<Entry> entries = read_panel_file(path);
  if (entries.empty())
    throw Error("{}: the file has no settings; `panelscope show` prints one to start from", path.string());
  return entries;
}

void Builder::load(const std::string& name, const fs::path& folder, const std::string& asked_at) {
  take(read(name, folder / name, asked_at), name, folder / name);
}

void Builder::take(std::vector<Entry> entries, const std::string& name, const fs::path& path) {
  if (const Entry* format = find_entry(entries, "format");
      format != nullptr && parse_number(format->value) != kPanelFormat) {
    throw Error("{}: format = {} is not known; this version reads format = {}", format->place, format->value,
                kPanelFormat);
  }
  const Entry* chip = find_entry(entries, "source.chip");
  if (const Entry* base = find_entry(entries, "extends")) {
    load(base->value, path.parent_path(), base->place + ": ");
  } else if (!is_builtin_panel(name)) {
    load(implied_base(entries), {}, {});
  }
  if (is_builtin_panel(name) && chip != nullptr) {
    // A built-in panel that names a chip gives its own straps and references.
    panel_.source.chip = &column_driver(*chip);
    panel_.source.pins.clear();
    panel_.source.references.clear();
  }
  std::erase_if(entries, [](const Entry& entry) {
    return lower_case(entry.key) == "format" || lower_case(entry.key) == "extends";
  });
  panel_.description.clear();
  apply(entries);
  panel_.name = is_builtin_panel(name) ? lower_case(name) : name;
}

void Builder::change_chip(const Entry& entry) {
  const chips::Part& part = column_driver(entry);
  if (&kind_of(part) != &kind_of(panel_)) {
    throw Error("{}: {} is a {} driver and this panel has {} drivers; start from {}", entry.place, part.name,
                chips::family_name(part.family), chips::family_name(panel_.source.chip->family),
                example_for(part));
  }
  if (part.ladder != panel_.source.chip->ladder) {
    // References and Vcom belong to a ladder, so they come from a panel that has this one.
    const Panel example = load_panel(example_for(part));
    panel_.source.references = example.source.references;
    panel_.source.supply_v = example.source.supply_v;
    panel_.vcom = example.vcom;
    panel_.timing.polarity_by = example.timing.polarity_by;
    if (part.alternates_columns() != panel_.source.chip->alternates_columns()) {
      panel_.timing.inversion = example.timing.inversion;
    }
    panel_.faults = {};
  }
  if (has_controller(panel_) && &part != panel_.source.chip) {
    // Registers belong to a chip, and so does the way that it is bonded to the glass.
    const Panel example = load_panel(example_for(part));
    panel_.controller = example.controller;
    panel_.source.logic_v = example.source.logic_v;
  }
  std::erase_if(panel_.source.pins, [&](const auto& strap) { return !part.straps.contains(strap.first); });
  panel_.source.chip = &part;
}

/// Pins and signals are checked when there is a trace to hold them against.
void Builder::map_pin(const Entry& entry) {
  const std::string pin = upper_case(entry.key.substr(entry.key.find('.') + 1));
  if (pin.empty() || pin.find('.') != std::string::npos)
    throw Error("{}: {} names no pin; write it like map.XCK = \"clk\"", entry.place, entry.key);
  if (entry.value.empty()) {
    panel_.map.erase(pin);
  } else {
    panel_.map[pin] = entry.value;
  }
}

void Builder::apply(std::span<const Entry> entries) {
  // The chip decides which keys there are, and its straps which data pins a fault can name. A start-up
  // sequence comes before the fields that are changed in it.
  if (const Entry* chip = find_entry(entries, "source.chip")) change_chip(*chip);
  for (const bool early : {true, false}) {
    const std::vector<Setting> settings = editable_settings_of(panel_);
    for (const Entry& entry : entries) {
      std::string key = lower_case(entry.key);
      const bool straps = key.starts_with(kStrapPrefix);
      if ((straps || key == kInitKey) != early) continue;
      if (key.starts_with("map.")) {
        map_pin(entry);
        continue;
      }
      const chips::Part& part = *panel_.source.chip;
      if (straps) {
        const std::string pin = chips::model_pin_name(part, key.substr(kStrapPrefix.size()));
        if (ties_test_pin(part, pin, entry)) continue;
        refuse_driven_pin(part, pin, entry);
        key = std::string(kStrapPrefix) + lower_case(pin);
      }
      const auto setting =
          std::ranges::find_if(settings, [&](const Setting& s) { return lower_case(s.key) == key; });
      if (setting == settings.end()) refuse_key(panel_, settings, entry);
      try {
        const bool renamed = key == "faults.stuck_bit" && lower_case(entry.value).starts_with("di");
        setting->assign(renamed ? chips::model_pin_name(part, entry.value) : entry.value);
      } catch (const Error& cause) {
        throw Error("{}: {}", entry.place, cause.what());
      }
      applied_.push_back({setting->key, entry.value, entry.place});
    }
  }
}

Panel Builder::finish() {
  for (const auto& strap : panel_.source.chip->straps) panel_.source.pins.insert(strap);
  kind_of(panel_).derive(panel_);
  const std::optional<Conflict> conflict = find_conflict(panel_);
  if (!conflict) return panel_;
  std::string place = panel_.name;
  for (const Entry& entry : applied_) {
    if (std::ranges::count(conflict->keys, entry.key) > 0) place = entry.place;
  }
  throw Error("{}: {}", place, conflict->message);
}

}  // namespace

std::vector<std::string> builtin_panel_names() {
  std::vector<std::string> names = driver_panel_names();
  for (const EmbeddedFile& file : embedded_controller_panels()) names.emplace_back(file.name);
  return names;
}

std::vector<std::string> driver_panel_names() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : embedded_driver_panels()) names.emplace_back(file.name);
  return names;
}

std::string example_for(const chips::Part& part) { return std::string(kind_of(part).example_panel(part)); }

bool is_builtin_panel(std::string_view name) { return find_builtin(name) != nullptr; }

Panel load_panel(const std::string& name_or_file, std::span<const Entry> overrides) {
  Builder builder;
  builder.load(name_or_file, {}, {});
  builder.apply(overrides);
  return builder.finish();
}

Panel load_panel(const SizedPanel& sized, std::span<const Entry> overrides) {
  std::vector<Entry> entries = sized.settings();
  entries.insert(entries.end(), overrides.begin(), overrides.end());
  Panel panel = load_panel(sized.base(), entries);
  panel.name = sized.name();
  return panel;
}

Panel load_panel_text(std::string_view text, const std::string& file) {
  Builder builder;
  builder.take(read_toml(text, file, NumberArrays::joined), file, file);
  return builder.finish();
}

std::vector<fs::path> panel_files(const std::string& name_or_file) {
  Builder builder;
  builder.load(name_or_file, {}, {});
  return builder.files();
}

std::vector<Entry> set_options(std::span<const std::string> assignments) {
  std::vector<Entry> entries;
  for (const std::string& text : assignments) {
    auto [key, value] = split_assignment("--set", text, "KEY=VALUE");
    entries.push_back({std::move(key), std::move(value), "--set " + text});
  }
  return entries;
}

Panel changed(const Panel& panel, std::span<const Entry> overrides) {
  Builder builder(panel);
  builder.apply(overrides);
  return builder.finish();
}

std::vector<Entry> differences(Panel from, Panel to) {
  std::vector<Entry> entries;
  const std::vector<Setting> before = editable_settings_of(from);
  for (const Setting& setting : editable_settings_of(to)) {
    const Setting* same = find_setting(before, setting.key);
    if (setting.key != kInitKey && (same == nullptr || same->text() != setting.text()))
      entries.push_back({setting.key, setting.text(), to.name});
  }
  // An empty signal takes a pin's away.
  for (const auto& [pin, signal] : from.map) to.map.try_emplace(pin);
  for (const auto& [pin, signal] : to.map) {
    if (from.map[pin] != signal) entries.push_back({"map." + pin, signal, to.name});
  }
  return entries;
}

PanelBase base_of(const std::string& name_or_file) {
  const std::vector<fs::path> files = panel_files(name_or_file);
  if (files.empty()) return {name_or_file};
  const std::vector<Entry> entries = read_panel_file(name_or_file);
  const Entry* extends = find_entry(entries, "extends");
  PanelBase base{extends != nullptr ? extends->value : implied_base(entries)};
  if (files.size() > 1) base.file = files[1];
  for (const Entry& entry : entries) base.own_keys.push_back(lower_case(entry.key));
  return base;
}

}  // namespace panelscope
