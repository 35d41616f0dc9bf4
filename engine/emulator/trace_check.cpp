#include "engine/emulator/trace_check.hpp"

#include <fmt/core.h>

#include "engine/check/checker.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/modules/limits.hpp"
#include "engine/modules/waivers.hpp"
#include "engine/replay/bus/bus_sink.hpp"
#include "engine/replay/discovery/survey.hpp"
#include "engine/replay/pin_stream.hpp"

namespace panelscope {
namespace {

/// Makes its checker at the first instant, when the stream knows its sample period.
class StreamChecker final : public TraceSink {
 public:
  StreamChecker(const Panel& panel, const PinStream& stream) : panel_(panel), stream_(stream) {}

  void set_pins(Picoseconds time, const PinLevels& levels) override { checker().set_pins(time, levels); }
  void pause(Picoseconds time) override { checker().pause(time); }
  void set_unknown(PinSet pins) override { checker().set_unknown(pins); }
  void set_volts(Picoseconds time, Pin pin, int bit, Volts volts) override {
    checker().set_volts(time, pin, bit, volts);
  }

  check::Checker& checker() {
    if (!checker_) {
      const Survey& survey = stream_.survey();
      checker_.emplace(panel_, check::Probe{stream_.traced(), stream_.sample_period().value_or(Picoseconds{}),
                                            stream_.connected(), survey.layout, survey.made_clock.has_value(),
                                            survey.timebase.assumed});
    }
    return *checker_;
  }

 private:
  const Panel& panel_;
  const PinStream& stream_;
  std::optional<check::Checker> checker_;
};

/// Glass that was made up to suit a trace may ask more of its chips than they can do. That is not the trace's
/// fault.
void excuse_sized_panel(const Panel& panel, check::Report& report) {
  const std::optional<SizedPanel> sized = SizedPanel::named(panel.name);
  if (!sized) return;
  for (const Violation& own : check_panel(load_panel(*sized))) {
    const auto same = [&](const Violation& v) {
      return !v.first_time_s && v.rule == own.rule && v.measured == own.measured;
    };
    if (std::erase_if(report.violations, same) > 0)
      report.skip(own.rule, own.pin,
                  fmt::format("the chips of {} are only stand-ins for glass of this size", panel.name));
  }
}

std::optional<check::Report> check_drivers(PinStream& stream, const Panel& panel,
                                           const std::stop_token& stop) {
  StreamChecker sink(panel, stream);
  if (!stream.push_all(sink, stop)) return std::nullopt;
  return sink.checker().report(stream.end_time());
}

std::optional<check::Report> check_bus(PinStream& stream, const Panel& panel, const std::stop_token& stop) {
  BusHookup hookup = *stream.survey().bus;
  hookup.judged = true;
  BusSink sink(panel, hookup);
  if (!stream.push_all(sink, stop)) return std::nullopt;
  sink.module().finish(stream.end_time());
  check::Report report = sink.module().report();
  report.notes = sink.module().notes();
  return report;
}

}  // namespace

check::Report check_settings(const Panel& panel, std::span<const std::string> waived) {
  check::Report report{0, check_panel(panel), {}};
  if (const BusKind* kind = bus_kind_of(panel)) report.not_judged = kind->not_judged(panel);
  check::waive(report, waived);
  return report;
}

CheckResult check_trace(const std::string& path, const Panel& panel, const TraceOptions& options,
                        const std::stop_token& stop) {
  TraceOptions timing = options;
  timing.timing_is_enough = true;
  PinStream stream(path, panel, timing);
  std::optional<check::Report> report =
      (stream.survey().bus ? check_bus : check_drivers)(stream, panel, stop);
  if (!report) return {};
  CheckResult result{std::move(*report), std::nullopt, stream.notes(), stream.survey().mode,
                     stream.survey().timebase.assumed};
  std::ranges::copy(stream.survey().faults, std::back_inserter(result.report.violations));
  excuse_sized_panel(panel, result.report);
  check::waive(result.report, options.waived);
  if (std::vector<std::string> names = stream.unused_reals(); !names.empty()) {
    constexpr std::size_t kMostNamed = 8;
    if (names.size() > kMostNamed) {
      names.resize(kMostNamed);
      names.back() = "more";
    }
    result.report.skip(
        "other-voltages", "",
        fmt::format("nothing reads {}; if one is a supply, give --map VDD=NAME or --map VLCD=NAME",
                    spoken_list(names, "and")));
  }
  result.notes.insert(result.notes.end(), result.report.notes.begin(), result.report.notes.end());
  if (const auto period = stream.sample_period()) result.sample_period_s = to_seconds(*period);
  return result;
}

}  // namespace panelscope
