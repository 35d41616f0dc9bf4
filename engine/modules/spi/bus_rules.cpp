#include "engine/modules/spi/bus_rules.hpp"

#include <fmt/core.h>

namespace panelscope::spi {

BusRules::BusRules(const chips::ControllerPart& part, const BusHookup& hookup)
    : hookup_(hookup),
      clocks_(chips::clocks_a_word(hookup.bus)),
      late_data_(hookup.sampled && is_serial(hookup.bus)) {
  const chips::BusLimits& ns = part.limits_on(hookup.bus);
  const std::array limits{ns.cycle,    ns.high,    ns.low,      ns.data_setup, ns.data_hold,
                          ns.dc_setup, ns.dc_hold, ns.cs_setup, ns.cs_hold,    ns.cs_high};
  for (std::size_t row = 0; row < rules_.size(); ++row) {
    if (limits[row] == 0) continue;
    const Picoseconds limit = std::chrono::nanoseconds(limits[row]);
    rules_[row] = {limit, limit - std::max(hookup.sample_period, Picoseconds{1}),
                   limit + hookup.sample_period};
  }
  forget();
}

void BusRules::forget() {
  rose_ = fell_ = bit_taken_ = word_taken_ = word_began_ = data_moved_ = dc_moved_ = selected_ = deselected_ =
      kLongAgo;
}

bool BusRules::follow_run(const EvenRun& run, bool ends_word) {
  const Picoseconds period = run.high_time + run.low_time;
  // For the first five rows.
  const std::array lengths{period, run.high_time, run.low_time, run.low_time, run.high_time};
  for (std::size_t row = 0; row < lengths.size(); ++row) {
    if (lengths[row] < rules_[row].kept_from && lengths[row] < rules_[row].shortest) return false;
  }
  for (std::size_t row = 0; row < lengths.size(); ++row) {
    const int breaches = row < data_setup ? run.clocks : run.data_moves;
    if (lengths[row] >= rules_[row].kept_from || breaches == 0) continue;
    rules_[row].count += breaches;
    rules_[row].when.add(rose_ + period);
  }
  rose_ = bit_taken_ = rose_ + period * run.clocks;
  fell_ = rose_ - run.low_time;
  if (ends_word) end_word(rose_);
  return true;
}

// Over a whole word, samples time a cycle seven times as finely.
void BusRules::end_word(Picoseconds time) {
  judge(dc_setup, time, std::exchange(dc_moved_, kLongAgo));
  word_taken_ = time;
  Rule& rule = rules_[cycle];
  if (clocks_ == 1 || hookup_.sample_period == Picoseconds{} || rule.count != cycles_broken_) return;
  const Picoseconds length = time - word_began_;
  const Picoseconds least = rule.limit * (clocks_ - 1);
  if (length + hookup_.sample_period <= least) return rule.break_at(time, length / (clocks_ - 1));
  words_in_doubt_ |= length - hookup_.sample_period < least;
}

void BusRules::add_to(check::Report& report) const {
  const Pin clock = clock_pin(hookup_.bus);
  const Pin data = data_pin(hookup_.bus);
  const std::array pins{clock, clock, clock, data, data, pin::DC, pin::DC, pin::CS, pin::CS, pin::CS};
  constexpr std::array kWords{"the clock's cycle", "the high time",   "the low time",  "the set-up time",
                              "the hold time",     "the set-up time", "the hold time", "the set-up time",
                              "the hold time",     "the high time"};
  for (std::size_t row = 0; row < rules_.size(); ++row) {
    const Rule& rule = rules_[row];
    const std::string_view name = kBusTimingRules[is_serial(hookup_.bus) ? 0 : 1][row];
    if (rule.limit == Picoseconds{} || (pins[row] == pin::DC && hookup_.bus == chips::BusType::spi_3wire))
      continue;
    if (!hookup_.connected.has(pins[row])) {
      report.skip_for_lack_of(name, pins[row]);
    } else if (hookup_.time_assumed) {
      report.skip(name, "", check::kAssumedTime);
    } else if (rule.count > 0) {
      report.add({rule.count, rule.first, to_seconds(rule.shortest), to_seconds(rule.limit), rule.when}, name,
                 pins[row], "s", std::string(kWords[row]) + " is too short");
    } else if (row == cycle && clocks_ > 1 ? words_in_doubt_ : rule.in_doubt) {
      report.skip(
          name, pin_name(pins[row]),
          fmt::format("samples of {} are too coarse", with_prefix(to_seconds(hookup_.sample_period), "s")));
    }
  }
}

}  // namespace panelscope::spi
