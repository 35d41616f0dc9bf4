// The command line's options as messages name them: "try -p stn-qvga". A suite turns them into its own keys,
// and the window into buttons.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace panelscope {

struct NamedOption {
  /// "-p" or "--map".
  std::string name;
  /// Without its quotes. Empty if the option is only mentioned, as in "--tick gives the real one".
  std::string value;
  /// Where the two stand in the message.
  std::size_t begin = 0;
  std::size_t end = 0;
};

std::vector<NamedOption> options_named_in(std::string_view message);

}  // namespace panelscope
