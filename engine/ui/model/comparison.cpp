#include "engine/ui/model/comparison.hpp"

#include <filesystem>

#include "engine/base/color.hpp"

namespace panelscope::ui {
namespace {

/// The pixels under image pixel `index`: one, or several where the image is shrunk.
std::pair<int, int> covered(double origin, double pitch, int index, int count) {
  const double start = origin + (index + (pitch > 1 ? 0 : 0.5)) * pitch;
  const int first = std::clamp(static_cast<int>(start), 0, count - 1);
  return {first, std::clamp(static_cast<int>(pitch > 1 ? start + pitch : 0), first + 1, count)};
}

void draw_ideal(const Picture& source, const ScreenRequest& request, const Panel& panel, std::uint32_t* out) {
  const Viewport& viewport = request.viewport;
  constexpr int kFine = 65535;
  static const std::vector<std::uint8_t> encoded = [] {
    std::vector<std::uint8_t> table(kFine + 1);
    for (int i = 0; i <= kFine; ++i) table[i] = std::lround(255 * srgb_from_linear(1.0 * i / kFine));
    return table;
  }();
  std::array<std::uint32_t, 256> light{};
  for (int i = 0; i < 256; ++i) light[i] = std::lround(kFine * panel.target_luminance(i / 255.0));
  std::vector<std::pair<int, int>> columns(viewport.width);
  for (int x = 0; x < viewport.width; ++x)
    columns[x] = covered(viewport.left, viewport.pitch_x, x, source.width);

  const bool color = panel.color();
  const int red_shift = request.blue_first ? 16 : 0;
  const auto pixel_of = [&](std::uint32_t red, std::uint32_t green, std::uint32_t blue) {
    return 0xFF000000U | red << red_shift | green << 8 | blue << (16 - red_shift);
  };
  std::array<std::uint8_t, 256> shown{};
  for (int i = 0; i < 256; ++i) shown[i] = encoded[light[i]];
  for (int y = 0; y < viewport.height; ++y) {
    const auto [top, bottom] = covered(viewport.top, viewport.pitch_y, y, source.height);
    const std::uint8_t* first_row = source.row(top).data();
    for (const auto& [left, right] : columns) {
      const int count = (bottom - top) * (right - left);
      if (const std::uint8_t* rgb = first_row + 3 * left; color && count == 1) {
        *out++ = pixel_of(shown[rgb[0]], shown[rgb[1]], shown[rgb[2]]);
        continue;
      }
      std::array<std::uint64_t, 3> sum{};
      for (int row = top; row < bottom; ++row) {
        for (int x = left; x < right; ++x) {
          for (int channel = 0; channel < 3; ++channel) sum[channel] += light[source.at(x, row, channel)];
        }
      }
      if (!color) sum.fill(static_cast<std::uint64_t>(luminance(sum[0], sum[1], sum[2])));
      *out++ = pixel_of(encoded[sum[0] / count], encoded[sum[1] / count], encoded[sum[2] / count]);
    }
  }
}

}  // namespace

Comparison::Comparison(const Backend& backend, Against against, const Panel& panel, DrivePath path)
    : against_(against), ideal_(panel.glass.columns, panel.glass.rows) {
  if (against != Against::ideal) simulator_.emplace(backend, panel, path);
}

void Comparison::follow(const Picture& picture, std::int64_t phase) {
  if (!simulator_) {
    ideal_ = picture;
    return;
  }
  simulator_->start_cycle_in(-static_cast<int>(phase % phase_cycle(simulator_->panel().timing)));
  simulator_->step(picture);
}

void Comparison::reset() {
  if (simulator_) simulator_->reset();
}

int Comparison::settle_frames() const { return simulator_ ? simulator_->model()->settle_frames() : 0; }

std::string Comparison::name() const {
  if (against_ == Against::other_init) return std::filesystem::path(simulator_->panel().name).filename();
  constexpr std::array<const char*, 3> kNames{"kept settings", "cured", "ideal picture"};
  return kNames[static_cast<std::size_t>(against_)];
}

std::span<const std::uint32_t> Comparison::draw(const ScreenRequest& request, const Panel& a) {
  if (simulator_) return simulator_->glass().draw_for_host(request);
  ideal_pixels_.resize(static_cast<std::size_t>(request.viewport.width) * request.viewport.height);
  draw_ideal(ideal_, request, a, ideal_pixels_.data());
  return ideal_pixels_;
}

void amplified_difference(std::span<const std::uint32_t> a, std::span<const std::uint32_t> b, int gain,
                          std::span<std::uint32_t> to) {
  // Byte by byte and in 16 bits, which the compiler turns into vectors.
  const auto* first = reinterpret_cast<const std::uint8_t*>(a.data());
  std::transform(first, first + a.size_bytes(), reinterpret_cast<const std::uint8_t*>(b.data()),
                 reinterpret_cast<std::uint8_t*>(to.data()), [gain](int x, int y) {
                   return std::clamp<std::int16_t>(static_cast<std::int16_t>(128 + gain * (x - y)), 0, 255);
                 });
  for (std::uint32_t& pixel : to) pixel |= 0xFF000000U;
}

}  // namespace panelscope::ui
