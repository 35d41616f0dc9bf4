// The reader of each format, behind `open_trace`.
#pragma once

#include <filesystem>

#include "engine/trace/reader.hpp"
#include "engine/trace/text_stream.hpp"

namespace panelscope::trace {

std::unique_ptr<Reader> open_vcd(TextStream text);
std::unique_ptr<Reader> open_csv(TextStream text);
std::unique_ptr<Reader> open_sigrok(const std::string& path);
std::unique_ptr<Reader> open_saleae_folder(const std::filesystem::path& folder);

/// The N of "digital_N.bin".
std::optional<int> saleae_channel(std::string_view file_name);

}  // namespace panelscope::trace
