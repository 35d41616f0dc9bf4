// Whole traces to edit and write in each format: the built-in controller's on small glass, or parallel RGB.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "engine/drive/controller.hpp"
#include "engine/emulator/trace_check.hpp"
#include "engine/modules/analog/pins.hpp"
#include "tests/check/waveform.hpp"
#include "tests/support/scenes.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {

/// Times are in milliseconds. A frame lasts a sixtieth of a second, and the first starts at `kStartMs`.
class Recording final : private PinSink {
 public:
  static constexpr double kStartMs = 1;
  static constexpr double kFrameMs = 1000.0 / 60;
  static constexpr double kUnknown = NAN;
  /// When this many frames have passed.
  static constexpr double after(double frames) { return kStartMs + frames * kFrameMs; }

  /// `source` is a built-in panel, or "rgb". Each frame has a picture of its own.
  explicit Recording(const std::string& source, int frames = 4, Words settings = {}) {
    settings.insert(settings.end(), {"glass.columns=64", "glass.rows=48", "source.count=1", "gate.count=1"});
    if (source.starts_with("stn")) settings.emplace_back("timing.inversion=frame");
    panel = panel_for_check(source == "rgb" ? "vga-6bit" : source, settings);
    pins_ = source == "rgb" ? std::vector(kRgbPins.begin(), kRgbPins.end()) : module_pins(panel);
    for (const Pin pin : pins_) tracks_[std::string(pin_name(pin))] = {pin_bits(panel, pin), {{0, 0}}};
    const auto controller = make_controller(panel);
    for (int frame = 0; frame < frames; ++frame) {
      if (source == "rgb") {
        send_rgb(frame);
      } else {
        controller->send_pins(noise(panel, frame), frame, *this);
      }
    }
    end_ms = after(frames);
  }

  /// Makes a signal if there is none of that name. With `bits` 0 it is in volts.
  void set(const std::string& name, double ms, double value, int bits = 0) {
    tracks_.try_emplace(name, Track{bits, {}}).first->second.values[ticks(ms)] = value;
  }
  void hold(const std::string& name, double from_ms, double to_ms, double value) {
    auto& values = tracks_.at(name).values;
    const double later = tracks_.at(name).at(ticks(to_ms));
    values.erase(values.lower_bound(ticks(from_ms)), values.upper_bound(ticks(to_ms)));
    values[ticks(from_ms)] = value;
    if (to_ms < end_ms) values[ticks(to_ms)] = later;
  }
  void hold(const std::string& name, double value) { hold(name, 0, end_ms, value); }
  /// Gives a signal in volts a value every 50 us.
  void draw(const std::string& name, const std::function<double(double ms)>& volts) {
    for (int step = 0; step * 0.05 < end_ms; ++step) set(name, step * 0.05, volts(step * 0.05));
  }
  /// Changes each value of a signal, which is in volts from then on.
  void convert(const std::string& name, const std::function<double(double)>& volts) {
    tracks_.at(name).bits = 0;
    for (auto& [time, value] : tracks_.at(name).values) value = volts(value);
  }
  /// Everything stands still for a while, and then goes on.
  void wait(double from_ms, double length_ms) {
    for (auto& [name, track] : tracks_) {
      std::map<std::int64_t, double> values;
      for (const auto& [time, value] : track.values)
        values[time + (time > ticks(from_ms) ? ticks(length_ms) : 0)] = value;
      track.values = std::move(values);
    }
    end_ms += length_ms;
  }
  void drop(const std::string& name) { tracks_.erase(name); }

  /// As Icarus Verilog writes it, with `$dumpoff` for the gaps.
  [[nodiscard]] std::string vcd() const {
    std::string text = "$timescale 1ps $end\n";
    std::map<std::int64_t, std::string> body;
    for (const auto& [name, track] : tracks_) {
      text += fmt::format("$var {0} {1} {2} {2} $end\n", track.bits == 0 ? "real" : "wire",
                          std::max(track.bits, 1), name);
      for (const auto& [time, value] : track.values) {
        if (!in_gap(time)) body[time] += track.word(value, name);
      }
    }
    for (const Range& gap : gaps_ms) {
      std::string& off = body[ticks(gap.min)] = "$dumpoff\n";
      for (const auto& [name, track] : tracks_) off += track.word(kUnknown, name);
      off += "$end\n";
      if (gap.max >= end_ms) continue;
      std::string& on = body[ticks(gap.max)] = "$dumpon\n";
      for (const auto& [name, track] : tracks_) on += track.word(track.at(ticks(gap.max)), name);
      on += "$end\n";
    }
    text += "$enddefinitions $end\n";
    body.try_emplace(ticks(end_ms));
    for (const auto& [time, words] : body) text += fmt::format("#{}\n{}", time, words);
    return text;
  }

  /// As Logic 2 exports it, with X for the gaps.
  [[nodiscard]] std::string csv() const {
    std::string text = "Time [s]";
    std::set<std::int64_t> times;
    for (const auto& [name, track] : tracks_) {
      for (int bit = 0; bit < track.bits; ++bit)
        text += track.bits == 1 ? "," + name : fmt::format(",{}{}", name, bit);
      for (const auto& [time, value] : track.values) {
        if (!in_gap(time)) times.insert(time);
      }
    }
    for (const Range& gap : gaps_ms) times.insert({ticks(gap.min), ticks(std::min(gap.max, end_ms))});
    for (const std::int64_t time : times) {
      text += fmt::format("\n{:.9f}", static_cast<double>(time) * 1e-12);
      for (const auto& [name, track] : tracks_) {
        for (int bit = 0; bit < track.bits; ++bit)
          text += in_gap(time) ? ",X" : track.bit_at(time, bit) ? ",1" : ",0";
      }
    }
    return text + "\n";
  }

  /// Writes version 1 of Logic 2's binary export, and gives the mappings of its channels.
  [[nodiscard]] TraceOptions write_saleae(const Scratch& folder) const {
    const auto packed = [](auto... fields) {
      return (std::string(reinterpret_cast<const char*>(&fields), sizeof fields) + ...);
    };
    std::vector<Range> stretches{{0, end_ms}};
    for (const Range& gap : gaps_ms) {
      stretches.back().max = gap.min;
      stretches.push_back({gap.max, end_ms});
    }
    TraceOptions options;
    for (const auto& [name, track] : tracks_) {
      for (int bit = 0; bit < track.bits; ++bit) {
        std::string file = "<SALEAE>" + packed(1, 0, std::uint64_t{stretches.size()});
        for (const auto [from_ms, to_ms] : stretches) {
          const bool first = track.bit_at(ticks(from_ms), bit);
          std::string flips;
          for (const auto& [time, value] : track.values) {
            const bool level = first != (flips.size() / 8 % 2 == 1);
            if (time > ticks(from_ms) && time < ticks(to_ms) && track.bit_at(time, bit) != level)
              flips += packed(static_cast<double>(time) * 1e-12);
          }
          file += packed(first ? 1 : 0, 1e9, from_ms / 1000, to_ms / 1000, std::uint64_t{flips.size() / 8}) +
                  flips;
        }
        folder.write(fmt::format("digital_{}.bin", options.maps.size()), file);
        options.maps.push_back(fmt::format("{}{}=Channel {}", name, track.bits > 1 ? std::to_string(bit) : "",
                                           options.maps.size()));
      }
    }
    return options;
  }

  [[nodiscard]] check::Report check(const TraceOptions& options = {}) const {
    const Scratch scratch;
    return check_trace(scratch.write("t.vcd", vcd()), panel, options).report;
  }

  Panel panel;
  double end_ms = 0;
  std::vector<Range> gaps_ms;

 private:
  struct Track {
    int bits = 1;
    std::map<std::int64_t, double> values;

    [[nodiscard]] double at(std::int64_t time) const { return std::prev(values.upper_bound(time))->second; }
    [[nodiscard]] bool bit_at(std::int64_t time, int bit) const {
      return (std::lround(at(time)) >> bit & 1) != 0;
    }
    [[nodiscard]] std::string word(double value, const std::string& name) const {
      if (bits == 0) return fmt::format("r{} {}\n", value, name);
      return std::isnan(value) ? fmt::format("bx {}\n", name)
                               : fmt::format("b{:b} {}\n", std::lround(value), name);
    }
  };

  static std::int64_t ticks(double ms) { return std::llround(ms * 1e9); }

  [[nodiscard]] bool in_gap(std::int64_t time) const {
    return std::ranges::any_of(gaps_ms,
                               [&](Range gap) { return time >= ticks(gap.min) && time < ticks(gap.max); });
  }

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    for (const Pin pin : pins_) {
      if (levels[pin] == last_[pin]) continue;
      Track& track = tracks_.at(std::string(pin_name(pin)));
      // The controller starts in the middle of a clock pulse, whose rise is no edge of its waveform.
      const bool under_way = time.count() == 0 && pin >= pin::CPH1 && pin <= pin::CPH3;
      track.values[under_way ? 0 : ticks(kStartMs) + time.count()] =
          track.bits == 0 ? levels[pin] / 1000.0 : levels[pin];
    }
    last_ = levels;
  }

  /// 80 clocks by 54 lines, each starting with its sync pulse. The picture starts at clock 12 of line 4.
  void send_rgb(int frame) {
    const Picture picture = noise(panel, frame);
    for (int clock = 0; clock < 80 * 54; ++clock) {
      const int x = clock % 80 - 12;
      const int y = clock / 80 - 4;
      PinLevels levels;
      levels[Pin::HSYNC] = x < -8 ? 1 : 0;
      levels[Pin::VSYNC] = y < -2 ? 1 : 0;
      levels[Pin::DE] = x >= 0 && x < 64 && y >= 0 && y < 48 ? 1 : 0;
      for (int color = 0; color < 3 && levels.high(Pin::DE); ++color)
        levels[Pin::R + color] = picture.at(x, y, color);
      for (const int half : {0, 1}) {
        levels[Pin::PCLK] = half;
        set_pins(Picoseconds{ticks((frame + (clock + half / 2.0) / (80 * 54)) * kFrameMs)}, levels);
      }
    }
  }

  std::vector<Pin> pins_;
  PinLevels last_;
  std::map<std::string, Track> tracks_;
};

/// The reason for which a rule was not judged on a pin, named as in `names_of`; empty if it was judged.
inline std::string reason_for(const check::Report& report, const std::string& name) {
  for (const check::Unjudged& open : report.not_judged) {
    if (open.rule + " " + open.pin == name) return open.reason;
  }
  return {};
}

}  // namespace panelscope::test
