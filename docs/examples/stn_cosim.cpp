// Runs stn_controller.v live against an emulated panel:  stn_cosim PICTURE.png [--bug]
// The status is 1 if the controller breaks a rule.
#include <Vbuggy.h>
#include <Vgood.h>

#include <iostream>
#include <panelscope/emulator.hpp>

namespace {

using panelscope::Emulator;
using namespace std::chrono_literals;

/// An STN takes this long to show its picture.
constexpr int kFrames = 20;

template <class Controller>
void run(Emulator& lcd) {
  const Emulator::Pin xck = lcd.connect("XCK");
  const Emulator::Pin d = lcd.connect("D");
  const Emulator::Pin lp = lcd.connect("LP");
  const Emulator::Pin yd = lcd.connect("YD");
  const Emulator::Pin fr = lcd.connect("FR");
  const Emulator::Pin vlcd = lcd.connect("VLCD");
  const Emulator::Pin dispoff = lcd.connect("DISPOFF");

  Controller controller;
  controller.clk = 0;
  // The bound on time ends the run of a controller that never completes a frame.
  for (Emulator::Time time{}; lcd.frame_count() < kFrames && time < 1s; time += 200ns) {
    controller.reset = time < 2us ? 1 : 0;
    controller.clk ^= 1;
    controller.eval();
    lcd.set(xck, controller.xck);
    lcd.set(d, controller.d);
    lcd.set(lp, controller.lp);
    lcd.set(yd, controller.yd);
    lcd.set(fr, controller.fr);
    lcd.set(vlcd, controller.vlcd);
    lcd.set(dispoff, controller.dispoff);
    lcd.push_pins(time);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const bool bug = argc == 3 && std::string_view(argv[2]) == "--bug";
  if (argc != 2 && !bug) {
    std::cerr << "usage: stn_cosim PICTURE.png [--bug]\n";
    return 2;
  }
  Emulator lcd("stn-qvga");
  if (bug) {
    run<Vbuggy>(lcd);
  } else {
    run<Vgood>(lcd);
  }
  lcd.save_frame(argv[1]);

  const std::vector<Emulator::Violation> violations = lcd.violations();
  for (const Emulator::Violation& violation : violations) std::cout << violation.message << '\n';
  std::cout << "frames: " << lcd.frame_count() << ", violations: " << violations.size() << '\n';
  return violations.empty() && lcd.frame_count() == kFrames ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
