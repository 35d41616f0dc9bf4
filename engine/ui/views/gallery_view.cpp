#include <cmath>

#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/setting_widget.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

void case_switch(Subject& subject) {
  const GalleryChoice choice = subject.gallery_case();
  const bool both = subject.compares_with_cure();
  const float width = share_of_line(3);
  if (lit_button("Faulty", !both && !choice.cured, width)) subject.open_case({choice.shown, false});
  ImGui::SameLine();
  if (lit_button("Cured", !both && choice.cured, width)) subject.open_case({choice.shown, true});
  ImGui::SameLine();
  if (lit_button("Both", both, width)) subject.compare(Comparison::Against::cured);
  hint("Faulty on the left, cured on the right");
}

/// The settings in which faulty and cured differ, so that the cure can be found by hand.
void case_controls(const GalleryCase& shown, PanelEditor& editor, Jobs& jobs) {
  constexpr std::size_t kMostControls = 3;
  std::vector<std::string> keys;
  for (const auto& [side, other] : {std::pair(&shown.faulty, &shown.cured), {&shown.cured, &shown.faulty}}) {
    for (const Entry& entry : *side) {
      const auto same = [&](const Entry& e) { return e.key == entry.key && e.value == entry.value; };
      if (std::ranges::none_of(*other, same) && std::ranges::count(keys, entry.key) == 0)
        keys.push_back(entry.key);
    }
  }
  if (shown.tuner == "vcom" && ImGui::Button("Tune Vcom", {-FLT_MIN, 0})) jobs.start(vcom_task());
  if (shown.tuner == "gamma" && ImGui::Button("Tune gamma", {-FLT_MIN, 0})) jobs.start(gamma_task());
  if (shown.tuner == "color" && ImGui::Button("Tune colour", {-FLT_MIN, 0})) jobs.start(color_task());
  if (keys.size() > kMostControls) return;
  Panel panel = editor.panel();
  const std::vector<Setting> settings = editable_settings_of(panel);
  for (const std::string& key : keys) {
    const Setting* setting = find_setting(settings, key);
    if (setting == nullptr) continue;
    text(ink::kDim, key);
    ImGui::SetNextItemWidth(-FLT_MIN);
    setting_widget(editor, *setting,
                   key == "vcom.offset_mv" ? std::optional(kUsualVcomOffsetMv) : std::nullopt);
  }
}

}  // namespace

void gallery_view(Subject& subject, PanelEditor& editor, Jobs& jobs) {
  const GalleryCase* open = subject.gallery_case().shown;
  if (open == nullptr) {
    wrapped_text(ink::kDim, "Pick an artifact to study.");
  } else {
    wrapped_text(ink::kAccent, open->title);
    case_switch(subject);
    wrapped_text(ink::kText, "Cause: " + open->cause);
    std::string cure = "Cure: " + open->cure;
    std::erase(cure, '`');
    wrapped_text(ink::kGood, cure);
    case_controls(*open, editor, jobs);
    ImGui::Separator();
  }
  for (const GalleryCase& shown : gallery()) {
    if (ImGui::Selectable(shown.title.c_str(), &shown == open)) {
      subject.open_case({&shown, false});
      ImGui::SetScrollY(0);
    }
    hint(shown.cause);
  }
}

void flash_warning(Subject& subject, View& view, Rect area) {
  begin_notice("warning", area);
  text(ink::kWarning, "This case flashes");
  wrapped_text(ink::kText,
               "A large area flickers strongly, which can cause seizures in people with photosensitive "
               "epilepsy. The flicker map shows the same fault as a steady picture.");
  ImGui::Spacing();
  if (lit_button("Show the steady flicker map", true, -FLT_MIN)) view = View::flicker;
  if (lit_button("Let it flash", false, -FLT_MIN)) subject.allow_flashing();
  ImGui::End();
}

}  // namespace panelscope::ui
