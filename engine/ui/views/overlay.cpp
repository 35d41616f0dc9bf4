#include "engine/ui/views/overlay.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/views/tabs.hpp"
#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/steering.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

void true_rate(const Workbench& bench) {
  const double hz = bench.times.lately().hz;
  const double panel_hz = bench.playback.refresh_hz();
  if (const Job* job = bench.jobs.running()) return right_text(ink::kAccent, job->name());
  if (bench.playback.settling()) return right_text(ink::kAccent, "settling");
  if (bench.playback.halted()) return right_text(ink::kError, "stopped");
  if (bench.playback.pacer().paused())
    return right_text(ink::kWarning, fmt::format("paused at {}", bench.playback.frame()));
  if (hz == 0) return;
  right_text(hz > 0.98 * panel_hz ? ink::kGood : ink::kWarning,
             fmt::format("{:.1f} of {:.4g} Hz", hz, panel_hz));
  hint(
      "Simulated frames a second. None is skipped: when the host is too slow, the panel runs in slow motion");
}

/// Three to a row, since one row would not fit the narrowest sidebar.
void tab_buttons(Navigation& navigation) {
  const float gap = std::round(ImGui::GetFontSize() / 7);
  const float width = std::floor((ImGui::GetContentRegionAvail().x - 2 * gap) / 3);
  ImGui::Separator();
  for (int count = 0; const Tab& tab : tabs()) {
    if (count++ % 3 > 0) {
      ImGui::SameLine(0, gap);
    } else if (count > 1) {
      ImGui::SetCursorPosY(ImGui::GetCursorPosY() - ImGui::GetStyle().ItemSpacing.y + gap);
    }
    if (lit_button(std::string(tab.name), tab.name == navigation.tab && !navigation.show_help, width)) {
      navigation.tab = tab.name;
      navigation.show_help = false;
    }
    if (tab.name != navigation.tab) hint(tab.help);
  }
}

void history_buttons(PanelEditor& editor) {
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {ImGui::GetStyle().FramePadding.x, 0});
  if (button_if(editor.can_undo(), "Undo", "Take back the last change of a setting (Ctrl+Z)")) editor.undo();
  ImGui::SameLine();
  if (button_if(editor.can_redo(), "Redo", "Ctrl+Shift+Z")) editor.redo();
  ImGui::PopStyleVar();
}

/// In the padding of the current window, at its left or its top. `length` is the window's width or height in
/// the pixels of an ordinary screen, and a double click gives it back to the layout.
void divider(int& length, Rect rect, bool upright, float scale) {
  const ImVec2 corner = ImGui::GetWindowPos();
  const ImVec2 size = ImGui::GetWindowSize();
  const float thickness = 0.45F * ImGui::GetFontSize();
  const Area handle{corner,
                    {corner.x + (upright ? thickness : size.x), corner.y + (upright ? size.y : thickness)}};
  ImGui::PushClipRect(handle.low, handle.high, false);
  mouse_area("divider", handle);
  if (const auto mouse = dragged_divider(upright ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS))
    length =
        std::max(1, static_cast<int>((upright ? rect.right() - mouse->x : rect.bottom() - mouse->y) / scale));
  if (ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(0)) length = 0;
  const bool lit = ImGui::IsItemHovered() || ImGui::IsItemActive();
  ImGui::GetWindowDrawList()->AddRectFilled(
      corner, {upright ? corner.x + 1 : handle.high.x, upright ? handle.high.y : corner.y + 1},
      lit ? ink::kAccent : ink::kField);
  ImGui::PopClipRect();
}

void notice_on_glass(const Workbench& bench, Rect area) {
  if (bench.playback.halted() && bench.playback.frame() < 0)
    return glass_notice("No picture",
                        "The input cannot be shown, and the sidebar says why. The glass stands as it was.",
                        area);
  if (bench.subject.feed() == nullptr) return;
  const live::FeedState state = bench.subject.feed()->state();
  if (state.shown > 0) return;
  if (!state.fault.empty()) return glass_notice("No picture", state.fault, area);
  if (!state.waits_for.empty())
    glass_notice("Waiting", "The panel runs, and waits for " + state.waits_for, area);
}

void sidebar(Workbench& bench, Rect rect, float scale) {
  begin_region("sidebar", rect);
  divider(bench.navigation.dividers.sidebar_width, rect, true, scale);
  history_buttons(bench.editor);
  true_rate(bench);
  ImGui::Spacing();
  panel_row(bench.subject, bench.editor, bench.shelf, bench.dialogs);
  if (input_rows(bench.subject, bench.playback.input_name(), bench.shelf, bench.typed.open_path))
    bench.browse();
  look_view(bench.look);
  comparison_view(bench.subject, bench.playback.comparison());
  transport_view(bench.playback.pacer(), bench.shots, bench.navigation.show_help);
  tab_buttons(bench.navigation);
  const Tab& tab = current_tab(bench.navigation);

  // The status takes what it needed in the frame before, and the page between them scrolls.
  const float status_height = ImGui::GetStateStorage()->GetFloat(ImGui::GetID("status"));
  const float page_height =
      std::max(ImGui::GetContentRegionAvail().y - status_height, 4 * ImGui::GetFontSize());
  ImGui::BeginChild(bench.navigation.show_help ? "help" : std::string(tab.name).c_str(), {0, page_height});
  if (bench.navigation.show_help) {
    help_view();
  } else {
    tab.page(bench);
  }
  ImGui::EndChild();

  const float top = ImGui::GetCursorPosY();
  status_view({bench.jobs.running(), bench.subject.feed(), bench.requests.message(), bench.playback.notes(),
               bench.editor.warnings(), bench.times.lately().stage_ms},
              bench.subject);
  ImGui::GetStateStorage()->SetFloat(ImGui::GetID("status"), ImGui::GetCursorPosY() - top);
  ImGui::End();
}

}  // namespace

Room wanted_room(const Workbench& bench) {
  const Tab& tab = current_tab(bench.navigation);
  Room room = tab.needs_room == nullptr || tab.needs_room(bench) ? tab.room : Room{};
  room.timeline = bench.study.has_file();
  return room;
}

void draw_overlay(Workbench& bench, const Layout& layout, float scale) {
  const bool with_sidebar = bench.navigation.show_sidebar;
  const auto decorate = [&] {
    if (const Tab& tab = current_tab(bench.navigation); tab.on_stage != nullptr && with_sidebar)
      tab.on_stage(bench, layout);
  };
  glass_stage(
      bench.look, bench.playback.comparison(), layout, [&](Point place) { bench.click_glass(place); },
      decorate);
  const std::string_view news = bench.requests.message().text;
  glass_bar({bench.playback.panel(), bench.editor.unsaved(), bench.subject.shown_view(),
             bench.playback.comparison(), bench.look.camera.placement(),
             with_sidebar   ? ""
             : news.empty() ? "S shows the sidebar"
                            : news},
            layout.bar);
  if (bench.subject.warns_of_flashing()) flash_warning(bench.subject, bench.look.view, layout.glass);
  notice_on_glass(bench, layout.glass);
  if (!layout.timeline.empty() && bench.study.has_file()) {
    begin_region("timeline", layout.timeline, ImGuiWindowFlags_NoScrollWithMouse);
    timeline_view(bench.study, bench.playback, [&](const Sight& sight) { bench.go_to(sight); });
    ImGui::End();
  }
  if (const Tab& tab = current_tab(bench.navigation); tab.dock != nullptr && !layout.dock.empty()) {
    begin_region("dock", layout.dock);
    divider(bench.navigation.dividers.dock_height, layout.dock, false, scale);
    tab.dock(bench);
    ImGui::End();
  }
  if (!layout.sidebar.empty()) sidebar(bench, layout.sidebar, scale);
  dialogs_view(bench.dialogs, bench.shelf, bench.requests.message());
  if (!ImGui::IsAnyItemActive()) bench.editor.end_gesture();
}

}  // namespace panelscope::ui
