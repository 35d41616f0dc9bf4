// The one kind of error that users see. Its text names the file, the place and the cause.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "engine/base/text.hpp"

namespace panelscope {

class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(abridged(fmt::format(format, std::forward<Args>(args)...))) {}
};

/// An input that can be read in two ways. The program ends the question with the user's own command and
/// `options`.
class OpenChoice : public Error {
 public:
  OpenChoice(const std::string& question, const std::string& options)
      : Error("{} {}", question, options),
        options_at_(std::string_view(what()).size() -
                    std::min(abridged(options).size(), std::string_view(what()).size() - 1)) {}

  [[nodiscard]] std::string_view question() const { return {what(), options_at_ - 1}; }
  /// They settle it for one of the readings.
  [[nodiscard]] std::string_view options() const { return what() + options_at_; }

 private:
  std::size_t options_at_;
};

}  // namespace panelscope
