// The file browser and the questions.
#include <fmt/core.h>

#include <cmath>

#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

/// Opens and closes it as the model says. If this is true, the caller ends the popup.
bool begin_dialog(const char* id, bool wanted, ImVec2 size_in_fonts) {
  if (wanted && !ImGui::IsPopupOpen(id)) ImGui::OpenPopup(id);
  if (!ImGui::IsPopupOpen(id)) return false;
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  const float font = ImGui::GetFontSize();
  ImGui::SetNextWindowPos({std::floor(screen.x / 2), std::floor(screen.y / 2)}, ImGuiCond_Always,
                          {0.5F, 0.5F});
  ImGui::SetNextWindowSize(
      {std::min(size_in_fonts.x * font, screen.x), std::min(size_in_fonts.y * font, screen.y)});
  if (!ImGui::BeginPopupModal(id, nullptr, ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove))
    return false;
  if (wanted) return true;
  ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
  return false;
}

void question_view(Dialogs& dialogs) {
  if (!begin_dialog("question", dialogs.question().has_value(), {28, 0})) return;
  const Question& question = *dialogs.question();
  wrapped_text(ink::kWarning, question.title);
  wrapped_text(ink::kText, question.text);
  ImGui::Spacing();
  const float width = share_of_line(static_cast<int>(question.answers.size()) + 1);
  for (std::size_t index = 0; const Question::Answer& answer : question.answers) {
    if (lit_button(fmt::format("{} ({})", answer.label, index == 0 ? "Enter" : answer.key), index == 0,
                   width))
      dialogs.answer(index);
    ImGui::SameLine();
    ++index;
  }
  if (lit_button("Cancel (Esc)", false, width)) dialogs.cancel();
  ImGui::EndPopup();
}

std::string size_text(std::uintmax_t bytes) {
  const auto size = static_cast<double>(bytes);
  return size < 1e6 ? fmt::format("{:.0f} kB", std::ceil(size / 1e3)) : fmt::format("{:.1f} MB", size / 1e6);
}

/// The folders and files to start from. Gives the one that is clicked.
std::string places(const FileBrowser& browser, const Shelf& shelf) {
  std::string picked;
  std::error_code ignored;
  if (ImGui::Selectable("Working folder")) picked = std::filesystem::current_path(ignored);
  if (ImGui::Selectable("Home")) picked = "~";
  if (browser.purpose() == FileBrowser::Purpose::save) return picked;
  heading("Recent");
  if (shelf.recent().empty()) text(ink::kDim, "none yet");
  std::vector<std::string> names;
  for (const std::string& path : shelf.recent()) names.push_back(std::filesystem::path(path).filename());
  if (const auto index = pick_from(names, std::nullopt, shelf.recent())) picked = shelf.recent()[*index];
  return picked;
}

/// A click goes into a folder or names a file, and a double click takes the file. Gives what is to be
/// accepted.
std::string folder_list(FileBrowser& browser) {
  std::string picked;
  if (browser.folder().has_relative_path() && ImGui::Selectable("../")) picked = "..";
  ImGuiListClipper visible;
  visible.Begin(static_cast<int>(browser.items().size()));
  while (visible.Step()) {
    for (int index = visible.DisplayStart; index < visible.DisplayEnd; ++index) {
      const FileBrowser::Item& item = browser.items()[index];
      ImGui::PushID(index);
      // The name is drawn apart, since ImGui would cut it at a ##.
      const float left = ImGui::GetCursorPosX();
      if (ImGui::Selectable("##item", item.name == browser.typed, ImGuiSelectableFlags_AllowDoubleClick)) {
        if (item.is_folder || ImGui::IsMouseDoubleClicked(0)) picked = item.name;
        if (!item.is_folder) browser.typed = item.name;
      }
      ImGui::PopID();
      ImGui::SameLine(left);
      text(item.is_folder ? ink::kAccent : ink::kText, item.name + (item.is_folder ? "/" : ""));
      if (!item.is_folder) right_text(ink::kDim, size_text(item.bytes));
    }
  }
  return picked;
}

void browser_view(FileBrowser& browser, Dialogs& dialogs, const Shelf& shelf, const Message& message) {
  const bool saves = browser.purpose() == FileBrowser::Purpose::save;
  const float font = ImGui::GetFontSize();
  text(ink::kAccent, saves ? "Save the panel" : "Open a trace, picture, video, panel or driver");
  wrapped_text(ink::kDim, browser.folder().string());
  const std::string& problem = browser.problem().empty() && message.error ? message.text : browser.problem();
  if (!problem.empty()) wrapped_text(ink::kError, problem);

  const float foot = ImGui::GetFrameHeightWithSpacing();
  ImGui::BeginChild("places", {11 * font, -foot});
  std::string picked = places(browser, shelf);
  ImGui::EndChild();
  ImGui::SameLine();
  ImGui::BeginChild(browser.folder().c_str(), {0, -foot}, true);
  if (std::string name = folder_list(browser); !name.empty()) picked = std::move(name);
  ImGui::EndChild();

  const float button = 5.5F * font;
  ImGui::SetNextItemWidth(-(saves ? 2.0F : 3.0F) * (button + ImGui::GetStyle().ItemSpacing.x));
  if (!dialogs.question() && !ImGui::IsAnyItemActive()) ImGui::SetKeyboardFocusHere();
  const bool entered = text_field("##name", "a name or a path", browser.typed);
  ImGui::SameLine();
  if (lit_button(saves ? "Save" : "Open", true, button) || entered) picked = trimmed(browser.typed);
  if (!saves) {
    ImGui::SameLine();
    if (button_if(true, "This folder", "Open the folder as a logic analyzer's export", button))
      browser.accept_folder();
  }
  ImGui::SameLine();
  if (ImGui::Button("Cancel", {button, 0})) dialogs.cancel();
  if (!picked.empty()) browser.accept(picked);
}

}  // namespace

void dialogs_view(Dialogs& dialogs, const Shelf& shelf, const Message& message) {
  if (!begin_dialog("browser", dialogs.browser().has_value(), {46, 30})) return question_view(dialogs);
  browser_view(*dialogs.browser(), dialogs, shelf, message);
  question_view(dialogs);
  ImGui::EndPopup();
}

}  // namespace panelscope::ui
