#include "engine/analysis/diff/diff.hpp"

#include <fmt/format.h>

#include "engine/analysis/diff/color_difference.hpp"

namespace panelscope {
namespace {

Region enclosing(const std::optional<Region>& first, const Region& second) {
  if (!first) return second;
  const int x = std::min(first->x, second.x);
  const int y = std::min(first->y, second.y);
  return {x, y, std::max(first->x + first->width, second.x + second.width) - x,
          std::max(first->y + first->height, second.y + second.height) - y};
}

/// The formula costs more than decoding a pixel does, so it is spared wherever it cannot give a new
/// maximum: for pairs of colours met before, and for those that a bound rules out.
class LargestDeltaE {
 public:
  template <class A, class B>
  void add(const A* a, const B* b) {
    take(lab_of(a), lab_of(b));
  }

  /// Whether a pair is new cannot be predicted, so pairs are queued without a branch and worked off in
  /// batches.
  void add(const std::uint8_t* a, const std::uint8_t* b) {
    const auto packed = [](const std::uint8_t* rgb) -> std::uint64_t {
      return rgb[0] | rgb[1] << 8 | rgb[2] << 16;
    };
    const std::uint64_t pair = packed(a) << 24 | packed(b);
    batch_[waiting_] = pair;
    waiting_ += std::exchange(met_[pair * 0x9E3779B97F4A7C15 >> (64 - kSlotBits)], pair) != pair ? 1 : 0;
    if (waiting_ == kBatch) take_batch();
  }

  [[nodiscard]] double value() {
    take_batch();
    return largest_;
  }

 private:
  static constexpr int kSlotBits = 14;
  static constexpr int kBatch = 256;

  template <class Channel>
  static Lab lab_of(const Channel* rgb) {
    return lab_from_linear({linear_light(rgb[0]), linear_light(rgb[1]), linear_light(rgb[2])});
  }

  void take(const Lab& first, const Lab& second) {
    if (ciede2000_may_exceed(first, second, largest_))
      largest_ = std::max(largest_, ciede2000(first, second));
  }

  void take_batch() {
    const auto unpacked = [](std::uint64_t rgb) {
      return lab_from_linear(
          {kLightOfStep[rgb & 255], kLightOfStep[rgb >> 8 & 255], kLightOfStep[rgb >> 16 & 255]});
    };
    std::array<std::pair<Lab, Lab>, kBatch> colors;
    for (int i = 0; i < waiting_; ++i) colors[i] = {unpacked(batch_[i] >> 24), unpacked(batch_[i])};
    for (int i = 0; i < waiting_; ++i) take(colors[i].first, colors[i].second);
    waiting_ = 0;
  }

  std::vector<std::uint64_t> met_ = std::vector<std::uint64_t>(1 << kSlotBits);
  std::array<std::uint64_t, kBatch> batch_{};
  int waiting_ = 0;
  double largest_ = 0;
};

template <class Channel>
std::array<double, 3> channels_of(const Channel* rgb) {
  return {static_cast<double>(rgb[0]), static_cast<double>(rgb[1]), static_cast<double>(rgb[2])};
}

}  // namespace

std::optional<double> Difference::psnr_db() const {
  if (squared_error == 0) return std::nullopt;
  return 10 * std::log10(255.0 * 255.0 * 3 * static_cast<double>(pixels) / squared_error);
}

Difference& Difference::operator+=(const Difference& other) {
  if (other.max_difference > max_difference) worst = other.worst;
  if (other.box) box = enclosing(box, *other.box);
  differing_pixels += other.differing_pixels;
  max_difference = std::max(max_difference, other.max_difference);
  max_delta_e = std::max(max_delta_e, other.max_delta_e);
  squared_error += other.squared_error;
  pixels += other.pixels;
  return *this;
}

std::int64_t compared_pixels(const Region& whole, std::span<const Region> ignored) {
  std::int64_t pixels = std::int64_t{whole.width} * whole.height;
  std::vector<std::uint8_t> row(whole.width);
  for (int y = 0; y < whole.height && !ignored.empty(); ++y) {
    mark_ignored(ignored, y, row);
    pixels -= std::ranges::count(row, 1);
  }
  return pixels;
}

Difference compare(const FramePair& frames) {
  Difference result{.pixels = compared_pixels(extent(frames.a), frames.ignored)};
  LargestDeltaE delta_e;
  int left = max_picture_side;
  int right = 0;
  int top = max_picture_side;
  int bottom = 0;
  frames.for_each_change([&](int x, int y, const auto* a, const auto* b, double apart) {
    const auto squared = [&](int channel) { return (a[channel] - b[channel]) * (a[channel] - b[channel]); };
    result.squared_error += squared(0) + squared(1) + squared(2);
    delta_e.add(a, b);
    if (apart > result.max_difference) {
      result.max_difference = apart;
      result.worst = {x, y, channels_of(a), channels_of(b)};
    }
    if (apart <= frames.tolerance) return;
    ++result.differing_pixels;
    left = std::min(left, x);
    right = std::max(right, x);
    top = std::min(top, y);
    bottom = y;
  });
  if (result.differing_pixels > 0) result.box = {left, top, right - left + 1, bottom - top + 1};
  result.max_delta_e = delta_e.value();
  return result;
}

Picture heat_map(const FramePair& frames) {
  const Region whole = extent(frames.a);
  Picture map(whole.width, whole.height);
  std::vector<std::uint8_t> ignored(whole.width);
  const auto dim = [&](const auto& image) {
    for (int y = 0; y < whole.height; ++y) {
      mark_ignored(frames.ignored, y, ignored);
      for (int x = 0; x < whole.width; ++x) {
        const double level = luminance(image.at(x, y, 0), image.at(x, y, 1), image.at(x, y, 2));
        std::fill_n(&map.at(x, y, 0), 3, static_cast<std::uint8_t>(std::clamp(level, 0.0, 255.0) / 3));
        if (ignored[x] != 0) map.at(x, y, 2) += 110;
      }
    }
  };
  std::visit(dim, frames.a);

  double largest = 0;
  frames.for_each_change(
      [&](int, int, const auto*, const auto*, double apart) { largest = std::max(largest, apart); });
  frames.for_each_change([&](int x, int y, const auto*, const auto*, double apart) {
    if (apart <= frames.tolerance) return;
    map.at(x, y, 0) = 255;
    map.at(x, y, 1) = static_cast<std::uint8_t>(230 * (largest - apart) / (largest - frames.tolerance));
    map.at(x, y, 2) = 0;
  });
  return map;
}

std::vector<Fact> difference_facts(const Difference& difference) {
  if (!difference.worst) return {};
  const Difference::Worst& worst = *difference.worst;
  std::vector<Fact> facts{
      {"differing pixels", fmt::format("{} of {}", difference.differing_pixels, difference.pixels)},
      {"worst pixel", fmt::format("{:.4g} off at {},{}: ({:.4g}) -> ({:.4g})", difference.max_difference,
                                  worst.x, worst.y, fmt::join(worst.a, " "), fmt::join(worst.b, " "))}};
  if (const std::optional<Region>& box = difference.box)
    facts.push_back({"bounding box", fmt::format("{}x{} at {},{}", box->width, box->height, box->x, box->y)});
  if (const std::optional<double> psnr = difference.psnr_db())
    facts.push_back({"PSNR", fmt::format("{:.2f} dB", *psnr)});
  facts.push_back({"colour difference", fmt::format("up to {:.2f} (CIEDE2000)", difference.max_delta_e)});
  return facts;
}

}  // namespace panelscope
