#include "engine/analysis/diff.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>

#include "engine/base/color.hpp"
#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/media/sequence.hpp"

namespace panelscope {
namespace {

namespace fs = std::filesystem;

float pixel_difference(const FloatImage& a, const FloatImage& b, std::size_t pixel) {
  const auto apart = [&](std::size_t channel) {
    return std::abs(a.rgb[3 * pixel + channel] - b.rgb[3 * pixel + channel]);
  };
  return std::max({apart(0), apart(1), apart(2)});
}

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

std::vector<fs::path> pictures_in(const fs::path& folder) {
  constexpr std::array kExtensions{".png", ".pfm", ".jpg", ".jpeg"};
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

std::optional<double> Difference::psnr_db() const {
  if (squared_error == 0) return std::nullopt;
  return 10 * std::log10(255.0 * 255.0 * 3 * static_cast<double>(pixels) / squared_error);
}

Difference& Difference::operator+=(const Difference& other) {
  differing_pixels += other.differing_pixels;
  max_difference = std::max(max_difference, other.max_difference);
  squared_error += other.squared_error;
  pixels += other.pixels;
  return *this;
}

Difference compare(const FloatImage& a, const FloatImage& b, double tolerance) {
  Difference result{.pixels = std::int64_t{a.width} * a.height};
  for (std::size_t pixel = 0; pixel < a.rgb.size() / 3; ++pixel) {
    const double largest = pixel_difference(a, b, pixel);
    if (largest == 0) continue;
    if (largest > tolerance) ++result.differing_pixels;
    result.max_difference = std::max(result.max_difference, largest);
    for (std::size_t i = 3 * pixel; i < 3 * pixel + 3; ++i)
      result.squared_error += std::pow(double{a.rgb[i]} - b.rgb[i], 2);
  }
  return result;
}

Picture heat_map(const FloatImage& a, const FloatImage& b, double tolerance) {
  const double span = compare(a, b, tolerance).max_difference - tolerance;
  Picture map(a.width, a.height);
  for (std::size_t pixel = 0; pixel < a.rgb.size() / 3; ++pixel) {
    const double beyond = pixel_difference(a, b, pixel) - tolerance;
    const double grey =
        std::clamp(luminance(a.rgb[3 * pixel], a.rgb[3 * pixel + 1], a.rgb[3 * pixel + 2]), 0.0, 255.0) / 3;
    const std::array<double, 3> color =
        beyond > 0 ? std::array{255.0, 230 * (1 - beyond / span), 0.0} : std::array{grey, grey, grey};
    std::ranges::transform(color, &map.rgb[3 * pixel],
                           [](double level) { return static_cast<std::uint8_t>(level); });
  }
  return map;
}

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
