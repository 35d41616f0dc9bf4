#include "engine/ui/model/jobs.hpp"

#include "engine/base/error.hpp"

namespace panelscope::ui {

void Jobs::start(const Task& task) {
  requests_.add([this, task] {
    if (!job_) job_ = std::make_unique<Job>(task, playback_.panel(), playback_.simulator().path(), device_);
  });
}

void Jobs::poll() {
  if (job_ && job_->done()) requests_.add([this] { collect(); });
}

void Jobs::collect() {
  const std::unique_ptr<Job> job = std::move(job_);
  if (job->cancelled()) return;
  Finding found = job->take();
  if (found.tuned) {
    if (found.given != editor_.latest())
      throw Error("The settings changed while {}, so its result was not applied", job->name());
    editor_.apply(*found.tuned);
    if (playback_.pacer().paused()) playback_.settle_gradually();
  }
  requests_.say({found.summary, found.missed});
  finding_ = std::move(found);
}

}  // namespace panelscope::ui
