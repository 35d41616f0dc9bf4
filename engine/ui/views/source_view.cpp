// The rows at the top of the sidebar. None of them comes or goes, so that the controls below stay in place.
#include <fmt/core.h>

#include <cmath>
#include <filesystem>

#include "engine/media/open_pictures.hpp"
#include "engine/media/patterns/patterns.hpp"
#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

std::string short_name(const std::string& name) {
  if (name == "-") return "standard input";
  if (name.starts_with(window_prefix)) return name;
  const std::filesystem::path path(name);
  return path.has_filename() ? path.filename() : path.parent_path().filename();
}

/// Shortens the next item, and gives the width of a button after it.
float leave_room_for_button() {
  const float button = 3.6F * ImGui::GetFontSize();
  ImGui::SetNextItemWidth(-button - ImGui::GetStyle().ItemSpacing.x);
  return button;
}

void pick_speed(Pacer& pacer) {
  const auto name = [](int slowdown) { return slowdown == 1 ? "real time" : fmt::format("1/{}", slowdown); };
  std::vector<std::string> names(kSlowdowns.size());
  std::ranges::transform(kSlowdowns, names.begin(), name);
  if (const auto picked = choose("##speed", name(pacer.slowdown()), names))
    pacer.set_slowdown(kSlowdowns[*picked]);
}

void record_button(Shots& shots, float width) {
  if (shots.recording()) {
    if (lit_button(fmt::format("{:.0f} %###record", 100 * shots.progress()), true, width)) shots.record();
    return hint("Ends the clip here (Shift+C)");
  }
  if (button_if(true, "Record###record", "Save a clip of this view as Y4M video (Shift+C)", width))
    ImGui::OpenPopup("clip");
  if (!ImGui::BeginPopup("clip")) return;
  if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(5 * ImGui::GetFontSize());
  ImGui::InputInt("frames", &shots.clip_frames, 0, 0, ImGuiInputTextFlags_AutoSelectAll);
  const bool entered = ImGui::IsItemDeactivated() && ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Enter));
  shots.clip_frames = std::clamp(shots.clip_frames, 1, Shots::kMostFrames);
  ImGui::SameLine();
  if (ImGui::Button("Start") || entered) {
    shots.record();
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
}

}  // namespace

void panel_row(Subject& subject, const PanelEditor& editor, const Shelf& shelf, Dialogs& dialogs) {
  const bool unsaved = editor.unsaved();
  row_label("Panel");
  const float button = leave_room_for_button();
  ImGui::PushStyleColor(ImGuiCol_Text, unsaved ? ink::kWarning : ink::kText);
  const bool open = ImGui::BeginCombo("##panel", ((unsaved ? "* " : "") + editor.origin().label()).c_str(),
                                      ImGuiComboFlags_HeightLarge);
  ImGui::PopStyleColor();
  if (open) {
    if (const auto picked = pick_from(shelf.panel_labels(), shelf.place_of(editor.origin())))
      subject.pick_panel(*picked);
    ImGui::EndCombo();
  }
  hint(unsaved                              ? "It has unsaved changes"
       : editor.panel().description.empty() ? editor.panel().name
                                            : editor.panel().description);
  ImGui::SameLine();
  if (lit_button("Save", unsaved, button)) dialogs.save();
  hint(editor.origin().file.empty() ? "Write it as a panel file (Ctrl+S)"
                                    : "Write " + editor.origin().file + " (Ctrl+S)");
}

bool input_rows(Subject& subject, const std::string& input_name, const Shelf& shelf,
                std::string& typed_path) {
  row_label("Input");
  if (ImGui::BeginCombo("##input", short_name(input_name).c_str(), ImGuiComboFlags_HeightLarge)) {
    const std::vector<std::string> names = shelf.input_names();
    std::vector<std::string> labels(names.size());
    std::ranges::transform(names, labels.begin(), short_name);
    std::vector<std::string> hints = names;
    std::ranges::transform(all_patterns(), hints.end() - std::ssize(all_patterns()),
                           &PatternInfo::description);
    if (const auto picked = pick_from(labels, std::ranges::find(names, input_name) - names.begin(), hints))
      subject.open_input(names[*picked]);
    ImGui::EndCombo();
  }
  row_label("Open");
  const float button = leave_room_for_button();
  if (text_field("##path", "type or drop a file", typed_path) && !trimmed(typed_path).empty())
    subject.open_file(with_home(std::string(trimmed(typed_path))));
  hint(
      "Any INPUT of the command line, such as window:TITLE, a panel's .toml file, or a driver's source with "
      "its "
      "start-up sequence. Enter opens it");
  ImGui::SameLine();
  return button_if(true, "Files", "Browse, or pick a recent file (Ctrl+O)", button);
}

void look_view(Look& look) {
  const std::vector<std::string> names = kViewNames.all();
  std::vector<std::string> hints(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) hints[i] = describe(static_cast<View>(i));
  row_label("View");
  const float button = leave_room_for_button();
  if (const auto picked = choose("##view", std::string(kViewNames[look.view]), names, hints))
    look.view = static_cast<View>(*picked);
  ImGui::SameLine();
  if (lit_button("Lens", look.magnify, button)) look.magnify = !look.magnify;
  hint("A magnifier at the cursor, which shows the subpixels (Z)");
}

void comparison_view(Subject& subject, Comparison* comparison) {
  using Against = Comparison::Against;
  const std::array<std::string, 3> names{"off", "keep these as B", "ideal picture"};
  const std::array<std::string, 3> hints{"One panel",
                                         "B keeps the present settings, and what you change goes to A (B)",
                                         "B is the input as the target curve would show it"};
  const std::array<std::optional<Against>, 3> choices{std::nullopt, Against::kept, Against::ideal};
  row_label("A/B");
  const float button = leave_room_for_button();
  if (const auto picked =
          choose("##against", comparison == nullptr ? "off" : std::string(comparison->name()), names, hints))
    subject.compare(choices[*picked]);
  ImGui::SameLine();
  const bool difference = comparison != nullptr && comparison->difference;
  if (button_if(comparison != nullptr,
                difference ? fmt::format("x{}###way", comparison->gain).c_str() : "split###way",
                "Side by side, or their difference with a gain (D)", button))
    ImGui::OpenPopup("ways");
  if (comparison == nullptr || !ImGui::BeginPopup("ways")) return;
  if (ImGui::Selectable("split", !difference)) comparison->difference = false;
  for (const int gain : kGains) {
    if (!ImGui::Selectable(fmt::format("difference x{}", gain).c_str(),
                           difference && comparison->gain == gain))
      continue;
    comparison->difference = true;
    comparison->gain = gain;
  }
  ImGui::EndPopup();
}

void transport_view(Pacer& pacer, Shots& shots, bool& show_help) {
  row_label("Speed");
  const float button = leave_room_for_button();
  pick_speed(pacer);
  ImGui::SameLine();
  if (lit_button("Help", show_help, button)) show_help = !show_help;
  hint("The keys (H)");
  const float room = ImGui::GetContentRegionAvail().x - 3 * ImGui::GetStyle().ItemSpacing.x;
  if (button_if(true, pacer.paused() ? "Run###pause" : "Pause###pause", "Space", std::floor(0.23F * room)))
    pacer.set_paused(!pacer.paused());
  ImGui::SameLine();
  if (button_if(true, "Step", "One frame on (Right)", std::floor(0.2F * room))) pacer.step();
  ImGui::SameLine();
  if (button_if(true, "Capture", "Save this view of the whole glass as a PNG (C)", std::floor(0.3F * room)))
    shots.capture();
  ImGui::SameLine();
  record_button(shots, -FLT_MIN);
}

}  // namespace panelscope::ui
