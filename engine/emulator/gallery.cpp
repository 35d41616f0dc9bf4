#include "engine/emulator/gallery.hpp"

#include <map>

#include "engine/base/embedded.hpp"
#include "engine/base/error.hpp"
#include "engine/base/suggestions.hpp"
#include "engine/loader/panel_file.hpp"

namespace panelscope {

std::span<const EmbeddedFile> embedded_gallery();

namespace {

constexpr std::string_view kGalleryPrefix = "gallery:";

GalleryCase read_case(const EmbeddedFile& file) {
  GalleryCase made;
  made.name = file.name;
  std::map<std::string, std::string> fields{{"view", "light"}, {"start_frame", "0"}};
  for (const Entry& entry : read_toml(file.bytes, made.name)) {
    const std::size_t dot = entry.key.find('.');
    if (dot == std::string::npos) {
      fields[entry.key] = entry.value;
    } else {
      (entry.key.starts_with("cured.") ? made.cured : made.faulty)
          .push_back({entry.key.substr(dot + 1), entry.value, std::string(kGalleryPrefix) + made.name});
    }
  }
  made.title = fields.at("title");
  made.cause = fields.at("cause");
  made.cure = fields.at("cure");
  made.panel = fields.at("panel");
  made.input = fields.at("input");
  made.view = kViewNames.find(fields.at("view")).value();
  made.tuner = fields["tuner"];
  made.flashes = fields["flashes"] == "true";
  made.start_frame = std::stoi(fields.at("start_frame"));
  return made;
}

}  // namespace

std::span<const GalleryCase> gallery() {
  static const std::vector<GalleryCase> cases = [] {
    std::vector<GalleryCase> all;
    for (const EmbeddedFile& file : embedded_gallery()) all.push_back(read_case(file));
    return all;
  }();
  return cases;
}

Panel GalleryChoice::panel(std::span<const Entry> overrides, const std::string& other) const {
  std::vector<Entry> entries = cured ? shown->cured : shown->faulty;
  entries.insert(entries.end(), overrides.begin(), overrides.end());
  return load_panel(other.empty() ? shown->panel : other, entries);
}

bool is_gallery_input(std::string_view input) { return lower_case(input).starts_with(kGalleryPrefix); }

GalleryChoice gallery_choice(std::string_view input) {
  const std::string rest = lower_case(input.substr(kGalleryPrefix.size()));
  const std::string name = rest.substr(0, rest.find(':'));
  const std::string state = rest.substr(name.size());
  if (!state.empty() && state != ":cured" && state != ":faulty")
    throw Error("{}: only :faulty or :cured may follow the name", input);
  std::vector<std::string> names;
  for (const GalleryCase& shown : gallery()) {
    if (shown.name == name) return {&shown, state == ":cured"};
    names.push_back(shown.name);
  }
  throw Error("{}: the gallery has no such case; {}", input, suggestion(name, names));
}

}  // namespace panelscope
