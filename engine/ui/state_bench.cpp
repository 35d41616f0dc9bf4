// The State's work for the gallery, A/B, the meters and saving.
#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/panel/panel_file.hpp"
#include "engine/ui/state.hpp"

namespace panelscope::ui {

void State::enter_case(GalleryChoice choice) {
  if (choice.shown != case_.shown) flashing_allowed = false;
  case_ = choice;
  flashes_ = choice.shown->flashes;
}

void State::show_case(GalleryChoice choice) {
  const bool same_case = choice.shown == case_.shown;
  end_comparison();
  set_panel(choice.panel());
  opened_ = panel();
  enter_case(choice);
  input_name_ = fmt::format("gallery:{}{}", choice.shown->name, choice.cured ? ":cured" : "");
  if (!same_case) view = choice.shown->view;
  // With no history to replay, a running panel shows the cure take hold.
  if (same_case && choice.shown->start_frame == 0 && !pacer.paused()) return;
  start_cold();
}

void State::open_case(GalleryChoice choice) {
  requests_.emplace_back([this, choice] { show_case(choice); });
}

bool State::warns_of_flashing() const {
  const bool steady = view != View::light && view != View::polarity && view != View::voltage;
  const bool cured = case_.cured && !comparison_;
  return flashes_ && !flashing_allowed && !steady && !cured;
}

View State::shown_view() const {
  if (warns_of_flashing()) return View::mean;
  // A difference of two maps' colours would mean nothing.
  return comparison_ && comparison_->difference && view != View::light ? View::mean : view;
}

void State::end_comparison() {
  simulator.watch_pictures({});
  device_.drain();
  comparison_.reset();
}

void State::compare(std::optional<Comparison::Against> against) {
  requests_.emplace_back([this, against] {
    if (!against) return end_comparison();
    if (input_->is_trace()) throw Error("{}: A/B needs pictures, and this is a trace", input_name_);
    const bool cured = against == Comparison::Against::cured;
    if (cured && case_.shown == nullptr) return;
    if (cured) show_case({case_.shown, false});
    auto made = std::make_unique<Comparison>(
        device_, *against, cured ? GalleryChoice{case_.shown, true}.panel() : panel(), simulator.path());
    end_comparison();
    comparison_ = std::move(made);
    simulator.watch_pictures(
        [this](const Picture& picture, std::int64_t phase) { comparison_->follow(picture, phase); });
    // Both get the same history, so that all that differs is due to their settings.
    start_cold();
  });
}

void State::start(const Task& task) {
  requests_.emplace_back([this, task] {
    if (!job_) job_ = std::make_unique<Job>(task, panel(), simulator.path(), device_index);
  });
}

void State::collect_job() {
  const std::unique_ptr<Job> job = std::move(job_);
  if (job->cancelled()) return;
  Finding found = job->take();
  if (found.tuned) {
    if (found.given != panel())
      throw Error("The settings changed while {}, so its result was not applied", job->name());
    set_panel(*found.tuned);
    if (pacer.paused()) settle_gradually();
  }
  message = {found.summary, found.missed};
  finding_ = std::move(found);
}

void State::save_panel(std::string path, bool replace) {
  if (!lower_case(path).ends_with(".toml")) path += ".toml";
  requests_.emplace_back([this, path, replace] {
    file_in_the_way.clear();
    std::error_code ignored;
    if (!replace && exists(std::filesystem::symlink_status(path, ignored))) {
      file_in_the_way = path;
      return;
    }
    write_file(path, panel_text(panel()));
    message = {"Saved " + std::filesystem::absolute(path, ignored).string()};
  });
}

}  // namespace panelscope::ui
