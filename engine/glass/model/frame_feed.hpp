// What a back end reads in each frame besides the DriveFrame and its plan: tables and constants.
#pragma once

#include <optional>

#include "engine/glass/model/frame_plan.hpp"
#include "engine/glass/model/tables.hpp"

namespace panelscope {

class FrameFeed {
 public:
  struct Inputs {
    TableBaker::Tables tables;
    /// Those about a back end's own passes and memory are 0.
    shader::FrameConstants constants;
  };

  /// For the next frame. `haste` is as in FrameOptions.
  Inputs next(const std::shared_ptr<const GlassModel>& model, const DriveFrame& frame, const FramePlan& plan,
              std::optional<double> haste);
  /// For a view of a model that has not run a frame yet; nothing if it has.
  std::optional<TableBaker::Tables> tables_for_view(const std::shared_ptr<const GlassModel>& model);
  /// For a cold start.
  void restart();

 private:
  TableBaker baker_;
  std::uint16_t rounding_ = 0;
  /// Hastened frames count on by themselves, so that they leave no mark on the frames to come.
  std::uint16_t hastened_rounding_ = 0;
};

}  // namespace panelscope
