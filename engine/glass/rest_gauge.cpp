#include "engine/glass/rest_gauge.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>

#include "engine/base/color.hpp"
#include "engine/glass/model/tables.hpp"

namespace panelscope {
namespace {

constexpr int kLastEntry = shader::kCellStates - 1;
constexpr double kCountsAnEntry = 65535.0 / kLastEntry;
/// What rounding may add to a crystal's motion, or hide of it.
constexpr float kRoundingCounts = 2;

int entry_of(std::uint16_t crystal) { return crystal * shader::kCellStates >> 16; }

/// The time constants of a TFT pixel that pass in a frame, where its gate line is slowest.
double charging_taus(const GlassModel& model, const FramePlan& plan, int row, double frame_s) {
  const double lost_us =
      model.row.slowest_tau_us() * std::max(0.0, std::log(model.tft->gate_below_v / model.tft->gate_above_v));
  double on_us = 0;
  for (const shader::Pulse* pulse = &plan.pulses[row];; pulse = &plan.pulses[pulse->next]) {
    on_us += std::max(0.0, pulse->off - pulse->on - lost_us);
    if (pulse->next == 0) break;
  }
  return (on_us * model.tft->on_conductance_us + frame_s * 1e6 * model.leak_conductance_us()) /
         model.pixel_pf(1);
}

}  // namespace

RestGauge::RestGauge(std::shared_ptr<const GlassModel> model)
    : model_(std::move(model)),
      all_rows_{0, model_->panel.glass.rows},
      strips_((all_rows_.count + shader::kStateTileSide - 1) / shader::kStateTileSide),
      states_(cell_states(*model_)) {
  const bool color = model_->panel.color();
  for (int row = 0; color && row < 2; ++row) {
    for (int dot = 0; dot < 3; ++dot) colors_[row][dot] = model_->panel.color_of(dot, row);
  }
  for (int filter = 0; filter < (color ? 3 : 1); ++filter) {
    std::vector<float>& way = ways_.emplace_back();
    LinearRgb last{};
    double sum = 0;
    for (const double state : states_) {
      const LinearRgb light = model_->light->light(filter, state);
      double stride = 0;
      for (int channel = color ? filter : 0; channel <= (color ? filter : 2); ++channel) {
        const double steps = 255 * unclipped_srgb(light[channel]);
        stride = std::max(stride, std::abs(steps - last[channel]));
        last[channel] = steps;
      }
      if (!way.empty()) sum += stride;
      way.push_back(static_cast<float>(sum));
    }
  }
}

template <class Visit>
bool RestGauge::each_dot(RowRun rows, const Visit& visit) const {
  constexpr int kSide = shader::kStateTileSide;
  const int dots = model_->panel.dots();
  // Tile by tile, as the state lies in memory.
  for (int top = rows.first; top < rows.first + rows.count; top += kSide) {
    for (int left = 0; 3 * left < dots; left += kSide) {
      for (int row = top; row < std::min(top + kSide, rows.first + rows.count); ++row) {
        for (int dot = 0; dot < 3; ++dot) {
          const int color = colors_[row % 2][dot];
          const int end = std::min(left + kSide, (dots - dot + 2) / 3);
          for (int triad = left; triad < end; ++triad) {
            if (!visit(triad, row, dot, color)) return false;
          }
        }
      }
    }
  }
  return true;
}

void RestGauge::each_strip(const std::function<void(int, RowRun)>& work) const {
  constexpr int kSide = shader::kStateTileSide;
  workers_.for_each(strips_, [&](int strip) {
    work(strip, {strip * kSide, std::min(kSide, all_rows_.count - strip * kSide)});
  });
}

float RestGauge::way_to(int color, std::uint16_t crystal) const {
  const float at = crystal * static_cast<float>(1 / kCountsAnEntry);
  const int below = std::min(static_cast<int>(at), kLastEntry - 1);
  const std::vector<float>& way = ways_[color];
  return way[below] + (at - below) * (way[below + 1] - way[below]);
}

float RestGauge::way_to_rest_under(int color, Volts volts) const {
  const auto entry = std::ranges::lower_bound(states_, model_->cell->static_state(volts)) - states_.begin();
  return ways_[color][std::min<std::size_t>(entry, kLastEntry)];
}

// Were a crystal's rest kRestSteps away or more, its voltage would be at least that which holds it there, and
// that voltage gives the least speed that it could have.
std::vector<std::array<float, 2>> RestGauge::allowed_drifts(int color, int frames, double frame_s) const {
  const Cell& cell = *model_->cell;
  const auto least_drift = [&](int from, int to) {
    const Volts volts = cell.holding_volts(states_[to]);
    const double per_frame =
        cell.rate(states_[from], volts * volts) * frame_s / (states_[to] - states_[from]);
    const double gained = volts / cell.holding_volts(states_[from]) - 1;
    if (!(per_frame > 0) || gained == 0) return 0.0F;
    // A TFT pixel loses voltage as its crystal turns, and is refilled only once a frame.
    const double refills =
        model_->tft
            ? 1 + std::abs((model_->pixel_pf(states_[to]) / model_->pixel_pf(states_[from]) - 1) / gained)
            : 0;
    return static_cast<float>(std::abs(to - from) * kCountsAnEntry * frames / (1 / per_frame + refills));
  };
  constexpr float kAny = std::numeric_limits<float>::infinity();
  const std::vector<float>& way = ways_[color];
  std::vector<std::array<float, 2>> allowed(way.size());
  // The last entry within reach on either side, or the next one if even that is beyond.
  for (int entry = 0, low = 0, high = 0; entry <= kLastEntry; ++entry) {
    while (low < entry - 1 && way[entry] - way[low] > kRestSteps) ++low;
    while (high < kLastEntry && (high <= entry || way[high + 1] - way[entry] <= kRestSteps)) ++high;
    allowed[entry] = {
        way.back() - way[entry] <= kRestSteps ? kAny : least_drift(entry, high) - kRoundingCounts,
        way[entry] <= kRestSteps ? kAny : least_drift(entry, low) - kRoundingCounts};
  }
  return allowed;
}

bool RestGauge::crystals_rest(const Motion& motion) const {
  std::array<std::vector<std::array<float, 2>>, 3> allowed;
  for (int color = 0; color < std::ssize(ways_); ++color)
    allowed[color] = allowed_drifts(color, motion.frames, motion.frame_s);
  std::atomic<bool> rest = true;
  each_strip([&](int /*strip*/, RowRun rows) {
    const auto rests = [&](int triad, int row, int dot, int color) {
      const std::uint16_t crystal = motion.now.at(triad, row, dot).crystal;
      const auto drift = static_cast<float>(crystal - motion.before.at(triad, row, dot).crystal);
      const auto [up, down] = allowed[color][entry_of(crystal)];
      return drift <= up && -drift <= down;
    };
    if (rest && !each_dot(rows, rests)) rest = false;
  });
  return rest;
}

bool RestGauge::charges_rest(const Motion& motion, const FramePlan& plan) const {
  if (!model_->tft) return true;
  for (int row = 0; row < all_rows_.count; ++row) {
    // What is still to come of an exponential approach, over what came in these frames.
    const double to_come = 1 / std::expm1(motion.frames * charging_taus(*model_, plan, row, motion.frame_s));
    constexpr double kNegligible = 0.1;
    if (to_come < kNegligible) continue;
    const bool rests = each_dot({row, 1}, [&](int triad, int /*row*/, int dot, int color) {
      const StateCopy::Dot now = motion.now.at(triad, row, dot);
      const int change = now.charge - motion.before.at(triad, row, dot).charge;
      if (std::abs(change) <= 1) return true;
      const Volts volts_a_count = shader::kChargeRangeV / 32767.0 * model_->pixel_pf(1) /
                                  model_->pixel_pf(states_[entry_of(now.crystal)]);
      return std::abs(way_to_rest_under(color, (now.charge + change * to_come) * volts_a_count) -
                      way_to_rest_under(color, now.charge * volts_a_count)) <= kRestSteps / 2;
    });
    if (!rests) return false;
  }
  return true;
}

double RestGauge::distance(const StateCopy& a, const StateCopy& b) const {
  std::vector<float> by_strip(strips_);
  each_strip([&](int strip, RowRun rows) {
    float most = 0;
    each_dot(rows, [&](int triad, int row, int dot, int color) {
      most = std::max(most, std::abs(way_to(color, a.at(triad, row, dot).crystal) -
                                     way_to(color, b.at(triad, row, dot).crystal)));
      return true;
    });
    by_strip[strip] = most;
  });
  return std::ranges::max(by_strip);
}

void RestGauge::move_to_rest(States& states, const States& rest) const {
  each_dot(all_rows_, [&](int triad, int row, int dot, int color) {
    const StateCopy::Dot now = states.now.at(triad, row, dot);
    const StateCopy::Dot earlier = states.earlier.at(triad, row, dot);
    const StateCopy::Dot resting = rest.now.at(triad, row, dot);
    const StateCopy::Dot earlier_resting = rest.earlier.at(triad, row, dot);
    if (std::abs(way_to(color, now.crystal) - way_to(color, resting.crystal)) > kRestSteps ||
        std::abs(way_to(color, earlier.crystal) - way_to(color, earlier_resting.crystal)) > kRestSteps) {
      states.now.set(triad, row, dot, resting);
      states.earlier.set(triad, row, dot, earlier_resting);
    }
    return true;
  });
}

}  // namespace panelscope
