// The overlay's views, a file each. Each takes the parts of the model that it shows or makes requests of.
#pragma once

#include <functional>
#include <string_view>

#include "engine/ui/model/frame_times.hpp"
#include "engine/ui/model/jobs.hpp"
#include "engine/ui/model/layout.hpp"
#include "engine/ui/model/subject.hpp"

namespace panelscope::ui {

/// Wheel, drag and click over the glass. `on_click` gets panel pixels, and `decorate` may draw on and around
/// it.
void glass_stage(Look& look, Comparison* comparison, const Layout& layout,
                 const std::function<void(Point)>& on_click, const std::function<void()>& decorate);

/// What the bar under the glass tells of it.
struct GlassCaption {
  const Panel& panel;
  bool edited;
  View view;
  const Comparison* comparison;
  Placement placement;
  /// Takes the place of the description, unless it is empty.
  std::string_view news;
};
void glass_bar(const GlassCaption& shown, Rect rect);

/// The choice of panel and input.
void source_view(Subject& subject, const Playback& playback, std::string& typed_path);
void look_view(Look& look);
void comparison_view(Subject& subject, Comparison* comparison);
/// Slow motion, and the buttons to pause, step, capture and get help.
void transport_view(Pacer& pacer, Subject& subject, bool& show_help);

/// The family's main controls, with the references and their curves or else the working point.
void drive_view(PanelEditor& editor, const Playback& playback, Subject& subject);
/// Its parts for a controller.
void copy_buttons(PanelEditor& editor);
void gamma_field_table(PanelEditor& editor);

/// The cases, and the open one's cause, cure and controls.
void gallery_view(Subject& subject, PanelEditor& editor, Jobs& jobs);
/// In the middle of `area`.
void flash_warning(Subject& subject, View& view, Rect area);

void settings_view(PanelEditor& editor, TypedText& typed);

/// The meters and tuners with the last figures; their charts go into the dock.
void measure_view(Jobs& jobs, const Panel& panel);
void charts_view(const std::optional<Finding>& finding);

void help_view();

/// `job` may be null.
void status_view(Job* job, const Message& message, const std::vector<std::string>& notes,
                 const std::vector<Violation>& warnings, const StageMs& stage_ms);

}  // namespace panelscope::ui
