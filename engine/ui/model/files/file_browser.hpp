// The folder that the dialog to open or save shows, and what is in it.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace panelscope::ui {

class FileBrowser {
 public:
  enum class Purpose : std::uint8_t { open, save };
  struct Item {
    std::string name;
    bool is_folder = false;
    std::uintmax_t bytes = 0;
  };
  using Choose = std::function<void(const std::string& path)>;

  FileBrowser(Purpose purpose, const std::filesystem::path& folder, std::string name, Choose choose);

  /// If it cannot be read, `problem` says why and the folder stays.
  void go_to(const std::filesystem::path& folder);
  /// Goes into a folder, and chooses all else. `name` counts from this folder, and may start with `~/`.
  void accept(const std::string& name);
  /// Chooses the folder itself, as a logic analyzer's export is one.
  void accept_folder() const { choose_(folder_); }

  [[nodiscard]] Purpose purpose() const { return purpose_; }
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  /// Folders first, and by name. Those that start with a dot are left out.
  [[nodiscard]] const std::vector<Item>& items() const { return items_; }
  [[nodiscard]] const std::string& problem() const { return problem_; }

  /// What stands in the field for the name.
  std::string typed;

 private:
  Purpose purpose_;
  Choose choose_;
  std::filesystem::path folder_;
  std::vector<Item> items_;
  std::string problem_;
};

/// With a leading `~` made the user's home folder, as a shell would.
std::string with_home(const std::string& typed);

}  // namespace panelscope::ui
