#include <fmt/core.h>

#include <cmath>

#include "engine/ui/tabs.hpp"
#include "engine/ui/views.hpp"
#include "engine/ui/widgets.hpp"

namespace panelscope::ui {
namespace {

void true_rate(const State& state) {
  const double hz = state.times.lately().hz;
  const double panel_hz = state.refresh_hz();
  if (const Job* job = state.job()) return right_text(ink::kAccent, job->name());
  if (state.settling()) return right_text(ink::kAccent, "settling");
  if (state.pacer.paused())
    return right_text(ink::kWarning, fmt::format("paused at frame {}", state.frame()));
  if (hz == 0) return;
  right_text(hz > 0.98 * panel_hz ? ink::kGood : ink::kWarning,
             fmt::format("{:.1f} of {:.4g} Hz", hz, panel_hz));
  hint(
      "Simulated frames a second. None is skipped: when the host is too slow, the panel runs in slow motion");
}

/// Three to a row, since one row would not fit the narrowest sidebar.
void tab_buttons(State& state) {
  const float gap = std::round(ImGui::GetFontSize() / 7);
  const float width = std::floor((ImGui::GetContentRegionAvail().x - 2 * gap) / 3);
  ImGui::Separator();
  for (int count = 0; const Tab& tab : tabs()) {
    if (count++ % 3 > 0) {
      ImGui::SameLine(0, gap);
    } else if (count > 1) {
      ImGui::SetCursorPosY(ImGui::GetCursorPosY() - ImGui::GetStyle().ItemSpacing.y + gap);
    }
    if (lit_button(std::string(tab.name), tab.name == state.tab && !state.show_help, width)) {
      state.tab = tab.name;
      state.show_help = false;
    }
    if (tab.name != state.tab) hint(tab.help);
  }
}

}  // namespace

void sidebar(State& state, Rect rect) {
  begin_region("sidebar", rect);
  text(ink::kText, "panelscope");
  true_rate(state);
  ImGui::Spacing();
  source_view(state);
  tab_buttons(state);
  const Tab& tab = current_tab(state);

  // The status takes what it needed in the frame before, and the page between them scrolls.
  const float status_height = ImGui::GetStateStorage()->GetFloat(ImGui::GetID("status"));
  const float page_height =
      std::max(ImGui::GetContentRegionAvail().y - status_height, 4 * ImGui::GetFontSize());
  ImGui::BeginChild(state.show_help ? "help" : std::string(tab.name).c_str(), {0, page_height});
  if (state.show_help) {
    help_view();
  } else {
    tab.page(state);
  }
  ImGui::EndChild();

  const float top = ImGui::GetCursorPosY();
  status_view(state);
  ImGui::GetStateStorage()->SetFloat(ImGui::GetID("status"), ImGui::GetCursorPosY() - top);
  ImGui::End();
}

}  // namespace panelscope::ui
