// What views and keys ask for waits here until the frame is drawn, so that the panel holds still while views
// look at it.
#pragma once

#include <exception>
#include <functional>
#include <string>
#include <vector>

#include "engine/ui/model/look.hpp"

namespace panelscope::ui {

struct Message {
  std::string text;
  bool error = false;
};

class Requests {
 public:
  /// An error brings the sidebar back, since that is where it shows.
  explicit Requests(Navigation& navigation) : navigation_(navigation) {}

  void add(std::function<void()> request) { waiting_.push_back(std::move(request)); }
  [[nodiscard]] bool any() const { return !waiting_.empty(); }
  /// Attempts them in order. The last message goes if there are any.
  void apply();
  /// An Error becomes the message, and the panel goes on as it was.
  void attempt(const std::function<void()>& action);

  [[nodiscard]] const Message& message() const { return message_; }
  void say(Message message) { message_ = std::move(message); }
  void report(const std::exception& error);

 private:
  Navigation& navigation_;
  std::vector<std::function<void()>> waiting_;
  Message message_;
};

}  // namespace panelscope::ui
