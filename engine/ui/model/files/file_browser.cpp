#include "engine/ui/model/files/file_browser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "engine/base/text.hpp"
#include "engine/emulator/gallery.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/media/patterns/patterns.hpp"

namespace panelscope::ui {

std::string with_home(const std::string& typed) {
  const char* home = std::getenv("HOME");
  return home != nullptr && (typed == "~" || typed.starts_with("~/")) ? home + typed.substr(1) : typed;
}

FileBrowser::FileBrowser(Purpose purpose, const std::filesystem::path& folder, std::string name,
                         Choose choose)
    : typed(std::move(name)), purpose_(purpose), choose_(std::move(choose)) {
  go_to(folder);
  if (folder_.empty()) go_to(".");
}

void FileBrowser::go_to(const std::filesystem::path& folder) {
  constexpr std::size_t kMostItems = 50'000;
  std::error_code error;
  const std::filesystem::path full = canonical(folder, error);
  std::vector<Item> items;
  std::filesystem::directory_iterator entry;
  if (!error) entry = std::filesystem::directory_iterator(full, error);
  for (; !error && entry != std::filesystem::directory_iterator() && items.size() < kMostItems;
       entry.increment(error)) {
    std::error_code unknown;
    Item item{entry->path().filename(), entry->is_directory(unknown), 0};
    if (entry->is_regular_file(unknown)) item.bytes = entry->file_size(unknown);
    const bool suits =
        purpose_ == Purpose::open || item.is_folder || lower_case(item.name).ends_with(".toml");
    if (suits && !item.name.starts_with('.')) items.push_back(std::move(item));
  }
  if (error) {
    problem_ = abridged(fmt::format("{}: {}", folder.string(), error.message()));
    return;
  }
  problem_ = items.size() == kMostItems
                 ? fmt::format("Only {} are listed; type the name of any other", kMostItems)
                 : "";
  std::ranges::sort(items, {},
                    [](const Item& item) { return std::pair(!item.is_folder, lower_case(item.name)); });
  folder_ = full;
  items_ = std::move(items);
}

void FileBrowser::accept(const std::string& name) {
  if (name.empty()) return;
  if (purpose_ == Purpose::open &&
      (name.starts_with(pattern_prefix) || is_gallery_input(name) || names_screen(name)))
    return choose_(name);
  const std::filesystem::path path = (folder_ / with_home(name)).lexically_normal();
  if (std::error_code ignored; !is_directory(path, ignored)) return choose_(path);
  if (purpose_ == Purpose::open || typed == name) typed.clear();
  go_to(path);
}

}  // namespace panelscope::ui
