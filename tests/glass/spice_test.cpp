// The CPU reference against ngspice, on one TFT pixel with a crystal that turns.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <fstream>

#include "engine/glass/reference/reference.hpp"
#include "tests/glass/shown.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

/// The points of a source that steps from level to level, in microseconds and volts.
class Steps {
 public:
  void to(Picoseconds time, Volts level) {
    if (text_.empty()) {
      text_ = fmt::format("0 {}", level);
    } else if (level != level_) {
      text_ += fmt::format("\n+ {0:.6f}u {1} {2:.6f}u {3}", to_microseconds(time) - 0.0005, level_,
                           to_microseconds(time) + 0.0005, level);
    }
    level_ = level;
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
  Volts level_ = 0;
};

/// A function of the crystal's state, which is the voltage of node s.
std::string by_state(const std::function<double(double)>& function) {
  std::string text = "pwl(v(s)";
  for (int i = -1; i <= 200; ++i) text += fmt::format(",{},{:.7g}", i / 200.0, function(i / 200.0));
  return text + ")";
}

/// Vcom is the ground. The crystal's charge is the voltage of node q over 1 pF, and Fcrystal draws
/// the current of that capacitor from the pixel.
std::string netlist(const GlassModel& model, Subpixel at, const Steps& gate, const Steps& column,
                    const Steps& next, double seconds) {
  const Panel& panel = model.panel;
  const Panel::Pixel& pixel = panel.pixel;
  const Cell& cell = *model.cell;
  std::string text = "One TFT pixel\n";
  const auto add_electrode = [&](const char* node, const Steps& steps, double tau_us) {
    text += fmt::format("V{0} {0}_in 0 PWL({1})\nR{0} {0}_in {0} {2}\nC{0} {0} 0 1u\n", node, steps.text(),
                        tau_us);
  };
  add_electrode("gate", gate, model.row_tau_us(at.dot));
  add_electrode("column", column, model.column_tau_us(at.row));
  add_electrode("next", next, model.column_tau_us(at.row));
  const Volts overdrive = panel.gate.high_v - panel.vcom_v() - pixel.threshold_v;
  text += fmt::format("Stft column p gate 0 tft\n.model tft sw vt={} ron={}Meg roff={}T\n", pixel.threshold_v,
                      pixel.on_resistance_mohm * 12 / overdrive, pixel.off_resistance_tohm);
  text +=
      fmt::format("Cst p 0 {}p\nCgd p gate {}p\nCown p column {}f\nCbeside p next {}f\nRcrystal p 0 {}T\n",
                  pixel.storage_pf, pixel.gate_drain_pf, pixel.own_column_ff, pixel.next_column_ff,
                  pixel.crystal_resistance_tohm);
  text += fmt::format("Bq q 0 V=v(p)*{}\nVsense q r 0\nCq r 0 1p\nFcrystal p 0 Vsense 1\n",
                      by_state([&](double s) { return cell.capacitance(s) * pixel.area_um2 * 1e-6; }));
  text += fmt::format("Cs s 0 1\nBs 0 s I=v(p)*v(p)*{}+{}\n",
                      by_state([&](double s) { return cell.rate(s, 1) - cell.rate(s, 0); }),
                      by_state([&](double s) { return cell.rate(s, 0); }));
  return text + fmt::format(
                    ".ic v(p)=0 v(s)=0\n.options reltol=1e-5 gmin=1e-18 abstol=1e-14 trtol=1\n"
                    ".control\ntran 1u {} 0 5u\nset numdgt=12\nwrdata pixel.txt v(p)\nquit\n.endc\n.end\n",
                    seconds);
}

TEST(Reference, AgreesWithNgspiceWithinTenMillivoltsThroughChargingKickbackAndHold) {
  // Few and long lines keep the netlist small, and a slow TFT keeps its charging in sight.
  const Panel panel = panel_with(
      "xga-8bit", {"glass.columns=8", "glass.rows=40", "timing.blank_lines=40", "timing.refresh_hz=120",
                   "vcom.coupling=0", "sticking.strength=0", "pixel.on_resistance_mohm=10",
                   "pixel.off_resistance_tohm=0.5", "electrodes.row_kohm=10"});
  const auto model = std::make_shared<const GlassModel>(panel);
  const Subpixel at{19, 5};
  Reference reference(model, {at});
  PictureDrive drive(panel, DrivePath::line);
  std::vector<Reference::Sample> samples;
  Steps gate;
  Steps column;
  Steps next;
  Picoseconds start{};
  gate.to(start, panel.gate.low_v - panel.vcom_v());
  for (int number = 0; number < 3; ++number) {
    Picture picture = noise(panel, number);
    picture.row(at.row)[at.dot] = number < 2 ? 0 : 200;
    const DriveFrame& frame = drive.drive(picture, number);
    reference.advance(frame,
                      [&](std::size_t, const Reference::Sample& sample) { samples.push_back(sample); });
    for (std::size_t line = 0; line < frame.lines.size(); ++line) {
      column.to(start + frame.drive_start(line), model->outputs.column_v(frame, line, at.dot));
      next.to(start + frame.drive_start(line), model->outputs.column_v(frame, line, at.dot + 1));
    }
    const RowPulse& pulse = *std::ranges::find(frame.pulses, at.row, &RowPulse::row);
    gate.to(start + pulse.on, panel.gate.high_v - panel.vcom_v());
    gate.to(start + pulse.off, panel.gate.low_v - panel.vcom_v());
    start += frame.duration;
  }

  const Scratch scratch;
  scratch.write("pixel.cir", netlist(*model, at, gate, column, next, to_seconds(start)));
  const Outcome outcome = run_shell("cd " + shell_word(scratch.path()) + " && ngspice -b pixel.cir");
  ASSERT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  std::vector<std::pair<double, Volts>> spice;
  std::ifstream file(scratch.path("pixel.txt"));
  for (double time = 0, volts = 0; file >> time >> volts;) spice.emplace_back(time, volts);
  ASSERT_TRUE(spice.size() > 1000 && spice.back().first > 0.999 * to_seconds(start))
      << outcome.out << outcome.err;

  Volts worst = 0;
  for (const Reference::Sample& sample : samples) {
    const auto after = std::lower_bound(spice.begin() + 1, spice.end() - 1, std::pair(sample.time_s, 0.0));
    const auto before = after - 1;
    const double along = (sample.time_s - before->first) / (after->first - before->first);
    worst = std::max(worst, std::abs(std::lerp(before->second, after->second, along) - sample.crystal_v));
  }
  fmt::print("worst difference: {:.2f} mV over {} samples\n", 1000 * worst, samples.size());
  EXPECT_LT(worst, 0.010);
  EXPECT_GT(std::ranges::max(samples, {}, &Reference::Sample::state).state, 0.5);
}

}  // namespace
}  // namespace panelscope::test
