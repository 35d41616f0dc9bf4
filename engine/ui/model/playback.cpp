#include "engine/ui/model/playback.hpp"

#include <algorithm>
#include <utility>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "engine/base/error.hpp"
#include "engine/base/stopwatch.hpp"
#include "engine/replay/opened_trace.hpp"

namespace panelscope::ui {

Playback::Playback(const Backend& backend, const Panel& panel, DrivePath path, std::shared_ptr<Input> input,
                   std::string input_name)
    : backend_(backend),
      simulator_(backend, panel, path),
      input_(std::move(input)),
      input_name_(std::move(input_name)),
      rereadable_(can_reread(input_name_)) {
  // Asking for an empty image makes settling take the pass that draws, so the first frame has none to
  // compile.
  simulator_.set_screen(ScreenRequest{});
  settle_at_once();
  simulator_.set_screen(std::nullopt);
}

void Playback::set_panel(const Panel& panel, const GlassModel* solved) {
  const bool same_glass = panel.glass == simulator_.panel().glass;
  simulator_.set_panel(panel, solved);
  halted_ = false;
  if (same_glass) return;
  end_comparison();
#ifdef __GLIBC__
  malloc_trim(0);  // The C library would keep the old glass's buffers, and grow with each change of size.
#endif
}

void Playback::set_input(std::shared_ptr<Input> input, std::string name) {
  input_name_ = std::move(name);
  rereadable_ = can_reread(input_name_);
  ++edition_;
  resume_with(std::move(input), 0);
}

void Playback::resume_with(std::shared_ptr<Input> input, std::int64_t frame) {
  input_ = std::move(input);
  settler_.reset();
  lead_left_ = 0;
  frames_ = frame;
  halted_ = false;
  if (input_->is_trace()) end_comparison();
}

void Playback::start_cold(const GalleryCase* shown) {
  simulator_.reset();
  if (comparison_) comparison_->reset();
  lead_left_ = 0;
  if (shown != nullptr) {
    input_ = open_input(shown->input, panel());
    ++edition_;
    frames_ = 0;
    lead_left_ = shown->start_frame;
  }
  settle_gradually();
  simulator_.start_cycle_in(settler_ ? extra_settle_left_ + simulator_.model()->settle_frames() : 0);
}

void Playback::settle_at_once() {
  // The window must not wait for a pipe, so a trace whose first frame has yet to come settles when it does.
  settle_when_ready_ = input_->is_trace() && !input_->ready();
  if (!settle_when_ready_) input_->settle(simulator_, Settling::promptly());
}

void Playback::settle_gradually() {
  settler_.reset();
  if (input_->is_trace()) {
    settle_at_once();
  } else {
    settler_.emplace(simulator_, 1);
    extra_settle_left_ = comparison_ ? comparison_->settle_frames() - simulator_.model()->settle_frames() : 0;
    extra_settle_left_ = std::max(extra_settle_left_, 0);
  }
  if (pacer_.paused()) pacer_.step_once();
}

void Playback::settle_some() {
  constexpr double kTurnMs = 40;
  try {
    for (const Stopwatch stopwatch; settling() && stopwatch.ms() < kTurnMs; simulator_.glass().finish()) {
      const auto step = [&](int /*left*/) { input_->settle(simulator_, 1); };
      if (settler_ && extra_settle_left_ > 0) {
        step(extra_settle_left_--);
      } else if (settler_) {
        settler_->advance(step);
        if (settler_->done()) settler_.reset();
      } else {
        --lead_left_;
        input_->advance(simulator_);
      }
    }
  } catch (const Error&) {
    settler_.reset();
    lead_left_ = 0;
    throw;
  }
}

void Playback::start_comparison(Comparison::Against against, const Panel& b) {
  comparison_ = std::make_unique<Comparison>(backend_, against, b, simulator_.path());
  feeds_comparison_ = simulator_.watch([this](const Simulator::Step& step) {
    if (step.picture != nullptr) comparison_->follow(*step.picture, simulator_.last_phase());
  });
}

void Playback::end_comparison() {
  feeds_comparison_.reset();
  comparison_.reset();
}

void Playback::advance(const std::optional<ScreenRequest>& screen) {
  if (std::exchange(settle_when_ready_, false)) input_->settle(simulator_, Settling::promptly());
  simulator_.set_screen(screen);
  input_->advance(simulator_);
  simulator_.set_screen(std::nullopt);
  ++frames_;
}

std::vector<std::string> Playback::notes() const {
  std::vector<std::string> all = input_->notes();
  std::ranges::copy(simulator_.notes(), std::back_inserter(all));
  return all;
}

double Playback::refresh_hz() const {
  const DriveFrame* frame = simulator_.last_frame();
  return frame == nullptr ? panel().timing.refresh_hz : std::max(1 / to_seconds(frame->duration), 1.0);
}

}  // namespace panelscope::ui
