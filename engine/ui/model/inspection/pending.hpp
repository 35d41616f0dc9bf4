// A result that a thread works out while the window goes on.
#pragma once

#include <functional>
#include <future>
#include <optional>
#include <string>
#include <thread>

namespace panelscope::ui {

template <class Result>
class Pending {
 public:
  /// `wake`, if there is one, is called on that thread when the result is there.
  explicit Pending(std::function<void()> wake) : wake_(std::move(wake)) {}

  /// Stops the work before. Its result stays on show until the new one is there.
  void start(std::function<Result(const std::stop_token&)> work) {
    thread_ = {};
    std::packaged_task<Result(const std::stop_token&)> task(std::move(work));
    coming_ = task.get_future();
    thread_ = std::jthread([task = std::move(task), wake = wake_](const std::stop_token& stop) mutable {
      task(stop);
      if (wake) wake();
    });
  }

  /// Takes over the outcome, if it is there.
  void poll() {
    if (!running() || coming_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    error_.clear();
    result_.reset();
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
  std::function<void()> wake_;
  std::future<Result> coming_;
  std::optional<Result> result_;
  std::string error_;
  std::jthread thread_;
};

}  // namespace panelscope::ui
