// An oscilloscope on one subpixel: what the CPU reference makes of the last few frames.
#pragma once

#include "engine/glass/reference/reference.hpp"

namespace panelscope::ui {

/// `pixel` is the pixel electrode against ground, and `crystal` what lies across the crystal.
enum class Channel : std::uint8_t { row, column, vcom, pixel, crystal };
constexpr std::size_t kChannels = 5;

Volts volts_on(Channel channel, const Reference::Sample& sample);

/// The pulse that leaves its data in a row; null if the row is never selected.
const RowPulse* writing_pulse(const DriveFrame& frame, int row);

struct DriverOutput {
  int sample = 0;  ///< In the hold latch: a code, millivolts or a bit.
  bool positive = false;
  Volts volts = 0;  ///< Against ground.
};
/// What a subpixel's column driver puts out in a line.
DriverOutput driver_output(const GlassModel& model, const DriveFrame& frame, std::size_t line, Subpixel at);

struct ScopeFrame {
  /// One of the equal parts of a frame, as peak detection keeps it.
  struct Slice {
    std::array<Range, kChannels> volts;
    Volts crystal_v = 0;  ///< At its end.
    double light = 0;     ///< At its end, relative to this subpixel at nominal white.
  };
  struct Write {
    /// Every step around the pulse. Time counts from its start.
    std::vector<Reference::Sample> samples;
    double pulse_us = 0;
    DriverOutput output;
    /// On a TFT: how far the pixel is from its column as the gate closes, and its step after that.
    Volts shortfall_v = 0;
    Volts kickback_v = 0;
  };

  double duration_ms = 0;
  std::vector<Slice> slices;
  std::optional<Write> write;
  Volts rms_v = 0;
  Volts mean_vcom_v = 0;
  /// The time for which the crystal's voltage is negative and positive, and its integral over each.
  std::array<double, 2> sign_s{};
  std::array<double, 2> sign_vs{};
};

/// Means over the frames on the screen.
struct ScopeReading {
  Volts positive_v = 0;
  Volts negative_v = 0;
  /// What is left across the crystal. It is positive if Vcom is too low.
  Volts dc_v = 0;
  Volts vcom_v = 0;
  Volts rms_v = 0;
  Range light;
  double mean_light = 0;
};

class Scope {
 public:
  static constexpr std::size_t kFrames = 4;

  /// Brings the subpixel to rest on this frame, repeated with the polarity that it would have each time.
  Scope(const std::shared_ptr<const GlassModel>& model, Subpixel at, const DriveFrame& frame);

  /// The model must be of the same size and kind as the first.
  void add(const std::shared_ptr<const GlassModel>& model, const DriveFrame& frame);

  [[nodiscard]] Subpixel at() const { return at_; }
  /// Whether the pixel is written and then held, or else follows the rms of its electrodes.
  [[nodiscard]] bool holds_charge() const { return holds_charge_; }
  /// `kFrames` frames. They start on a positive write where there is one, so that the traces stand still.
  [[nodiscard]] std::span<const ScopeFrame> sweep() const;
  [[nodiscard]] const ScopeFrame& latest() const { return frames_.back(); }
  /// The first frame of the sweep that writes this polarity, or else just the first.
  [[nodiscard]] const ScopeFrame& with_write(bool positive) const;
  [[nodiscard]] ScopeReading reading() const;

 private:
  Subpixel at_;
  bool holds_charge_;
  Reference reference_;
  Reference::Sample last_;
  std::vector<ScopeFrame> frames_;
};

}  // namespace panelscope::ui
