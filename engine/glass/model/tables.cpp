#include "engine/glass/model/tables.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/workers.hpp"

namespace panelscope {
namespace {

using shader::kCellStates;
using shader::kStepCharges;
using shader::kStepStates;

/// The back ends' state is such that the capacitance is a parabola in it, so they need no table for that.
class ShaderState {
 public:
  explicit ShaderState(const GlassModel& model)
      : linear_(model.tft ? 0 : 0.125),
        cell_(*model.cell),
        least_(cell_.capacitance(0)),
        range_(cell_.capacitance(1) - least_) {}

  [[nodiscard]] double of(double state) const {
    const double share = std::max(cell_.capacitance(state) - least_, 0.0) / range_;
    return (std::sqrt(linear_ * linear_ + 4 * (1 - linear_) * share) - linear_) / (2 * (1 - linear_));
  }

  /// The cell's own states at `count` even steps from 0 to 1.
  [[nodiscard]] std::vector<double> cell_states(int count) const {
    std::vector<double> states(count);
    Workers().for_each(count, [&](int i) {
      const double own = i / (count - 1.0);
      const double wanted = least_ + range_ * own * (linear_ + (1 - linear_) * own);
      Range bracket{0, 1};
      for (int halving = 0; halving < 24; ++halving) {
        const double middle = (bracket.min + bracket.max) / 2;
        (cell_.capacitance(middle) < wanted ? bracket.min : bracket.max) = middle;
      }
      states[i] = bracket.min;
    });
    return states;
  }

 private:
  /// A passive matrix creeps from rest over many frames, which a table follows better with a linear part.
  double linear_;

  const Cell& cell_;
  double least_;
  double range_;
};

void add_circuit(const GlassModel& model, const DriveVoltages& voltages, double frame_us,
                 shader::Constants& c) {
  const Panel& panel = model.panel;
  c.output_min_v = voltages.output_range_v.min;
  c.output_max_v = voltages.output_range_v.max;
  c.mean_column_v = voltages.middle_v - voltages.vcom_v;
  c.vcom_coupling = panel.vcom.coupling;
  c.vcom_rate = 1 / panel.vcom.recovery_us;

  const Transistor tft = model.tft_under(voltages);
  c.gate_on_taus = std::log(tft.gate_swing_v() / tft.gate_above_v);
  c.gate_off_taus = std::log(tft.gate_swing_v() / tft.gate_below_v);
  c.gate_above_v = tft.gate_above_v;
  c.gate_below_v = tft.gate_below_v;
  c.gate_drain_pf = voltages.powered ? panel.pixel.gate_drain_pf : 0;
  c.on_conductance = tft.on_conductance_us;

  const double most_pf = model.pixel_pf(1);
  const double least_pf = model.pixel_pf(0);
  c.reference_pf = most_pf;
  c.resting_capacitance = least_pf / most_pf;
  c.own_column_share = panel.pixel.own_column_ff * 1e-3 / most_pf;
  c.next_column_share = panel.pixel.next_column_ff * 1e-3 / most_pf;
  // exp(-t G / C) as a straight line in 1 / C, exact at both ends of the crystal's range.
  const double leak_pf = frame_us * model.leak_conductance_us();
  const double kept = std::exp(-leak_pf / most_pf);
  c.kept_per_elastance = (std::exp(-leak_pf / least_pf) - kept) / (most_pf / least_pf - 1);
  c.kept_at_zero = kept - c.kept_per_elastance;
  c.leak_share = (1 - kept) * 1e-6 / panel.pixel.off_resistance_tohm / model.leak_conductance_us();
  c.ion_strength = panel.sticking.strength;
  c.ion_share = -std::expm1(-frame_us * 1e-6 * panel.sticking.time_lapse / panel.sticking.time_constant_s);
}

/// The crystal's equation by state, as ds/dt = (drive * charge^2 - relaxation) / lag, in time steps.
class CrystalStepper {
 public:
  CrystalStepper(const GlassModel& model, double step_us, double speed) : lags_(model.cell->lags()) {
    const bool passive = !model.tft;
    const auto volts_per_charge = [&](double state) {
      return passive ? 1 : model.pixel_pf(1) / model.pixel_pf(state);
    };
    const auto terms_at = [&](double state) {
      const double relaxation = -model.cell->one_state_rate(state, 0) * step_us * 1e-6 * speed;
      const double drive =
          model.cell->one_state_rate(state, std::pow(volts_per_charge(state), 2)) * step_us * 1e-6 * speed +
          relaxation;
      return std::pair(drive, relaxation);
    };
    for (int i = 0; i <= kPieces; ++i) {
      const double state = static_cast<double>(i) / kPieces;
      const auto [drive, relaxation] = terms_at(state);
      const auto [next_drive, next_relaxation] = terms_at(state + 1.0 / kPieces);
      const double leak = passive ? 0 : step_us * model.leak_conductance_us() / model.pixel_pf(state);
      pieces_.emplace_back(drive, next_drive - drive, relaxation, next_relaxation - relaxation,
                           std::exp(-leak), volts_per_charge(state));
    }
  }

  /// One step of an exponential integrator, which stays stable where the equation is stiff. `response` is the
  /// state's derivative by a change of the charge squared, which has the weight `push` in this step.
  void step(float& state, float& charge_squared, float& response, float push) const {
    const float at = state * kPieces;
    const Piece& piece = pieces_[static_cast<int>(at)];
    const float part = at - static_cast<float>(static_cast<int>(at));
    const float held = charge_squared * piece.kept;
    const float change = piece.drive_rise * held - piece.relaxation_rise;
    const float rate = piece.drive * held - piece.relaxation + change * part;
    const float pace = lags_ == nullptr ? 1 : pace_at(state, held, rate, change * kPieces);
    const float x = std::min(pace * change * kPieces, 1.0F);
    const float gain = growth(x);
    state = std::clamp(state + pace * rate * gain, 0.0F, 1.0F);
    charge_squared = held * piece.kept;
    response += gain * (x * response + pace * push * (piece.drive + piece.drive_rise * part));
  }

 private:
  static constexpr int kPieces = 1024;

  /// (exp(x) - 1) / x, to third order and with the right limit for a large negative x.
  static float growth(float x) { return (1 - x / 4) / (1 - 0.75F * x + 0.25F * x * x); }

  /// One over the cell's lag, about half way through a step.
  [[nodiscard]] float pace_at(float state, float charge_squared, float rate, float slope) const {
    const float middle = std::clamp(state + rate / 2 * growth(std::min(slope, 1.0F)), 0.0F, 1.0F);
    const float volts =
        std::sqrt(charge_squared) * pieces_[static_cast<int>(middle * kPieces)].volts_per_charge;
    return static_cast<float>(1 / lags_->at(middle, volts));
  }

  struct Piece {
    Piece(double d, double d_rise, double r, double r_rise, double k, double v)
        : drive(d),
          drive_rise(d_rise),
          relaxation(r),
          relaxation_rise(r_rise),
          kept(k),
          volts_per_charge(v) {}
    float drive, drive_rise, relaxation, relaxation_rise, kept, volts_per_charge;
  };
  std::vector<Piece> pieces_;
  const cell::LagTable* lags_;
};

shader::Constants bake_constants(const GlassModel& model, const DriveVoltages& voltages, double frame_us) {
  const Panel& panel = model.panel;
  shader::Constants c{};
  c.columns = panel.glass.columns;
  c.rows = panel.glass.rows;
  c.dots = panel.dots();
  c.triads = model.triads();
  c.scanned_rows = panel.scanned_rows();
  c.half_dots = padded_dots(panel.dots());
  c.line_words = layout_of(panel).line_bytes / 4;
  c.dot_share = 1.0 / panel.dots();
  c.column_tau = model.column.driver_tau_us;
  c.column_rc = model.column.line_rc_us;
  c.row_tau = model.row.driver_tau_us;
  c.row_rc = model.row.line_rc_us;
  if (model.tft) add_circuit(model, voltages, frame_us, c);
  return c;
}

std::vector<glm::vec4> bake_outputs(const GlassModel& model) {
  const std::vector<OutputStage::Output>& outputs = model.outputs.outputs;
  std::vector<glm::vec4> texels(model.triads());
  for (std::size_t triad = 0; triad < texels.size(); ++triad) {
    std::uint32_t flags = 0;
    // A group of dots may start at any of the triad's three.
    for (std::size_t i = 0; i < shader::kGroupDots + 2 && 3 * triad + i < outputs.size(); ++i) {
      const OutputStage::Output& output = outputs[3 * triad + i];
      if (i < 3) texels[triad][i] = output.deviation_v;
      if (i < 4 && output.connected) flags |= 1U << i;
      if (output.inverted) flags |= 16U << i;
    }
    texels[triad][3] = static_cast<float>(flags);
  }
  return texels;
}

std::vector<glm::vec4> bake_levels(const GlassModel& model, const DriveVoltages& voltages) {
  const Panel& panel = model.panel;
  std::vector<glm::vec4> table(2 * level_count(model));
  for (int side = 0; side < 2; ++side) {
    const std::vector<std::uint8_t>& picture = model.outputs.picture_levels[side];
    const int codes = static_cast<int>(picture.size());
    for (int sample = 0; sample < codes; ++sample) {
      const int level = picture[voltages.code_of(sample, side == 1, codes)];
      const Volts volts = model.tft ? voltages.level(sample, side == 1) : 0;
      glm::vec4& entry = table[2 * sample + side];
      entry[shader::kVoltsTable] = volts;
      entry[shader::kPictureTable] = level;
      // A set bit darkens a mono STN.
      entry[shader::kTargetTable] =
          model.light->white_luminance() *
          panel.target_luminance(panel.color() ? panel.color_table.grey_sent_as(level) / 255
                                               : 1 - level / 255.0);
      entry[shader::kClippedTable] =
          std::clamp(volts, voltages.output_range_v.min, voltages.output_range_v.max);
    }
  }
  return table;
}

std::vector<glm::vec4> bake_light(const GlassModel& model) {
  const std::vector<double> states = cell_states(model);
  std::vector<glm::vec4> table(3 * kCellStates);
  for (int color = 0; color < 3; ++color) {
    for (int i = 0; i < kCellStates; ++i) {
      table[color * kCellStates + i] = glm::vec4(model.light->light(color, states[i]), 0);
    }
  }
  return table;
}

/// For a crystal that is `speed` times as fast as it should be.
std::vector<glm::vec4> bake_steps(const GlassModel& model, double frame_us, double speed) {
  constexpr int kSubsteps = 48;
  using Row = std::array<float, kStepStates + 1>;
  const CrystalStepper stepper(model, frame_us / kSubsteps, speed);
  Row start;
  const ShaderState shader_state(model);
  std::ranges::copy(shader_state.cell_states(kStepStates + 1), start.begin());

  // At the corners of the table's cells.
  std::vector<Row> changes(kStepCharges + 1);
  std::vector<Row> responses(kStepCharges + 1);
  Workers().for_each(kStepCharges + 1, [&](int y) {
    const double charge =
        std::min<double>(shader::kStepKneeV * y / (kStepCharges - y + 1e-9), shader::kChargeRangeV);
    Row moved = start;
    Row squares;
    squares.fill(charge * charge);
    Row response{};
    for (int step = 0; step < kSubsteps; ++step) {
      // A charge that wanders by 3 x has a tilt of 1, and its square changes by 6 x times the charge.
      const float push = 6 * ((2 * step + 1.0F) / kSubsteps - 1);
      for (int x = 0; x <= kStepStates; ++x) stepper.step(moved[x], squares[x], response[x], push);
    }
    for (int x = 0; x <= kStepStates; ++x) {
      constexpr double kNudge = 1e-3;
      const double reached = shader_state.of(moved[x]);
      response[x] *= (shader_state.of(moved[x] + kNudge) - reached) / kNudge;
      moved[x] = reached - static_cast<double>(x) / kStepStates;
    }
    changes[y] = moved;
    responses[y] = response;
  });

  std::vector<glm::vec4> table(kStepStates * kStepCharges);
  for (int y = 1; y <= kStepCharges; ++y) {
    const Row& before = changes[y - 1];
    const Row& moved = changes[y];
    const Row& response = responses[y];
    for (int x = 0; x < kStepStates; ++x) {
      const float across = (before[x + 1] - before[x] + moved[x + 1] - moved[x]) / 2;
      const float down = (moved[x] - before[x] + moved[x + 1] - before[x + 1]) / 2;
      const float middle = (before[x] + before[x + 1] + moved[x] + moved[x + 1]) / 4;
      table[(y - 1) * kStepStates + x] = {middle - (across + down) / 2, across, down,
                                          (response[x] + response[x + 1]) / 2};
    }
  }
  return table;
}

/// Whether `bake_steps` gives the same for both.
bool same_steps(const GlassModel& a, const GlassModel& b) {
  return a.cell == b.cell && a.panel.pixel == b.panel.pixel &&
         a.panel.timing.refresh_hz == b.panel.timing.refresh_hz;
}

}  // namespace

int level_count(const GlassModel& model) {
  static_assert(shader::kVideoSamples == kVideoMillivolts);
  return traits_of(model.panel).sample_bytes == 1 ? shader::kByteSamples : shader::kVideoSamples;
}

std::vector<double> cell_states(const GlassModel& model) {
  return ShaderState(model).cell_states(kCellStates);
}

TableBaker::Tables TableBaker::update(const std::shared_ptr<const GlassModel>& model,
                                      const std::shared_ptr<const DriveVoltages>& voltages, double frame_us,
                                      bool hastened) {
  constexpr double kDurationTolerance = 0.02;
  // The table of steps has the crystal's rest precisely if the crystal relaxes within so many frames. One
  // that is slower is hastened by a faster table.
  constexpr double kSlowestTableFrames = 32;

  const bool same_time =
      model_ && std::abs(frame_us - frame_us_) <= (cold_ ? 0 : kDurationTolerance * frame_us_);
  const double speed = hastened ? std::max(1.0, model->relaxation_s() * 1e6 /
                                                    (same_time ? frame_us_ : frame_us) / kSlowestTableFrames)
                                : 1;
  Tables tables;
  if (same_time && model == model_ && voltages == voltages_ && speed == speed_) return tables;

  const bool keep_steps = same_time && same_steps(*model_, *model);
  if (!keep_steps) frame_us_ = frame_us;
  if (!keep_steps || speed != speed_) tables.steps = bake_steps(*model, frame_us_, speed);
  tables.constants = bake_constants(*model, *voltages, frame_us_);
  if (model != model_ || voltages != voltages_) tables.levels = bake_levels(*model, *voltages);
  if (model != model_) {
    tables.outputs = bake_outputs(*model);
    tables.light = bake_light(*model);
  }
  model_ = model;
  voltages_ = voltages;
  speed_ = speed;
  return tables;
}

}  // namespace panelscope
