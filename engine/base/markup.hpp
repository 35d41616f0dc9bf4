// Text for XML, SVG and HTML.
#pragma once

#include <string>
#include <string_view>

namespace panelscope {

/// Safe between tags and inside quotes. Control characters and bytes that are not UTF-8, which XML
/// cannot hold, become U+FFFD.
std::string markup_text(std::string_view text);

}  // namespace panelscope
