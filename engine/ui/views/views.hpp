// The overlay's views, a file each. Each takes the parts of the model that it shows or makes requests of.
#pragma once

#include <functional>
#include <string_view>

#include "engine/ui/model/files/shots.hpp"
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

/// In the middle of the glass, while there is no picture.
void glass_notice(std::string_view title, std::string_view words, Rect area);

/// The choice of panel, and saving it.
void panel_row(Subject& subject, const PanelEditor& editor, const Shelf& shelf, Dialogs& dialogs);
/// The choice of input, and the field for any file. True if the user asks for the file browser.
bool input_rows(Subject& subject, const std::string& input_name, const Shelf& shelf, std::string& typed_path);
void look_view(Look& look);
void comparison_view(Subject& subject, Comparison* comparison);
/// Slow motion, and the buttons to pause, step, capture, record and get help.
void transport_view(Pacer& pacer, Shots& shots, bool& show_help);

/// The file browser and the questions, over all else. `message` may tell why a file was not saved.
void dialogs_view(Dialogs& dialogs, const Shelf& shelf, const Message& message);

/// The family's main controls, with the references and their curves or else the working point.
void drive_view(PanelEditor& editor, const Playback& playback, Subject& subject);
/// Its parts for a controller.
void copy_buttons(PanelEditor& editor);
void gamma_field_table(PanelEditor& editor);

/// The cases, and the open one's cause, cure and controls.
void gallery_view(Subject& subject, PanelEditor& editor, Jobs& jobs);
/// In the middle of `area`.
void flash_warning(Subject& subject, View& view, Rect area);

void settings_view(PanelEditor& editor, Dialogs& dialogs, TypedText& typed);

/// The meters and tuners with the last figures; their charts go into the dock.
void measure_view(Jobs& jobs, const Panel& panel);
void charts_view(const std::optional<Finding>& finding);

void help_view();

/// What the foot of the sidebar tells.
struct StatusLines {
  /// Each may be null.
  Job* job;
  const live::Feed* feed;
  const Message& message;
  std::vector<std::string> notes;
  const std::vector<Violation>& warnings;
  StageMs stage_ms;
};
/// Advice in the message or the notes is a button.
void status_view(const StatusLines& lines, Subject& subject);

}  // namespace panelscope::ui
