// A panel that runs, for tests. Each test process has one Vulkan device.
#pragma once

#include "engine/emulator/input.hpp"

namespace panelscope::test {

const gpu::Device& device();

/// A built-in panel with settings as `--set` takes them.
Panel panel_with(const std::string& name, const std::vector<std::string>& settings = {});

}  // namespace panelscope::test
