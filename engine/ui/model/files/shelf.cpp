#include "engine/ui/model/files/shelf.hpp"

#include <algorithm>

#include "engine/emulator/gallery.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/media/patterns/patterns.hpp"

namespace panelscope::ui {
namespace {

auto identity_of(const PanelOrigin& origin) { return std::pair(origin.panel.name, origin.init); }

}  // namespace

void Shelf::note_file(const std::string& name) {
  constexpr std::size_t kMostRecent = 12;
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(name, ignored) && !std::filesystem::is_directory(name, ignored))
    return;
  const std::string path = std::filesystem::absolute(name, ignored).lexically_normal();
  if (path.starts_with("/dev/")) return;
  last_folder_ = std::filesystem::path(path).parent_path();
  std::erase(recent_, path);
  recent_.insert(recent_.begin(), path);
  recent_.resize(std::min(recent_.size(), kMostRecent));
}

void Shelf::keep(const OwnInput& input) {
  if (is_gallery_input(input.name) ||
      std::ranges::count(all_patterns(), input.name, &PatternInfo::example) > 0)
    return;
  const auto known = std::ranges::find(inputs_, input.name, &OwnInput::name);
  OwnInput& own = known != inputs_.end() ? * known = input : inputs_.emplace_back(input);
  // These belong to one opening alone.
  own.trace.opened = nullptr;
  own.trace.excerpt = {std::nullopt, Excerpt::kAll};
  note_file(own.name);
}

void Shelf::keep(const PanelOrigin& panel) {
  if (!panel.is_own()) return;
  const auto known = std::ranges::find(panels_, identity_of(panel), identity_of);
  known != panels_.end() ? * known = panel : panels_.emplace_back(panel);
  note_file(panel.file);
  note_file(panel.init);
}

const OwnInput* Shelf::input(const std::string& name) const {
  const auto known = std::ranges::find(inputs_, name, &OwnInput::name);
  return known == inputs_.end() ? nullptr : &*known;
}

std::vector<std::string> Shelf::input_names() const {
  std::vector<std::string> names;
  names.reserve(inputs_.size() + all_patterns().size());
  for (const OwnInput& own : inputs_) names.push_back(own.name);
  for (const PatternInfo& pattern : all_patterns()) names.emplace_back(pattern.example);
  return names;
}

std::vector<std::string> Shelf::panel_labels() const {
  std::vector<std::string> labels(panels_.size());
  std::ranges::transform(panels_, labels.begin(), &PanelOrigin::label);
  std::ranges::copy(builtin_panel_names(), std::back_inserter(labels));
  return labels;
}

std::optional<std::size_t> Shelf::place_of(const PanelOrigin& panel) const {
  if (panel.is_own()) {
    const auto own = std::ranges::find(panels_, identity_of(panel), identity_of);
    return own == panels_.end() ? std::nullopt : std::optional(own - panels_.begin());
  }
  const std::vector<std::string> names = builtin_panel_names();
  return panels_.size() + (std::ranges::find(names, panel.panel.name) - names.begin());
}

}  // namespace panelscope::ui
