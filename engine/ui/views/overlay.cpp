#include "engine/ui/views/overlay.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/ui/views/tabs.hpp"
#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

void true_rate(const Workbench& bench) {
  const double hz = bench.times.lately().hz;
  const double panel_hz = bench.playback.refresh_hz();
  if (const Job* job = bench.jobs.running()) return right_text(ink::kAccent, job->name());
  if (bench.playback.settling()) return right_text(ink::kAccent, "settling");
  if (bench.playback.pacer().paused())
    return right_text(ink::kWarning, fmt::format("paused at frame {}", bench.playback.frame()));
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

void sidebar(Workbench& bench, Rect rect) {
  begin_region("sidebar", rect);
  text(ink::kText, "panelscope");
  true_rate(bench);
  ImGui::Spacing();
  source_view(bench.subject, bench.playback, bench.typed.open_path);
  look_view(bench.look);
  comparison_view(bench.subject, bench.playback.comparison());
  transport_view(bench.playback.pacer(), bench.subject, bench.navigation.show_help);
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
  status_view(bench.jobs.running(), bench.requests.message(), bench.playback.notes(), bench.editor.warnings(),
              bench.times.lately().stage_ms);
  ImGui::GetStateStorage()->SetFloat(ImGui::GetID("status"), ImGui::GetCursorPosY() - top);
  ImGui::End();
}

}  // namespace

Room wanted_room(const Workbench& bench) {
  const Tab& tab = current_tab(bench.navigation);
  return tab.needs_room == nullptr || tab.needs_room(bench) ? tab.room : Room{};
}

void draw_overlay(Workbench& bench, const Layout& layout) {
  const bool with_sidebar = bench.navigation.show_sidebar;
  const auto decorate = [&] {
    if (const Tab& tab = current_tab(bench.navigation); tab.on_stage != nullptr && with_sidebar)
      tab.on_stage(bench, layout);
  };
  glass_stage(
      bench.look, bench.playback.comparison(), layout, [&](Point place) { bench.click_glass(place); },
      decorate);
  glass_bar(
      {bench.playback.panel(), bench.editor.edited(), bench.subject.shown_view(), bench.playback.comparison(),
       bench.look.camera.placement(), with_sidebar ? std::string_view() : bench.requests.message().text},
      layout.bar);
  if (bench.subject.warns_of_flashing()) flash_warning(bench.subject, bench.look.view, layout.glass);
  if (const Tab& tab = current_tab(bench.navigation); tab.dock != nullptr && !layout.dock.empty()) {
    begin_region("dock", layout.dock);
    tab.dock(bench);
    ImGui::End();
  }
  if (!layout.sidebar.empty()) sidebar(bench, layout.sidebar);
}

}  // namespace panelscope::ui
