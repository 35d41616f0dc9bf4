// What made a frame, as a captured PNG records it. It holds no path and no time, so the same capture
// always gives the same bytes.
#pragma once

#include "engine/glass/glass.hpp"
#include "engine/media/codecs/image_file.hpp"

namespace panelscope {

struct Provenance {
  std::string version;
  std::string device;
  /// A built-in name, or a file's name without its folder.
  std::string panel_name;
  /// Every setting, as the text of a panel file.
  std::string settings;
  View view = View::light;
  /// As `Input::hash` gives it. Empty where it is not known.
  std::string input = {};

  static Provenance of(const Glass& glass, View view, std::string input = {});
  /// Nothing for a picture that panelscope did not capture.
  static std::optional<Provenance> from(const PngText& text);

  [[nodiscard]] PngText png_text() const;
  /// Nothing if this version cannot make a panel of the settings.
  [[nodiscard]] std::optional<Panel> panel() const;
};

/// Whether a `faults` setting differs.
bool faults_differ(const Provenance& before, const Provenance& after);

/// One for each thing that differs, as "vcom.offset_mv: 0 -> 20".
std::vector<std::string> provenance_changes(const Provenance& before, const Provenance& after);

}  // namespace panelscope
