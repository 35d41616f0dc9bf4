#include "engine/regress/suite.hpp"

#include <fnmatch.h>

#include <map>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/emulator/gallery.hpp"
#include "engine/media/raw_rgb.hpp"
#include "engine/media/sequence.hpp"
#include "engine/panel/panel_file.hpp"

namespace panelscope::regress {
namespace {

namespace fs = std::filesystem;

constexpr int kSuiteFormat = 1;
constexpr std::size_t kMaxSuiteBytes = 4 << 20;
constexpr int kMaxFrames = 1000;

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
    throw Error("{}: unknown {} {}; did you mean {}?", entry_->place, kind, last_, nearest(part, known));
  }

  [[nodiscard]] const std::string& text() const {
    if (!rest_.empty()) throw Error("{}: {} takes one value, not a list or a table", entry_->place, last_);
    return entry_->value;
  }
  [[nodiscard]] double number() const {
    if (const std::optional<double> value = parse_number(text())) return *value;
    refuse("a number");
  }
  [[nodiscard]] int whole(int least, int most) const {
    const std::optional<long long> value = parse_integer(text());
    if (!value || *value < least || *value > most)
      refuse(fmt::format("a whole number from {} to {}", least, most));
    return static_cast<int>(*value);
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

/// A path as the suite gives it, also with the backslashes of Windows.
std::string beside_suite(const fs::path& folder, std::string name) {
  std::error_code ignored;
  if (!fs::exists(folder / name, ignored)) std::ranges::replace(name, '\\', '/');
  if (fs::exists(folder / name, ignored) || !NumberedName::parse(name)) return (folder / name).string();
  std::string literal;
  for (const char letter : folder.string()) literal.append(letter == '%' ? 2 : 1, letter);
  return (fs::path(literal) / name).string();
}

std::string input_of(const KeyPath& key, const fs::path& folder) {
  const std::string& name = key.text();
  if (name.starts_with("pattern:") || is_gallery_input(name)) return name;
  const std::size_t head = name.starts_with(raw_rgb_prefix) ? RawRgb::head_length(name) : 0;
  const std::string file = name.substr(head);
  if (file.empty() || file == "-") key.refuse("a file, a pattern or a gallery case");
  return name.substr(0, head) + beside_suite(folder, file);
}

void read_bound(KeyPath key, std::vector<Bound>& bounds) {
  const auto refuse = [&] {
    throw Error("{}: write a bound like bounds.flicker.jeita_db = {{ max = -40 }}", key.entry().place);
  };
  if (key.rest().empty()) refuse();
  const Meter meter = kMeterNames.find(key.next_of(kMeterNames.all(), "meter")).value();
  const std::string figure = key.next();
  if (key.rest().empty()) refuse();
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

/// Settings, bounds, regions and pulse widths add to those that `made` has; other keys replace.
void read_keys(std::span<const KeyPath> keys, const fs::path& folder, Case& made) {
  const std::vector<std::string> known{"name",   "panel",  "settings",  "input",      "view",
                                       "settle", "frames", "scale",     "tolerance",  "max_pixels",
                                       "ignore", "bounds", "min_pulse", "back_porch", "drive"};
  std::vector<KeyPath> regions;
  for (KeyPath key : keys) {
    const std::string word = key.next_of(known);
    if (word == "name") made.name = key.text();
    if (word == "panel")
      made.panel = is_builtin_panel(key.text()) ? key.text() : beside_suite(folder, key.text());
    if (word == "input") made.input = input_of(key, folder);
    if (word == "view") made.frame.view = key.choice(kViewNames);
    if (word == "drive") made.drive = key.choice(kDrivePathNames);
    if (word == "settle") made.settle = key.whole(0, 1'000'000);
    if (word == "frames") made.frames = key.whole(1, kMaxFrames);
    if (word == "scale") made.frame.scale = key.whole(1, 64);
    if (word == "max_pixels") made.max_pixels = key.whole(0, max_picture_pixels);
    if (word == "min_pulse") made.trace.min_pulses.push_back(key.entry().value);
    if (word == "back_porch") read_back_porch(key, made.trace);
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

Case read_case(std::span<const KeyPath> keys, const fs::path& folder, Case made) {
  made.place = keys.front().entry().place;
  // The name comes first, so that a mistake in any other key can be put down to it.
  for (const KeyPath& key : keys) {
    if (lower_case(key.rest()) == "name") made.name = key.entry().value;
  }
  try {
    read_keys(keys, folder, made);
    if (made.input.empty() && made.bounds.empty())
      throw Error("{}: the case checks nothing; give it an input or bounds", made.place);
    for (const Bound& bound : made.bounds) {
      if (bound.min && bound.max && *bound.min > *bound.max)
        throw Error("{}: the min of {} is above its max", bound.place, bound.figure);
    }
  } catch (const Error& error) {
    if (made.name.empty()) throw;
    made.mistake = error.what();
  }
  if (made.name.empty()) throw Error("{}: the case has no name", made.place);
  return made;
}

/// This goes before all else: a newer format may have keys that are unknown here.
void check_format(std::span<const Entry> entries, const std::string& file) {
  const auto format =
      std::ranges::find(entries, "format", [](const Entry& entry) { return lower_case(entry.key); });
  if (format == entries.end())
    throw Error("{}: a suite starts with the line format = {}", file, kSuiteFormat);
  const std::optional<double> number = parse_number(format->value);
  if (number == kSuiteFormat) return;
  throw Error("{}: format = {} {}; this version reads format = {}", format->place, format->value,
              number > kSuiteFormat ? "needs a newer panelscope" : "is not known", kSuiteFormat);
}

}  // namespace

Suite read_suite(const fs::path& file) {
  const std::vector<Entry> entries = read_toml(read_file(file, kMaxSuiteBytes, "a suite"), file.string());
  check_format(entries, file.string());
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

  Case defaults;
  read_keys(default_keys, file.parent_path(), defaults);
  Suite suite{file, {}};
  std::map<std::string, std::string> places;
  for (const auto& [index, keys] : case_keys) {
    const Case& made = suite.cases.emplace_back(read_case(keys, file.parent_path(), defaults));
    if (const auto [first, fresh] = places.emplace(made.name, made.place); !fresh)
      throw Error("{}: the case at {} is called {} too", made.place, first->second, toml_string(made.name));
  }
  return suite;
}

std::vector<Case> select_cases(const Suite& suite, std::span<const std::string> globs, Shard shard) {
  const auto matches = [](const std::string& glob, const Case& one) {
    return glob == one.name || fnmatch(glob.c_str(), one.name.c_str(), 0) == 0;
  };
  for (const std::string& glob : globs) {
    if (std::ranges::any_of(suite.cases, [&](const Case& one) { return matches(glob, one); })) continue;
    std::vector<std::string> names;
    std::ranges::transform(suite.cases, std::back_inserter(names), &Case::name);
    throw Error("{}: --filter {} matches no case; the nearest is {}", suite.file.string(), glob,
                toml_string(nearest(glob, names)));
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
