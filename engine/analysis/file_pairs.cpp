#include "engine/analysis/file_pairs.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <map>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/media/sequence.hpp"

namespace panelscope {
namespace {

namespace fs = std::filesystem;

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

std::vector<fs::path> pictures_in(const fs::path& folder) {
  constexpr std::array kExtensions{".png", ".pfm", ".jpg", ".jpeg", ".bmp", ".ppm",
                                   ".pgm", ".pbm", ".pnm", ".tga",  ".gif"};
  std::vector<fs::path> files;
  std::error_code failure;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder, failure)) {
    const bool hidden = entry.path().filename().string().starts_with('.');
    if (!hidden && !is_folder(entry) &&
        std::ranges::count(kExtensions, lower_case(entry.path().extension().string())) > 0)
      files.push_back(entry);
  }
  if (failure) throw Error("{}: {}", folder.string(), failure.message());
  if (files.empty()) throw Error("{}: the folder holds no pictures", folder.string());
  // f2 comes before f10.
  std::ranges::sort(
      files, [](const fs::path& x, const fs::path& y) { return strverscmp(x.c_str(), y.c_str()) < 0; });
  return files;
}

std::vector<fs::path> files_of(const std::string& side) {
  if (is_folder(side)) return pictures_in(side);
  std::error_code ignored;
  if (fs::exists(side, ignored)) return {side};
  const std::optional<NumberedName> numbered = NumberedName::parse(side);
  if (!numbered) throw Error("{}: no such file or folder", side);
  std::vector<fs::path> files = numbered->existing();
  if (files.empty()) throw Error("{}: there is neither {} nor {}", side, numbered->at(0), numbered->at(1));
  return files;
}

}  // namespace

std::vector<FilePair> pair_files(const std::string& a, const std::string& b) {
  const std::vector<fs::path> left = files_of(a);
  const std::vector<fs::path> right = files_of(b);
  std::vector<FilePair> pairs;
  if (is_folder(a) && is_folder(b)) {
    std::map<fs::path, FilePair> by_name;
    for (const fs::path& file : left) by_name[file.lexically_relative(a)].a = file;
    for (const fs::path& file : right) by_name[file.lexically_relative(b)].b = file;
    for (const auto& named : by_name) pairs.push_back(named.second);
    return pairs;
  }
  // As with diff(1), a file against a folder means the file of that name in it.
  const auto namesake = [](const std::string& file, const std::string& folder) {
    std::error_code ignored;
    const fs::path path = folder / fs::path(file).filename();
    return is_folder(folder) && fs::is_regular_file(file, ignored) && fs::exists(path, ignored) ? path
                                                                                                : fs::path();
  };
  if (const fs::path other = namesake(a, b); !other.empty()) return {{a, other}};
  if (const fs::path other = namesake(b, a); !other.empty()) return {{other, b}};
  for (std::size_t i = 0; i < std::max(left.size(), right.size()); ++i) {
    pairs.push_back({i < left.size() ? left[i] : fs::path(), i < right.size() ? right[i] : fs::path()});
  }
  return pairs;
}

}  // namespace panelscope
