#include "engine/ui/model/requests.hpp"

#include <utility>

#include "engine/base/error.hpp"

namespace panelscope::ui {

void Requests::apply() {
  if (any()) message_ = {};
  for (const auto& request : std::exchange(waiting_, {})) attempt(request);
}

void Requests::attempt(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    report(error);
  }
}

void Requests::report(const std::exception& error) {
  message_ = {error.what(), true};
  navigation_.show_sidebar = true;
}

}  // namespace panelscope::ui
