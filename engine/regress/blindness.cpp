#include "engine/regress/blindness.hpp"

#include "engine/base/error.hpp"
#include "engine/media/open_pictures.hpp"

namespace panelscope::regress {
namespace {

/// Glass is blank if black and white lie fewer 8-bit steps apart: a finer change of picture rounds away.
constexpr int kLeastContrastSteps = 8;
/// More than the shading that blank glass has.
constexpr int kPlainContrastSteps = 32;

Picture light_of(Simulator& simulator) {
  return simulator.glass().picture(View::light, Viewport::whole(simulator.panel()));
}

/// The range of the green channel without its outer hundredths, which a stalled row or a dead column can
/// fill.
int contrast_steps(const Picture& picture) {
  std::vector<std::uint8_t> green(picture.rgb.size() / 3);
  for (std::size_t i = 0; i < green.size(); ++i) green[i] = picture.rgb[3 * i + 1];
  const auto ranked = [&](std::size_t rank) {
    std::nth_element(green.begin(), green.begin() + static_cast<std::ptrdiff_t>(rank), green.end());
    return green[rank];
  };
  return ranked(green.size() - 1 - green.size() / 100) - ranked(green.size() / 100);
}

double mean_steps_apart(const Picture& a, const Picture& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.rgb.size(); i += 3) sum += steps_apart(&a.rgb[i], &b.rgb[i]);
  return sum / (a.width * a.height);
}

}  // namespace

BlindnessTest::BlindnessTest(const Case& one, const Input& input)
    : case_(one), settling_(one.settling(input.is_trace())) {
  // The other views show voltages or codes, which need no crystal.
  const View view = one.frame.view;
  const bool shows_light = view == View::light || view == View::mean || view == View::flicker;
  const bool hurried = input.is_trace() || settling_.kind == Settling::Kind::frames;
  in_doubt_ = shows_light && !names_pipe(one.input) && (hurried || one.tolerance >= kLeastContrastSteps);
}

void BlindnessTest::look_at(Simulator& simulator) {
  ++frames_;
  in_doubt_ = in_doubt_ && contrast_steps(light_of(simulator)) <= kPlainContrastSteps + case_.tolerance;
}

void BlindnessTest::finish(Simulator& simulator) const {
  if (!in_doubt_) return;
  // The crystal has had most time in the last frame.
  const auto last_frame = [&](bool white) {
    const std::unique_ptr<Input> input =
        open_input(case_.input, simulator.panel(), {.trace = case_.trace, .blanked = white});
    simulator.reset();
    input->settle(simulator, settling_);
    for (int frame = 0; frame < frames_; ++frame) input->advance(simulator);
    return light_of(simulator);
  };
  const double apart = mean_steps_apart(last_frame(false), last_frame(true));
  if (apart >= kLeastContrastSteps && apart > case_.tolerance) return;
  const char* cure = apart >= kLeastContrastSteps ? "Lower the tolerance"
                     : settling_.kind == Settling::Kind::frames
                         ? R"(The glass needs time: give the case settle = "rest", which is the default of )"
                           "format = 2, and then run --update"
                         : R"(See to the trace's time scale and the drive voltages, or use view = "latched")";
  throw Error(
      "its frames cannot show its input: all black and all white would differ by {:.0f} steps in 255. {}",
      apart, cure);
}

}  // namespace panelscope::regress
