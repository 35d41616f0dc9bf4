// Searches a controller's gamma, swing and Vcom fields with the quick model. The fields are whole numbers,
// and the inner taps hang on the outer ones. So for each choice of supplies it sets the taps in that order,
// each nearest to its voltage, and then improves the best few choices one step at a time.
#pragma once

#include "chips/controllers/gamma_ladder.hpp"
#include "engine/analysis/meters/gamma_meter.hpp"
#include "engine/glass/model/quick_model.hpp"

namespace panelscope {

class RegisterSearch {
 public:
  /// Its registers must show the picture the right way round.
  explicit RegisterSearch(const GlassModel& model);

  chips::Registers solve();
  /// Takes in what the panel showed with the registers of the last `solve`.
  void correct(const GammaReading& reading);

 private:
  /// Of one level of the ladder.
  struct Aim {
    double lightness;
    Volts amplitude_v;
    /// How far above Vcom the two polarities must be centred.
    Volts kickback_v;
    /// What the simulated light has beyond the quick model's.
    double correction = 0;
  };
  struct Drive {
    chips::PowerLevels power;
    chips::LevelVolts positive;
    chips::LevelVolts negative;

    [[nodiscard]] Volts amplitude_v(int level) const {
      return (positive[level] - power.common_v[1] - negative[level] + power.common_v[0]) / 2;
    }
    [[nodiscard]] Volts centre_v(int level) const {
      return (positive[level] - power.common_v[1] + negative[level] - power.common_v[0]) / 2;
    }
  };

  [[nodiscard]] int level_of(int code) const {
    return normally_black_ ? chips::kControllerLevels - 1 - code : code;
  }
  [[nodiscard]] Drive drive_of(const chips::Registers& registers) const;
  [[nodiscard]] double cost(const chips::Registers& registers) const;
  [[nodiscard]] std::vector<chips::Registers> supply_choices() const;
  void set_taps(chips::Registers& registers) const;
  void improve(chips::Registers& registers) const;

  chips::Registers registers_;
  Volts supply_v_;
  bool normally_black_;
  LightnessCurve curve_;
  std::array<Aim, chips::kControllerLevels> aims_{};
};

}  // namespace panelscope
