// The table of formats that are told by their first bytes or their name, and which of them are read.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "engine/trace/reader.hpp"
#include "engine/trace/text_stream.hpp"

namespace panelscope::trace {

/// Whether a file that starts so is a trace, or near enough that its user should be told how to convert it.
bool starts_like_trace(std::string_view start);
/// The same by its name.
bool has_trace_name(const std::string& path);

/// Opens `text`, which is the file or pipe at `path`, by the first format that it belongs to. Throws an Error
/// that says what to do with one that is not read.
std::unique_ptr<Reader> open_by_format(TextStream text, const std::string& path);

}  // namespace panelscope::trace
