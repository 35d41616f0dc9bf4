// Opens a trace from a file, a folder or a pipe. formats/table.cpp tells the formats apart.
#include "engine/trace/reader.hpp"

#include <algorithm>

#include "engine/trace/formats/formats.hpp"
#include "engine/trace/formats/table.hpp"

namespace panelscope::trace {
namespace {

namespace fs = std::filesystem;

bool starts_like_picture(std::string_view start) {
  return start.starts_with("\x89PNG") || start.starts_with("\xFF\xD8\xFF");
}

/// Logic 2 puts a CSV export in a folder too.
fs::path exported_csv(const fs::path& folder) { return folder / "digital.csv"; }

bool holds_binary_export(const fs::path& folder) {
  std::error_code unreadable;
  return std::ranges::any_of(fs::directory_iterator(folder, unreadable),
                             [](const fs::directory_entry& entry) {
                               return saleae_channel(entry.path().filename().string()).has_value();
                             });
}

}  // namespace

bool is_trace(const std::string& path) {
  try {
    if (fs::is_directory(path)) return holds_binary_export(path) || fs::exists(exported_csv(path));
    // Looking into a pipe would use it up.
    if (!fs::is_regular_file(path)) return has_trace_name(path);
    const TextStream text(open_file(path), path);
    const std::string_view start = text.start();
    if (starts_like_picture(start)) return false;
    return starts_like_trace(start) || has_trace_name(path);
  } catch (const std::runtime_error&) {
    return has_trace_name(path);
  }
}

std::unique_ptr<Reader> open_trace(const std::string& path) {
  const bool piped = path == "-";
  std::error_code ignored;  // Opening the file reports whatever these calls run into.
  if (!piped && fs::is_directory(path, ignored)) {
    if (holds_binary_export(path) || !fs::exists(exported_csv(path), ignored))
      return open_saleae_folder(path);
    return open_csv(TextStream(open_file(exported_csv(path)), exported_csv(path).string()));
  }
  return open_by_format(TextStream(piped ? nullptr : open_file(path), piped ? "standard input" : path), path);
}

}  // namespace panelscope::trace
