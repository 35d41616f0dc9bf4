#include "engine/regress/input_glob.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <cstring>
#include <span>

#include "engine/base/error.hpp"
#include "engine/media/sequence.hpp"
#include "engine/trace/reader.hpp"

namespace panelscope::regress {
namespace {

namespace fs = std::filesystem;

constexpr const char* kWildcards = "*?[";

/// A folder as it must be spelled in front of a numbered name.
fs::path with_literal_percents(const fs::path& folder) {
  std::string literal;
  for (const char letter : folder.string()) literal.append(letter == '%' ? 2 : 1, letter);
  return literal;
}

bool names_an_input(const fs::path& folder, const std::string& name) {
  const std::string path = beside_suite(folder, name);
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) return trace::is_trace(path);
  // A link that leads nowhere is to break its case, not to go unnoticed.
  if (fs::exists(fs::symlink_status(path, ignored))) return true;
  const std::optional<NumberedName> numbered = NumberedName::parse(path);
  return numbered && !numbered->numbers().empty();
}

/// Adds what lies below `so_far` and matches the remaining parts of a glob.
void match_below(const fs::path& folder, const fs::path& so_far, std::span<const std::string> parts,
                 std::vector<std::string>& found) {
  if (parts.empty()) {
    if (names_an_input(folder, so_far.string())) found.push_back(so_far.string());
    return;
  }
  const std::string& part = parts.front();
  if (part.find_first_of(kWildcards) == std::string::npos) {
    std::error_code ignored;
    const bool sequence = parts.size() == 1 && !fs::exists(folder / so_far / part, ignored);
    return match_below(folder, (sequence ? with_literal_percents(so_far) : so_far) / part, parts.subspan(1),
                       found);
  }
  const bool any_depth = part == "**";
  if (any_depth && parts.size() > 1) match_below(folder, so_far, parts.subspan(1), found);

  const fs::path here = folder / so_far / ".";
  std::error_code failure;
  if (!fs::is_directory(here, failure)) return;
  for (const fs::directory_entry& entry : fs::directory_iterator(here, failure)) {
    const std::string name = entry.path().filename().string();
    if (fnmatch(part.c_str(), name.c_str(), FNM_PERIOD) != 0 || name.ends_with(".baselines")) continue;
    if (!any_depth || parts.size() == 1) match_below(folder, so_far / name, parts.subspan(1), found);
    if (any_depth && !entry.is_symlink()) match_below(folder, so_far / name, parts, found);
  }
  if (failure) throw Error("{}: {}", (folder / so_far).string(), failure.message());
}

}  // namespace

std::string beside_suite(const fs::path& folder, std::string name) {
  std::error_code ignored;
  if (!fs::exists(folder / name, ignored)) std::ranges::replace(name, '\\', '/');
  if (fs::exists(folder / name, ignored) || !NumberedName::parse(name)) return (folder / name).string();
  return (with_literal_percents(folder) / name).string();
}

bool is_glob(const fs::path& folder, const std::string& name) {
  return name.find_first_of(kWildcards) != std::string::npos && !names_an_input(folder, name);
}

std::vector<std::string> glob_matches(const fs::path& folder, std::string glob) {
  std::ranges::replace(glob, '\\', '/');
  const std::size_t fixed = fixed_folders_length(glob);
  const fs::path rest = glob.substr(fixed);
  std::vector<std::string> parts;
  for (const fs::path& part : rest) {
    if (!part.empty()) parts.push_back(part.string());
  }
  std::vector<std::string> found;
  match_below(folder, glob.substr(0, fixed), parts, found);
  std::ranges::sort(
      found, [](const std::string& x, const std::string& y) { return strverscmp(x.c_str(), y.c_str()) < 0; });
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::size_t fixed_folders_length(const std::string& glob) {
  return glob.find_last_of("/\\", glob.find_first_of(kWildcards)) + 1;
}

}  // namespace panelscope::regress
