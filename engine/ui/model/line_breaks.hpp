// Where the window's text breaks into lines.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace panelscope::ui {

/// `words` with a line end in place of each blank after which the line would no longer fit. Dear ImGui would
/// also break after a full stop, which cuts "50.04 ms" and "vcom.offset_mv" in two. A word that does not fit
/// gets a line of its own.
std::string broken_at_blanks(std::string_view words, const std::function<bool(std::string_view)>& fits);

}  // namespace panelscope::ui
