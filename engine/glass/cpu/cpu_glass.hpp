// Runs a frame in three steps, each shared out among the threads: sums by band of lines, sums by tile of
// columns, and the pixels by strip of rows. A strip draws its part of the window's image while its state is
// still in the cache. `run` returns after the first step, so that the chips can make the next frame
// meanwhile.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <optional>

#include "engine/base/workers.hpp"
#include "engine/glass/cpu/kernels.hpp"
#include "engine/glass/glass.hpp"
#include "engine/glass/model/frame_feed.hpp"

namespace panelscope::cpu {

class CpuGlass final : public Glass {
 public:
  CpuGlass(const std::string& name, const Kernels& kernels, const Workers& workers,
           std::shared_ptr<const GlassModel> model);

  void set_model(std::shared_ptr<const GlassModel> model) override;
  [[nodiscard]] const std::string& device_name() const override { return name_; }
  void reset() override;
  void run(const DriveFrame& frame, const FramePlan& plan, const FrameOptions& options) override;

  [[nodiscard]] StateCopy state() override;
  [[nodiscard]] StateCopy earlier_state() override;
  void set_states(const StateCopy& state, const StateCopy& earlier) override;

  const ScreenImage& draw(const ScreenRequest& request) override;
  std::span<const std::uint32_t> draw_for_host(const ScreenRequest& request) override {
    draw(request);
    return screen_.pixels;
  }
  Picture picture(View view, const Viewport& viewport) override {
    return image_of<Picture>(view, viewport, Pixels::rgb);
  }
  FloatImage light(View view, const Viewport& viewport) override {
    return image_of<FloatImage>(view, viewport, Pixels::light);
  }
  FloatImage values(View view, const Viewport& viewport) override {
    return image_of<FloatImage>(view, viewport, Pixels::values);
  }

  void finish() override { pixels_.finish(); }
  [[nodiscard]] double advance_ms() const override { return advance_ms_; }
  [[nodiscard]] double draw_ms() const override { return draw_ms_; }
  double run_copy_floor() override;

 private:
  /// Draws rows of one image. Any thread may call it.
  using Brush = std::function<void(RowRun)>;

  void for_each(int count, const std::function<void(int)>& work) const;
  void forget_frames();
  void advance_pixels(const Brush& brush) const;
  void advance_strip(int strip) const;
  /// The plan and the image must outlive it.
  Brush brush_for(const ImagePlan& plan, std::byte* image);
  /// For `screen_`, which `screen_plan_` then describes.
  Brush brush_for(const ScreenRequest& request);
  void paint_all(const ImagePlan& plan, const Brush& brush) const;
  template <class Result>
  Result image_of(View view, const Viewport& viewport, Pixels pixels) {
    finish();
    Result image(viewport.width, viewport.height);
    const ImagePlan plan(model_->panel, view, viewport, pixels);
    paint_all(plan, brush_for(plan, reinterpret_cast<std::byte*>(image.rgb.data())));
    return image;
  }

  const std::string& name_;
  const Kernels& kernels_;
  const Workers& workers_;
  std::unique_ptr<GlassMemory> memory_;
  FrameFeed feed_;
  std::map<View, std::vector<glm::vec4>> map_colors_;
  HostImage screen_;
  std::optional<ImagePlan> screen_plan_;
  /// What `screen_` holds, for as long as that is up to date.
  std::optional<ScreenRequest> drawn_;
  std::atomic<double> advance_ms_ = 0;
  double draw_ms_ = 0;
  /// The last two steps of a frame. It comes last, so that it ends before what it works on.
  Workers::Errand pixels_;
};

}  // namespace panelscope::cpu
