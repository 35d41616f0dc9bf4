#include "engine/regress/suite.hpp"

#include <fnmatch.h>

#include <map>
#include <set>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/suggestions.hpp"
#include "engine/emulator/gallery.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/media/codecs/raw_rgb.hpp"
#include "engine/regress/input_glob.hpp"

namespace panelscope::regress {
namespace {

namespace fs = std::filesystem;

constexpr int kNewestSuiteFormat = 2;
constexpr std::size_t kMaxSuiteBytes = 4 << 20;

/// An entry whose dotted key is used up part by part.
class KeyPath {
 public:
  explicit KeyPath(const Entry& entry) : entry_(&entry), rest_(entry.key) {}

  [[nodiscard]] const Entry& entry() const { return *entry_; }
  [[nodiscard]] std::string rest() const { return std::string(rest_); }

  std::string next() {
    const std::size_t dot = rest_.find('.');
    last_ = rest_.substr(0, dot);
    rest_.remove_prefix(dot == std::string_view::npos ? rest_.size() : dot + 1);
    return lower_case(last_);
  }
  std::string next_of(const std::vector<std::string>& known, std::string_view kind = "key") {
    std::string part = next();
    if (std::ranges::count(known, part) > 0) return part;
    throw Error("{}: unknown {} {}; {}", entry_->place, kind, last_, suggestion(part, known));
  }

  [[nodiscard]] const std::string& text() const {
    if (!rest_.empty()) throw Error("{}: {} takes one value, not a list or a table", entry_->place, last_);
    return entry_->value;
  }
  [[nodiscard]] double number() const {
    if (const std::optional<double> value = parse_number(text())) return *value;
    refuse("a number");
  }
  [[nodiscard]] int whole(int least, int most, std::string_view or_else = {}) const {
    const std::optional<long long> value = parse_integer(text());
    if (!value || *value < least || *value > most)
      refuse(fmt::format("a whole number from {} to {}{}", least, most, or_else));
    return static_cast<int>(*value);
  }
  [[nodiscard]] bool flag() const {
    if (lower_case(text()) != "true" && lower_case(text()) != "false") refuse("true or false");
    return lower_case(text()) == "true";
  }
  template <class Enum, std::size_t N>
  [[nodiscard]] Enum choice(const Names<Enum, N>& names) const {
    if (const std::optional<Enum> value = names.find(text())) return *value;
    refuse(spoken_list(names.all()));
  }
  [[noreturn]] void refuse(std::string_view wanted) const {
    throw Error("{}: {} takes {}, not {}", entry_->place, last_, wanted, toml_string(entry_->value));
  }

 private:
  const Entry* entry_;
  std::string_view rest_;
  std::string_view last_;
};

/// The length of what stands before the file's name in an input; all of it if it names no file.
std::size_t input_head_length(const std::string& name) {
  if (name.starts_with("pattern:") || is_gallery_input(name)) return name.size();
  return name.starts_with(raw_rgb_prefix) ? RawRgb::head_length(name) : 0;
}

std::string input_of(const KeyPath& key) {
  const std::string& name = key.text();
  const std::string file = name.substr(name.starts_with(raw_rgb_prefix) ? RawRgb::head_length(name) : 0);
  if (file.empty() || file == "-") key.refuse("a file, a pattern or a gallery case");
  return name;
}

Settling settling_of(const KeyPath& key) {
  if (lower_case(key.text()) == "rest") return {};
  if (lower_case(key.text()) == "all") return Settling::loop();
  return key.whole(0, 1'000'000, R"(, "rest" or "all")");
}

void read_bound(KeyPath key, std::vector<Bound>& bounds) {
  const auto refuse = [&] {
    throw Error("{}: write a bound like bounds.flicker.jeita_db = {{ max = -40 }}", key.entry().place);
  };
  if (key.rest().empty()) refuse();
  const Meter meter = kMeterNames.find(key.next_of(kMeterNames.all(), "meter")).value();
  std::string figure = key.next();
  if (key.rest().empty()) refuse();
  if (key.rest().find('.') != std::string::npos) figure += '.' + key.next();
  auto bound =
      std::ranges::find_if(bounds, [&](const Bound& b) { return b.meter == meter && b.figure == figure; });
  if (bound == bounds.end()) bound = bounds.insert(bound, {meter, figure, key.entry().place});
  std::optional<double>& limit = key.next_of({"min", "max"}) == "min" ? bound->min : bound->max;
  limit = key.number();
}

std::vector<Region> read_regions(std::span<const KeyPath> keys) {
  std::map<long long, std::pair<Region, std::string>> listed;
  const auto refuse = [](const std::string& place) {
    throw Error("{}: write ignore like [{{ x = 0, y = 0, width = 64, height = 16 }}]", place);
  };
  for (KeyPath key : keys) {
    const std::optional<long long> index = parse_integer(key.next());
    if (!index || key.rest().empty() || std::isdigit(static_cast<unsigned char>(key.rest()[0])) != 0)
      refuse(key.entry().place);
    auto& [region, place] = listed[*index];
    place = key.entry().place;
    const std::string part = key.next_of({"x", "y", "width", "height"});
    int& field = part == "x"       ? region.x
                 : part == "y"     ? region.y
                 : part == "width" ? region.width
                                   : region.height;
    field = key.whole(0, max_picture_side);
  }
  std::vector<Region> regions;
  for (const auto& [index, item] : listed) {
    if (item.first.width == 0 || item.first.height == 0) refuse(item.second);
    regions.push_back(item.first);
  }
  return regions;
}

void read_back_porch(KeyPath key, TraceOptions& trace) {
  if (key.rest().empty()) key.refuse("{ clocks = N, lines = N }");
  if (!trace.back_porch) trace.back_porch = BackPorch{};
  int& field =
      key.next_of({"clocks", "lines"}) == "clocks" ? trace.back_porch->clocks : trace.back_porch->lines;
  field = key.whole(0, 4096);
}

std::string panel_beside(const fs::path& folder, const std::string& name) {
  std::error_code ignored;
  const bool sized = SizedPanel::named(name) && !fs::exists(folder / name, ignored);
  return is_builtin_panel(name) || sized ? name : beside_suite(folder, name);
}

/// Settings, bounds, regions and pulse widths add to those that `made` has; other keys replace.
void read_keys(std::span<const KeyPath> keys, const fs::path& folder, Case& made) {
  const std::vector<std::string> known{
      "name",      "panel",       "settings", "input",     "view",      "settle",     "frames", "scale",
      "tolerance", "max_pixels",  "ignore",   "bounds",    "min_pulse", "back_porch", "drive",  "check",
      "tick",      "pixel_clock", "init",     "init_name", "define",    "waive",      "from"};
  std::vector<KeyPath> regions;
  for (KeyPath key : keys) {
    const std::string word = key.next_of(known);
    if (word == "name") made.name = key.text();
    if (word == "panel") made.panel = panel_beside(folder, key.text());
    if (word == "input") made.input = input_of(key);
    if (word == "view") made.frame.view = key.choice(kViewNames);
    if (word == "drive") made.drive = key.choice(kDrivePathNames);
    if (word == "settle") made.settle = settling_of(key);
    if (word == "frames")
      made.frames =
          lower_case(key.text()) == "all" ? Case::kAllFrames : key.whole(1, kMaxFrames, R"(, or "all")");
    if (word == "check") made.check = key.flag();
    if (word == "scale") made.frame.scale = key.whole(1, 64);
    if (word == "max_pixels") made.max_pixels = key.whole(0, max_picture_pixels);
    if (word == "min_pulse") made.trace.min_pulses.push_back(key.entry().value);
    if (word == "back_porch") read_back_porch(key, made.trace);
    if (word == "tick") made.trace.tick_s = parse_tick(key.text(), key.entry().place + ": tick");
    if (word == "pixel_clock")
      made.trace.pixel_clock_hz = parse_pixel_clock(key.text(), key.entry().place + ": pixel_clock");
    if (word == "init") made.init = beside_suite(folder, key.text());
    if (word == "init_name") made.init_options.name = key.text();
    if (word == "define") made.init_options.defines.push_back(key.entry().value);
    if (word == "waive") made.trace.waived.push_back(key.entry().value);
    if (word == "from") made.trace.excerpt.from = parse_time(key.text(), key.entry().place + ": from");
    if (word == "ignore") regions.push_back(key);
    if (word == "bounds") read_bound(key, made.bounds);
    if (word == "tolerance") {
      made.tolerance = key.number();
      if (made.tolerance < 0 || made.tolerance > 255) key.refuse("a number from 0 to 255");
    }
    if (word == "settings") {
      if (KeyPath inner = key; key.rest().empty() || parse_integer(inner.next()))
        key.refuse("a table, like settings.vcom.offset_mv = 20");
      made.settings.push_back({key.rest(), key.entry().value, key.entry().place});
    }
  }
  std::ranges::copy(read_regions(regions), std::back_inserter(made.ignored));
}

/// Its input is left as the suite gives it.
Case read_case(std::span<const KeyPath> keys, const fs::path& folder, Case made) {
  made.place = keys.front().entry().place;
  // The name comes first, so that a mistake in any other key can be put down to it.
  for (const KeyPath& key : keys) {
    if (lower_case(key.rest()) == "name") made.name = key.entry().value;
  }
  try {
    read_keys(keys, folder, made);
    if (made.input.empty() && made.bounds.empty() && made.check != true)
      throw Error("{}: the case checks nothing; give it an input, bounds or check = true", made.place);
    for (const Bound& bound : made.bounds) {
      if (bound.min && bound.max && *bound.min > *bound.max)
        throw Error("{}: the min of {} is above its max", bound.place, bound.figure);
    }
  } catch (const Error& error) {
    if (made.name.empty()) throw;
    made.mistake = error.what();
  }
  return made;
}

/// Makes the input's path lead from the working folder. A glob gives a case for each of its files.
std::vector<Case> with_inputs(Case made, const fs::path& folder) {
  const std::string head = made.input.substr(0, input_head_length(made.input));
  const std::string file = made.input.substr(head.size());
  if (!is_glob(folder, file)) {
    if (made.name.empty()) throw Error("{}: the case has no name", made.place);
    if (!file.empty()) made.input = head + beside_suite(folder, file);
    return {made};
  }
  made.group = made.name.empty() ? file : made.name;
  std::vector<Case> cases;
  for (const std::string& match : glob_matches(folder, file)) {
    Case& one = cases.emplace_back(made);
    one.member = match.substr(fixed_folders_length(file));
    one.name = made.name.empty() ? match : made.name + '/' + one.member;
    one.input = head + beside_suite(folder, match);
  }
  if (!cases.empty()) return cases;
  made.name = made.group;
  if (made.mistake.empty())
    made.mistake = fmt::format("{}: no file matches {}", made.place, (folder / file).string());
  return {made};
}

/// This goes before all else: a newer format may have keys that are unknown here.
int format_of(std::span<const Entry> entries, const std::string& file) {
  const auto format =
      std::ranges::find(entries, "format", [](const Entry& entry) { return lower_case(entry.key); });
  if (format == entries.end())
    throw Error("{}: a suite starts with the line format = {}", file, kNewestSuiteFormat);
  const std::optional<double> number = parse_number(format->value);
  if (number == 1 || number == kNewestSuiteFormat) return static_cast<int>(*number);
  throw Error("{}: format = {} {}; this version reads formats 1 and {}", format->place, format->value,
              number > kNewestSuiteFormat ? "needs a newer panelscope" : "is not known", kNewestSuiteFormat);
}

}  // namespace

Suite read_suite(const fs::path& file) {
  const std::vector<Entry> entries = read_toml(read_file(file, kMaxSuiteBytes, "a suite"), file.string());
  Case defaults;
  defaults.format = format_of(entries, file.string());
  std::vector<KeyPath> default_keys;
  std::map<long long, std::vector<KeyPath>> case_keys;
  for (const Entry& entry : entries) {
    KeyPath key(entry);
    if (lower_case(entry.key) == "format") continue;
    if (entry.key.find('.') == std::string::npos)
      throw Error("{}: {} stands outside [defaults] and any [[case]]", entry.place, entry.key);
    if (key.next_of({"defaults", "case"}, "table") == "defaults") {
      if (lower_case(key.rest()) == "name") throw Error("{}: a name belongs to one [[case]]", entry.place);
      default_keys.push_back(key);
    } else if (const std::optional<long long> index = parse_integer(key.next())) {
      case_keys[*index].push_back(key);
    } else {
      throw Error("{}: start each case with [[case]], in double brackets", entry.place);
    }
  }
  if (case_keys.empty()) throw Error("{}: the suite has no [[case]]", file.string());

  read_keys(default_keys, file.parent_path(), defaults);
  Suite suite{file, {}};
  std::map<std::string, std::string> places;
  const auto claim = [&](const std::string& name, const std::string& place) {
    if (const auto [first, fresh] = places.emplace(name, place); !fresh)
      throw Error("{}: the case at {} is called {} too", place, first->second, toml_string(name));
  };
  for (const auto& [index, keys] : case_keys) {
    const std::vector<Case> made =
        with_inputs(read_case(keys, file.parent_path(), defaults), file.parent_path());
    if (!made.front().member.empty()) claim(made.front().group, made.front().place);
    for (const Case& one : made) claim(one.name, one.place);
    suite.cases.insert(suite.cases.end(), made.begin(), made.end());
  }
  return suite;
}

std::vector<fs::path> files_read_by(const Suite& suite) {
  std::vector<fs::path> files{suite.file};
  std::set<std::string> panels;
  for (const Case& one : suite.cases) {
    std::ranges::copy(input_files(one.input), std::back_inserter(files));
    if (!one.init.empty()) files.emplace_back(one.init);
    if (one.panel.empty() || is_builtin_panel(one.panel) || !panels.insert(one.panel).second) continue;
    try {
      std::ranges::copy(panel_files(one.panel), std::back_inserter(files));
    } catch (const Error&) {
      files.emplace_back(one.panel);  // The case will say what is wrong with it.
    }
  }
  return files;
}

std::vector<Case> select_cases(const Suite& suite, std::span<const std::string> globs, Shard shard) {
  const auto matches = [](const std::string& glob, const Case& one) {
    const auto fits = [&](const std::string& name) {
      return glob == name || fnmatch(glob.c_str(), name.c_str(), 0) == 0;
    };
    return fits(one.name) || (!one.group.empty() && fits(one.group));
  };
  for (const std::string& glob : globs) {
    if (std::ranges::any_of(suite.cases, [&](const Case& one) { return matches(glob, one); })) continue;
    std::vector<std::string> names;
    std::ranges::transform(suite.cases, std::back_inserter(names), &Case::name);
    throw Error("{}: --filter {} matches no case; {}", suite.file.string(), glob, suggestion(glob, names));
  }
  std::vector<Case> chosen;
  int matched = 0;
  for (const Case& one : suite.cases) {
    if (!globs.empty() &&
        std::ranges::none_of(globs, [&](const std::string& glob) { return matches(glob, one); }))
      continue;
    if (matched++ % shard.count == shard.index - 1) chosen.push_back(one);
  }
  if (chosen.empty()) {
    throw Error("{}: --shard {}/{} gets no case, since there are only {} to share", suite.file.string(),
                shard.index, shard.count, matched);
  }
  return chosen;
}

}  // namespace panelscope::regress
