// A/B: what the running panel, A, is held against. B is a second panel that gets the same pictures in the
// same phase, or the picture itself as the target curve would show it.
#pragma once

#include "engine/emulator/simulator.hpp"

namespace panelscope::ui {

constexpr std::array<int, 6> kGains{1, 2, 4, 8, 16, 32};

class Comparison {
 public:
  enum class Against : std::uint8_t { kept, cured, ideal, other_init };

  /// `panel` is B's, and has the size of A's. With `other_init` its name is that of the sequence's file.
  Comparison(const Backend& backend, Against against, const Panel& panel, DrivePath path);

  /// Shows B what A has just been shown.
  void follow(const Picture& picture, std::int64_t phase);
  /// Back to a cold start.
  void reset();
  [[nodiscard]] int settle_frames() const;

  [[nodiscard]] Against against() const { return against_; }
  /// What B is, for people.
  [[nodiscard]] std::string name() const;
  /// B's image. The ideal picture is the same in every view, and follows the target of `a`.
  /// It holds until the next frame or image.
  std::span<const std::uint32_t> draw(const ScreenRequest& request, const Panel& a);

  /// From 0 at the left of what shows to 1 at its right. A is left of it.
  double divider = 0.5;
  bool dragging = false;
  bool difference = false;
  int gain = 8;

 private:
  Against against_;
  std::optional<Simulator> simulator_;
  Picture ideal_;
  std::vector<std::uint32_t> ideal_pixels_;
};

/// Mid grey plus `gain` times the difference, for each channel in 8-bit steps.
void amplified_difference(std::span<const std::uint32_t> a, std::span<const std::uint32_t> b, int gain,
                          std::span<std::uint32_t> to);

}  // namespace panelscope::ui
