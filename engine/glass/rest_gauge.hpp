// Tells from copies of the glass's state how far it is from rest. Distances are in 8-bit steps of a dot's
// light, along the crystal's way: two states that happen to be equally bright are not near each other.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <vector>

#include "engine/base/workers.hpp"
#include "engine/glass/model/frame_plan.hpp"
#include "engine/glass/state_copy.hpp"

namespace panelscope {

class RestGauge {
 public:
  /// A dot that is this near to rest counts as at rest. It shows the same 8-bit value or the next one.
  static constexpr double kRestSteps = 0.8;

  explicit RestGauge(std::shared_ptr<const GlassModel> model);

  /// Two states at the same place in a drive that repeats, and how they lie apart.
  struct Motion {
    const StateCopy& before;
    const StateCopy& now;
    int frames;
    double frame_s;
  };
  /// Whether every crystal moves too slowly to be far from its rest. False proves nothing, since a viscous
  /// crystal's motion is lost in rounding.
  [[nodiscard]] bool crystals_rest(const Motion& motion) const;
  /// Whether no TFT pixel's charge is on its way to one that shows other light. It takes many frames where
  /// the pulses of `plan` are too short to charge a row, or leave it out.
  [[nodiscard]] bool charges_rest(const Motion& motion, const FramePlan& plan) const;

  /// The largest distance of any dot between two states.
  [[nodiscard]] double distance(const StateCopy& a, const StateCopy& b) const;

  /// The states after the last two frames.
  struct States {
    StateCopy now;
    StateCopy earlier;
  };
  /// Moves those dots of `states` to `rest` that are not at rest already. No dot depends on another.
  void move_to_rest(States& states, const States& rest) const;

 private:
  /// The most that a dot at rest moves up and down in `frames`, for each step of the table.
  [[nodiscard]] std::vector<std::array<float, 2>> allowed_drifts(int color, int frames, double frame_s) const;
  /// From state 0.
  [[nodiscard]] float way_to(int color, std::uint16_t crystal) const;
  /// The same for where a voltage brings the crystal in the end.
  [[nodiscard]] float way_to_rest_under(int color, Volts volts) const;
  /// Calls `visit(triad, row, dot in the triad, colour)` while it returns true, and says whether it always
  /// did.
  template <class Visit>
  bool each_dot(RowRun rows, const Visit& visit) const;
  /// Calls `work(strip, its rows)` on all cores.
  void each_strip(const std::function<void(int, RowRun)>& work) const;

  std::shared_ptr<const GlassModel> model_;
  RowRun all_rows_;
  int strips_;
  Workers workers_;
  /// In even and odd rows, of each dot of a triad.
  std::array<std::array<int, 3>, 2> colors_{};
  /// At even steps of the shaders' state: the cell's own, and for each colour the distance from state 0.
  std::vector<double> states_;
  std::vector<std::vector<float>> ways_;
};

}  // namespace panelscope
