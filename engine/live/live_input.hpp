// A running program as the panel's input. The panel scans by its own clock, and each frame takes the newest
// picture. No two runs are alike, so only the window offers it.
#pragma once

#include "engine/emulator/input.hpp"
#include "engine/live/feed.hpp"

namespace panelscope::live {

/// Null for an input that is neither a pipe, a window nor the screen. It does not wait.
std::shared_ptr<Feed> open_feed(const std::string& input, const Panel& panel);

/// The feed goes on without it, for as long as anyone keeps that.
std::unique_ptr<Input> input_of(std::shared_ptr<Feed> feed);

}  // namespace panelscope::live
