// Finds the sequences in a parsed file, and chooses the one that starts the chip.
#pragma once

#include "engine/init/walker.hpp"

namespace panelscope::init {

struct Chosen {
  Reading reading;
  /// Without a sequence, the reading's refusal says why there is none.
  bool found = false;
};

/// `names` are the functions and tables that the user asked for, if any.
Chosen choose_sequence(const Program& program, const WalkOptions& options,
                       const std::vector<std::string>& names, const std::string& file, std::size_t& work);

}  // namespace panelscope::init
