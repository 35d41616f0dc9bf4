// The one kind of error that users see. Its text names the file, the place and the cause.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace panelscope {

class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

}  // namespace panelscope
