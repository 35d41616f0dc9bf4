// Luminance against time, several times a frame, as a photodiode on the glass would give it. The
// shaders give one value a frame, so a TFT's light comes from the CPU reference. A passive matrix
// or a very cold TFT is so slow that a straight line from frame to frame is enough.
#pragma once

#include "engine/analysis/meters/photometer.hpp"
#include "engine/glass/reference/reference.hpp"

namespace panelscope {

class LightProbe {
 public:
  static constexpr int kSamplesPerFrame = 32;

  /// A few pixels: enough to hold both polarities, or every phase of a frame-rate grey.
  struct Spot {
    int x = 0;
    int y = 0;
  };
  static constexpr int kSpotRows = 4;

  /// Whether the samples show what happens within a frame.
  static bool resolves_frames(const GlassModel& model);
  /// Whether they do not, although the light does change within a frame.
  static bool misses_ripple(const GlassModel& model);

  /// Starts the simulator cold, and follows every frame that it runs for as long as the probe lives.
  LightProbe(Simulator& simulator, const std::vector<Spot>& spots);
  LightProbe(const LightProbe&) = delete;
  LightProbe& operator=(const LightProbe&) = delete;

  /// Runs `bring_to_rest`, twice on a passive matrix, and keeps no samples from before its end.
  void settle(const std::function<void()>& bring_to_rest);
  /// Forgets the samples so far.
  void clear();
  [[nodiscard]] const std::vector<double>& luminance(std::size_t spot) const { return traces_[spot]; }
  /// The mean over the frames since `clear`.
  [[nodiscard]] double sample_period_s() const { return elapsed_s_ / static_cast<double>(traces_[0].size()); }

 private:
  /// Some of the spots, which one thread follows. The reference takes most of a meter's time.
  struct Share {
    std::size_t first_spot = 0;
    std::vector<Subpixel> subpixels;
    Reference reference;
  };

  void follow_references(const DriveFrame& frame);
  void follow_share(Share& share, const DriveFrame& frame);
  void follow_shaders();
  [[nodiscard]] std::vector<double> shaders_luminance() const;

  Simulator& simulator_;
  std::vector<Spot> spots_;
  /// Empty where the samples come from the shaders.
  std::vector<Share> shares_;
  /// Without a reference: by spot, the luminance as the last frame ended.
  std::vector<double> last_;
  std::vector<std::vector<double>> traces_;
  bool settling_ = false;
  double time_s_ = 0;
  double elapsed_s_ = 0;
  Simulator::Watch watch_;
};

}  // namespace panelscope
