// Takes every reading of the AC tables on a waveform and holds it against its limit.
#pragma once

#include <optional>

#include "engine/check/instant.hpp"
#include "engine/modules/ac_readings.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::check {

class AcRules {
 public:
  AcRules(const Panel& panel, const Probe& probe);

  void follow(const Instant& now);
  /// Lets the waveform's own logic supply select the table; it is nothing while that is below its range.
  /// A supply may ramp through the slower tables while the drive is off, so the fastest holds then.
  void set_supply(std::optional<Volts> logic_v, bool drive_on);
  /// Forgets the intervals that are open.
  void restart();
  void report(Report& report) const;

 private:
  struct Rule {
    ac::Reading reading;
    PinMask pins = 0;  ///< Nothing happens to the rule unless one of these has an event.
    /// The limit, where it does not depend on the clock.
    Picoseconds bound{};
    bool sampled_tie_is_breach = false;
    std::optional<Picoseconds> since = std::nullopt;
    /// The fall that ends a high time, or the start of the window.
    std::optional<Picoseconds> mark = std::nullopt;
    Tally breaches = {};
    bool measured = false;
    std::int64_t too_close = 0;  ///< Readings that the sample period leaves undecided.
  };

  void set_limit(Rule& rule, const chips::AcLimit& limit) const;
  void follow_interval(Rule& rule, const Instant& now);
  void follow_window(Rule& rule, const Instant& now);
  void judge(Rule& rule, Picoseconds time, Picoseconds interval);
  /// The period of the running clock, with its jitter in the waveform's favour.
  [[nodiscard]] std::optional<Picoseconds> clock_period(bool shortest) const;
  [[nodiscard]] std::string description(const Rule& rule) const;

  Probe probe_;
  Event clock_;
  const chips::Limits* limits_;
  std::size_t panel_grade_;
  std::size_t grade_;
  /// The last supply that selected another table than the panel's setting does.
  std::optional<Volts> other_supply_v_;
  std::vector<Rule> rules_;
  std::optional<Picoseconds> last_clock_;
  std::array<Picoseconds, 8> periods_{};
  std::size_t periods_seen_ = 0;
};

}  // namespace panelscope::check
