#include "engine/emulator/trace_check.hpp"

#include <fmt/core.h>

#include "engine/check/checker.hpp"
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
      checker_.emplace(panel_, check::Probe{stream_.traced(), stream_.sample_period().value_or(Picoseconds{}),
                                            stream_.connected()});
    }
    return *checker_;
  }

 private:
  const Panel& panel_;
  const PinStream& stream_;
  std::optional<check::Checker> checker_;
};

}  // namespace

CheckResult check_trace(const std::string& path, const Panel& panel, const TraceOptions& options,
                        const std::stop_token& stop) {
  PinStream stream(path, panel, options);
  StreamChecker sink(panel, stream);
  while (stream.push(sink)) {
    if (stop.stop_requested()) return {};
  }
  CheckResult result{sink.checker().report(stream.end_time()), std::nullopt, stream.notes()};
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
