#include "engine/ui/model/comparison.hpp"

#include "engine/base/color.hpp"

namespace panelscope::ui {
namespace {

/// The pixels under image pixel `index`: one, or several where the image is shrunk.
std::pair<int, int> covered(double origin, double pitch, int index, int count) {
  const double start = origin + (index + (pitch > 1 ? 0 : 0.5)) * pitch;
  const int first = std::clamp(static_cast<int>(start), 0, count - 1);
  return {first, std::clamp(static_cast<int>(pitch > 1 ? start + pitch : 0), first + 1, count)};
}

Picture ideal_image(const Picture& source, const Viewport& viewport, const Panel& panel) {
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
  Picture image(viewport.width, viewport.height);
  std::uint8_t* out = image.rgb.data();
  for (int y = 0; y < viewport.height; ++y) {
    const auto [top, bottom] = covered(viewport.top, viewport.pitch_y, y, source.height);
    for (const auto& [left, right] : columns) {
      std::array<std::uint64_t, 3> sum{};
      for (int row = top; row < bottom; ++row) {
        for (int x = left; x < right; ++x) {
          for (int channel = 0; channel < 3; ++channel) sum[channel] += light[source.at(x, row, channel)];
        }
      }
      if (!color) sum.fill(static_cast<std::uint64_t>(luminance(sum[0], sum[1], sum[2])));
      const int count = (bottom - top) * (right - left);
      for (const std::uint64_t total : sum) *out++ = encoded[count == 1 ? total : total / count];
    }
  }
  return image;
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

std::string_view Comparison::name() const {
  constexpr std::array<std::string_view, 3> kNames{"kept settings", "cured", "ideal picture"};
  return kNames[static_cast<std::size_t>(against_)];
}

Picture Comparison::picture(View view, const Viewport& viewport, const Panel& a) {
  return simulator_ ? simulator_->glass().picture(view, viewport) : ideal_image(ideal_, viewport, a);
}

Picture amplified_difference(Picture a, const Picture& b, int gain) {
  std::ranges::transform(a.rgb, b.rgb, a.rgb.begin(),
                         [gain](int x, int y) { return std::clamp(128 + gain * (x - y), 0, 255); });
  return a;
}

}  // namespace panelscope::ui
