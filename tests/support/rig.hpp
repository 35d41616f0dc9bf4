// A panel that runs, for tests. Each test process has one back end.
#pragma once

#include "engine/emulator/input.hpp"

namespace panelscope::test {

const Backend& backend();

/// A built-in panel with settings as `--set` takes them.
Panel panel_with(const std::string& name, const std::vector<std::string>& settings = {});

/// The pixels of an image that was drawn for this request.
Picture picture_from(std::span<const std::byte> pixels, const ScreenRequest& request);

}  // namespace panelscope::test
