// What a message advises, such as "try -p stn-qvga", in a form that a button can carry out.
#pragma once

#include <span>

#include "engine/base/named_options.hpp"

namespace panelscope::ui {

struct Advice {
  /// They go together.
  std::vector<NamedOption> options;

  /// As they would be typed.
  [[nodiscard]] std::string label() const;
};

/// Each once. Options that are only mentioned, that tell what was done, or that have a blank to fill are no
/// advice.
std::vector<Advice> advice_in(std::span<const std::string> messages);

}  // namespace panelscope::ui
