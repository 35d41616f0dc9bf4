// Messages of the engine name the command line's options. A suite has keys for them.
#pragma once

#include <string>

namespace panelscope::regress {

/// "try -p stn-qvga" becomes `try panel = "stn-qvga"`. The options of `regress` itself stay.
std::string in_suite_words(std::string message);

}  // namespace panelscope::regress
