// C's preprocessor, and Python's imports. A name that nothing defines counts as unset.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "engine/init/tokens.hpp"

namespace panelscope::init {

/// What `--define` gave, by name.
using Defines = std::map<std::string, Tokens, std::less<>>;
/// The tokens of a file beside the one that is read, or null if there is none.
using Neighbours = std::function<const Tokens*(const std::string& name)>;

/// A branch of an #if that was left out only because names are unset.
struct ClosedBranch {
  int line = 0;
  /// What would open it, each as NAME or NAME=VALUE.
  std::vector<std::string> defines;
};

struct Preprocessed {
  Tokens tokens = {};
  /// An unset name that decided a branch, with the range of `tokens` at its #if, or at a use of a macro that
  /// the branch defined.
  struct Decision {
    std::string_view name;
    int from;
    int to;
  };
  std::vector<Decision> decisions = {};
  std::vector<ClosedBranch> closed = {};
  std::vector<std::string> headers = {};
  /// The macros without parameters that were never used.
  std::vector<Tokens> unused = {};
};

Preprocessed preprocess(const Tokens& tokens, const Defines& defines, const Neighbours& neighbours,
                        const std::string& file);
/// Puts the modules that the file imports before it.
Preprocessed with_imports(const Tokens& tokens, const Neighbours& neighbours);

}  // namespace panelscope::init
