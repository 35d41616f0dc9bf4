// Brings a simulator's glass to rest under a drive that repeats, one frame at a time.
//
// The first round is the model's `settle_frames`, and mostly the glass is then seen to have stopped. If not,
// further rounds search for its rest, each twice as long as the last, until two end alike. Where the crystal
// is slow they start with it hastened and slow it down smoothly to its own pace, so that it ends at its place
// in the ripple of inversion and frame-rate greys. The search takes no simulated time: the ions stand still,
// the controller ends in the same phase, and a dot that was at rest after the first round is left exactly as
// it was.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/emulator/simulator.hpp"
#include "engine/glass/rest_gauge.hpp"

namespace panelscope {

class Settler {
 public:
  /// `period` is as for `Simulator::settle`. The simulator must outlive this.
  explicit Settler(Simulator& simulator, std::optional<std::int64_t> period = std::nullopt);

  /// Runs the next frame through `step`; see `Simulator::settle`. A change of the panel ends the settling.
  void advance(const std::function<void(int left)>& step);
  [[nodiscard]] bool done() const { return left_ == 0 || simulator_.model() != model_; }

 private:
  /// The frames in which the drive repeats as far as has been seen, if it does so at least `repeats` times.
  [[nodiscard]] std::optional<std::int64_t> cycle(int repeats) const;
  [[nodiscard]] double gain() const;
  void end_first_round();
  void end_search_round();
  void start_search_round();

  Simulator& simulator_;
  std::shared_ptr<const GlassModel> model_;
  RestGauge gauge_;
  std::optional<std::int64_t> period_;
  std::vector<std::uint64_t> input_hashes_;
  /// Of the round that runs, where 0 is the first.
  int round_ = 0;
  int length_;
  int left_;
  double first_gain_ = 1;
  int searched_frames_ = 0;
  /// Known from the end of the first round.
  std::int64_t cycle_ = 0;
  double frame_s_ = 0;
  /// The state a cycle before the end of this round.
  std::optional<StateCopy> marked_;
  int marked_left_ = 0;
  std::optional<RestGauge::States> after_first_round_;
  std::optional<StateCopy> after_last_search_;
};

}  // namespace panelscope
