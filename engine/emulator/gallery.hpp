// The gallery: artifacts that users can call up by name, each with its cause and its cure.
#pragma once

#include <span>

#include "engine/glass/view.hpp"
#include "engine/loader/toml_entries.hpp"

namespace panelscope {

struct GalleryCase {
  std::string name;
  std::string title;
  /// A sentence each.
  std::string cause;
  std::string cure;
  std::string panel;
  std::string input;
  /// The view that shows it best.
  View view = View::light;
  /// Whether a large area flickers strongly, which can harm people with photosensitive epilepsy.
  bool flashes = false;
  /// What `tune` takes to cure it: vcom, gamma or color. Empty if no tuner does.
  std::string tuner;
  /// Frames of the input that must pass before there is something to see.
  int start_frame = 0;
  /// Each changes the built-in panel.
  std::vector<Entry> faulty;
  std::vector<Entry> cured;
};

std::span<const GalleryCase> gallery();

/// What `gallery:NAME` or `gallery:NAME:cured` names.
struct GalleryChoice {
  const GalleryCase* shown = nullptr;
  bool cured = false;

  /// The case's settings, and then `overrides`, on its own panel or on another.
  [[nodiscard]] Panel panel(std::span<const Entry> overrides = {}, const std::string& other = {}) const;
};

bool is_gallery_input(std::string_view input);
/// Throws Error if there is no such case.
GalleryChoice gallery_choice(std::string_view input);

}  // namespace panelscope
