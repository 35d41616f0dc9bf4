#include "engine/ui/state.hpp"

#include <utility>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/stopwatch.hpp"
#include "engine/emulator/capture.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/panel/limits.hpp"
#include "engine/panel/panel_file.hpp"

namespace panelscope::ui {

State::State(const gpu::Device& device, const Panel& panel, DrivePath path, std::unique_ptr<Input> input,
             std::string input_name, TraceOptions trace)
    : simulator(device, panel, path),
      device_(device),
      opened_(panel),
      input_(std::move(input)),
      input_name_(std::move(input_name)),
      trace_(std::move(trace)) {
  study_panel();
  simulator.glass().expect_drawing();
  settle_at_once();
  if (is_gallery_input(input_name_)) {
    enter_case(gallery_choice(input_name_));
    tab = "Gallery";
  }
}

void State::study_panel() {
  warnings_ = check_panel(panel());
  gamma_ = gamma_curve(*simulator.model());
}

void State::set_panel(const Panel& panel, const GlassModel* solved) {
  if (solved == nullptr) solver_.forget();
  // Buffers may be replaced that the window is still copying from.
  device_.drain();
  const bool same_glass = panel.glass == simulator.panel().glass;
  simulator.set_panel(panel, solved);
  if (!same_glass) {
    end_comparison();
#ifdef __GLIBC__
    malloc_trim(0);  // It would keep the old glass's buffers, and grow with each change of size.
#endif
  }
  study_panel();
}

void State::start_cold() {
  simulator.reset();
  if (comparison_) comparison_->reset();
  lead_left_ = 0;
  if (case_.shown != nullptr) {
    input_ = panelscope::open_input(case_.shown->input, panel());
    frames_ = 0;
    lead_left_ = case_.shown->start_frame;
  }
  settle_gradually();
  simulator.start_cycle_in(settler_ ? extra_settle_left_ + simulator.model()->settle_frames() : 0);
}

void State::settle_at_once() {
  // The window must not wait for a pipe, so a trace whose first frame has yet to come settles when it does.
  settle_when_ready_ = input_->is_trace() && !input_->ready();
  if (!settle_when_ready_) input_->settle(simulator, Settling::promptly());
}

void State::settle_gradually() {
  settler_.reset();
  if (input_->is_trace()) {
    settle_at_once();
  } else {
    settler_.emplace(simulator, 1);
    extra_settle_left_ = comparison_ ? comparison_->settle_frames() - simulator.model()->settle_frames() : 0;
    extra_settle_left_ = std::max(extra_settle_left_, 0);
  }
  if (pacer.paused()) pacer.step();
}

void State::settle_some() {
  constexpr double kTurnMs = 40;
  try {
    for (const Stopwatch stopwatch; settling() && stopwatch.ms() < kTurnMs; simulator.glass().finish()) {
      const auto step = [&](int /*left*/) { input_->settle(simulator, 1); };
      if (settler_ && extra_settle_left_ > 0) {
        step(extra_settle_left_--);
      } else if (settler_) {
        settler_->advance(step);
        if (settler_->done()) settler_.reset();
      } else {
        --lead_left_;
        input_->advance(simulator);
      }
    }
  } catch (const Error& error) {
    settler_.reset();
    lead_left_ = 0;
    report(error);
  }
}

void State::open_panel(const std::string& name_or_file) {
  requests_.emplace_back([this, name_or_file] {
    set_panel(load_panel(name_or_file));
    opened_ = panel();
    case_ = {};
    flashes_ = flashes_ && comparison_;
    start_cold();
  });
}

void State::open_input(const std::string& name) {
  requests_.emplace_back([this, name] {
    // Opening a pipe waits for its first bytes, which would freeze the window.
    if (names_pipe(name))
      throw Error("{}: a pipe or standard input can only be named on the command line", name);
    if (is_gallery_input(name)) {
      tab = "Gallery";
      return show_case(gallery_choice(name));
    }
    input_ = panelscope::open_input(name, panel(), {trace_, true});
    flashes_ = flashes_ && (!case_.cured || comparison_);
    case_ = {};
    settler_.reset();
    lead_left_ = 0;
    if (input_->is_trace()) end_comparison();
    input_name_ = name;
    frames_ = 0;
    // A running panel shows how the crystal gets there.
    if (pacer.paused()) settle_gradually();
  });
}

void State::open_file(const std::string& path) {
  if (lower_case(path).ends_with(".toml")) return open_panel(path);
  open_input(path);
}

void State::change(const std::string& key, const std::string& value) {
  requests_.emplace_back([this, entry = Entry{key, value, panel().name}] {
    const Panel next = changed(solver_.wanted().value_or(panel()), std::span(&entry, 1));
    if (CellSolver::needed(panel(), next)) return solver_.ask(next);
    set_panel(next);
  });
}

void State::revert() {
  requests_.emplace_back([this] { set_panel(opened_); });
}

void State::capture() {
  requests_.emplace_back([this] {
    std::filesystem::path path;
    std::error_code ignored;
    for (int number = 1; path.empty() || exists(symlink_status(path, ignored)); ++number)
      path = fmt::format("panelscope-{:04}.png", number);
    write_file(path, encode_frame(simulator.glass(), {.view = view}));
    message = {"Saved " + absolute(path, ignored).string()};
  });
}

void State::click_glass(Point place) {
  inspection.set_probe(subpixel_at(panel(), place));
  if (tab != "Chips" && tab != "Pins") tab = "Probe";
}

void State::apply_requests() {
  if (job_ && job_->done()) requests_.emplace_back([this] { collect_job(); });
  if (has_requests()) message = {};
  requests_.emplace_back([this] {
    if (const auto solved = solver_.poll(simulator.model())) set_panel(solved->panel, solved.get());
  });
  for (const auto& request : std::exchange(requests_, {})) {
    try {
      request();
    } catch (const Error& error) {
      report(error);
    }
  }
}

void State::advance() {
  if (std::exchange(settle_when_ready_, false)) input_->settle(simulator, Settling::promptly());
  input_->advance(simulator);
  ++frames_;
}

std::vector<std::string> State::notes() const {
  std::vector<std::string> all = input_->notes();
  std::ranges::copy(simulator.notes(), std::back_inserter(all));
  return all;
}

double State::refresh_hz() const {
  const DriveFrame* frame = simulator.last_frame();
  return frame == nullptr ? panel().timing.refresh_hz : std::max(1 / to_seconds(frame->duration), 1.0);
}

void State::report(const std::exception& error) {
  message = {error.what(), true};
  show_sidebar = true;
}

}  // namespace panelscope::ui
