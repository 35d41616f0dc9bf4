#include "engine/emulator/settler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace panelscope {
namespace {

/// Two rounds end alike if no dot differs by more.
constexpr double kAlikeSteps = 0.5;
/// No further round starts that would take the search beyond this.
constexpr int kMostSearchedFrames = 4000;
/// From this round on, the crystal is hastened even if it was taken to be quick.
constexpr int kFirstHastenedRound = 3;

/// A multiple of the frames in which the built-in controller repeats. Dithering counts even where the panel
/// has all 256 levels and so needs none, since settled baselines depend on the length of the rounds.
int controller_cycle(const Panel& panel) {
  return panel.timing.dither && !traits_of(panel).frame_rate_greys ? 8 : cycle_frames(panel);
}

/// The shortest period of a sequence that has gone through it `repeats` times and more than once.
std::optional<std::int64_t> shortest_period(const std::vector<std::uint64_t>& items, int repeats) {
  for (std::int64_t period = 1; period < std::ssize(items) && period * repeats <= std::ssize(items);
       ++period) {
    if (std::equal(items.begin() + period, items.end(), items.begin())) return period;
  }
  return std::nullopt;
}

}  // namespace

Settler::Settler(Simulator& simulator, std::optional<std::int64_t> period)
    : simulator_(simulator),
      model_(simulator.model()),
      gauge_(model_),
      period_(period),
      length_(model_->settle_frames()),
      left_(length_) {
  simulator.missed_rest_ = false;
}

std::optional<std::int64_t> Settler::cycle(int repeats) const {
  const std::optional<std::int64_t> period = period_ ? period_ : shortest_period(input_hashes_, repeats);
  if (!period) return std::nullopt;
  return std::lcm(*period, simulator_.shows_picture_ ? controller_cycle(model_->panel) : 2);
}

// The gain falls exponentially, so that a dot forgets the ripple that haste gave it before it becomes too
// slow to.
double Settler::gain() const {
  constexpr double kHastenedShare = 0.8;
  return std::pow(first_gain_, std::max(0.0, 1 - (length_ - left_) / (kHastenedShare * length_)));
}

void Settler::advance(const std::function<void(int left)>& step) {
  if (done()) return;
  Glass& glass = simulator_.glass();
  if (left_ < length_ && left_ == (round_ == 0 ? cycle(1) : cycle_)) {
    marked_ = glass.state();
    marked_left_ = left_;
  }
  const auto leave_as_it_was = [&] {
    simulator_.options_.haste.reset();
    simulator_.input_hashes_ = nullptr;
  };
  if (round_ > 0) simulator_.options_.haste = gain();
  if (round_ == 0 && !period_) simulator_.input_hashes_ = &input_hashes_;
  try {
    step(left_);
  } catch (...) {
    leave_as_it_was();
    left_ = 0;
    throw;
  }
  leave_as_it_was();
  if (--left_ > 0 || simulator_.model() != model_) return;
  if (round_ == 0) {
    end_first_round();
  } else {
    end_search_round();
  }
}

void Settler::end_first_round() {
  Glass& glass = simulator_.glass();
  const std::optional<std::int64_t> found = cycle(2);
  if (!found || simulator_.last_frame() == nullptr) {
    // A drive that does not repeat has no rest. It is enough that the crystal has forgotten its start.
    simulator_.missed_rest_ = length_ == kMostSettleFrames;
    return;
  }
  cycle_ = *found;
  frame_s_ = to_seconds(simulator_.last_frame()->duration);
  StateCopy now = glass.state();
  if (marked_ && marked_left_ == cycle_) {
    const RestGauge::Motion motion{*marked_, now, marked_left_, frame_s_};
    if (gauge_.crystals_rest(motion) && gauge_.charges_rest(motion, glass.plan())) return;
  }
  after_first_round_.emplace(std::move(now), glass.earlier_state());
  start_search_round();
}

void Settler::start_search_round() {
  ++round_;
  // A trace's frames may be shorter than the panel's own.
  const int estimate = model_->settle_frames();
  const bool slow = estimate == kMostSettleFrames ||
                    estimate / model_->panel.timing.refresh_hz > kMostSettleFrames * frame_s_;
  const bool hastened = slow || round_ >= kFirstHastenedRound;
  // In relaxation times a frame. Frame-rate greys swing a passive matrix, so it is pushed less. Later rounds
  // are gentler, yet cover more of the crystal's time.
  const bool passive = !model_->tft;
  const double pace = passive ? 0.5 * std::pow(0.7, round_ - 1) : 4;
  first_gain_ = hastened ? std::max(1.0, pace * model_->relaxation_s() / frame_s_) : 1;

  constexpr int kHastenedTftFrames = 64;
  std::int64_t length = 2 * length_;
  if (round_ == 1) length = slow && !passive ? kHastenedTftFrames : estimate;
  // A quick crystal remembers only the end of a long loop.
  if (hastened || cycle_ <= kMostSettleFrames) length = (length + cycle_ - 1) / cycle_ * cycle_;
  left_ = length_ = static_cast<int>(length);
  searched_frames_ += length_;
  marked_.reset();
  const int phases = phase_cycle(model_->panel.timing);
  simulator_.phase_offset_ += phases - length_ % phases;
}

void Settler::end_search_round() {
  Glass& glass = simulator_.glass();
  StateCopy now = glass.state();
  const bool rests = gauge_.distance(now, after_last_search_ ? *after_last_search_
                                                             : after_first_round_->now) <= kAlikeSteps &&
                     (!marked_ || gauge_.charges_rest({*marked_, now, marked_left_, frame_s_}, glass.plan()));
  if (!rests && (round_ == 1 || searched_frames_ + 2 * length_ <= kMostSearchedFrames)) {
    after_last_search_ = std::move(now);
    return start_search_round();
  }
  gauge_.move_to_rest(*after_first_round_, {std::move(now), glass.earlier_state()});
  glass.set_states(after_first_round_->now, after_first_round_->earlier);
  simulator_.missed_rest_ = !rests;
}

}  // namespace panelscope
