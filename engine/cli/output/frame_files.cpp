#include "engine/cli/output/frame_files.hpp"

#include <fmt/core.h>

namespace panelscope::cli {

FrameFiles::FrameFiles(std::string name, std::int64_t frames, FileGuard guard)
    : name_(std::move(name)),
      numbered_(frames > 0 ? NumberedName::parse_output(name_, frames) : std::nullopt) {
  guard.will_write(at(0));
  if (!numbered_) {
    if (frames > 0 && NumberedName::parse(name_))
      notes_.push_back(
          fmt::format("{}: its %d starts a word, so it is text; %01d is always the number", name_));
    return;
  }
  for (const std::int64_t number : numbered_->numbers()) {
    if (number >= frames) {
      notes_.push_back(fmt::format("{} is an older file, and was left as it is", at(number)));
      break;
    }
    guard.refuse_input(at(number));
  }
}

}  // namespace panelscope::cli
