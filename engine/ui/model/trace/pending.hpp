// A result that a thread works out while the window goes on.
#pragma once

#include <functional>
#include <future>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include "engine/base/files.hpp"
#include "engine/base/priority.hpp"

namespace panelscope::ui {

template <class Result>
class Pending {
 public:
  /// `wake`, if there is one, is called on that thread when the result is there.
  explicit Pending(std::function<void()> wake) : wake_(std::move(wake)) {}

  using Work = std::function<Result(const std::stop_token&)>;

  /// Stops the work before, without waiting for it. Its result stays on show until the new one is there.
  void start(Work work) {
    next_ = std::move(work);
    thread_.request_stop();
    poll();
  }
  /// For a result that would mislead while the next is worked out.
  void forget() {
    result_.reset();
    error_.clear();
  }

  /// Takes over the outcome, if it is there.
  void poll() {
    if (coming_.valid() && coming_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    if (next_) return launch();
    if (!coming_.valid()) return;
    forget();
    try {
      result_ = coming_.get();
    } catch (const std::exception& error) {
      error_ = error.what();
    }
  }

  [[nodiscard]] bool running() const { return coming_.valid(); }
  [[nodiscard]] const std::optional<Result>& result() const { return result_; }
  [[nodiscard]] const std::string& error() const { return error_; }

 private:
  void launch() {
    std::packaged_task<Result(const std::stop_token&)> task(std::exchange(next_, nullptr));
    coming_ = task.get_future();
    const HeldSignals left_to_other_threads;
    thread_ = std::jthread([task = std::move(task), wake = wake_](const std::stop_token& stop) mutable {
      lower_priority();
      task(stop);
      if (wake) wake();
    });
  }

  Work next_;
  std::function<void()> wake_;
  std::future<Result> coming_;
  std::optional<Result> result_;
  std::string error_;
  std::jthread thread_;
};

}  // namespace panelscope::ui
