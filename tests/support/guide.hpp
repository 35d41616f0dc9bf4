// Runs the commands of a guide in the docs, as they are written.
#pragma once

#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {

/// Every `sh` block of the section of `page` with this heading, in one shell in `folder`, after the line
/// `first`.
Outcome run_guide(const Scratch& folder, const std::string& page, const std::string& heading,
                  const std::string& first = "");

}  // namespace panelscope::test
