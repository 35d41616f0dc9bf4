// The files that a command writes its frames to: one name, or a numbered one.
#pragma once

#include <string>
#include <vector>

#include "engine/base/file_guard.hpp"
#include "engine/media/sequence.hpp"

namespace panelscope::cli {

class FrameFiles {
 public:
  /// Throws Error if one of the files is an input, or if the first cannot be written. With no `frames` the
  /// name is that of a video, and holds no number.
  FrameFiles(std::string name, std::int64_t frames, FileGuard guard);

  [[nodiscard]] bool numbered() const { return numbered_.has_value(); }
  [[nodiscard]] std::string at(std::int64_t frame) const { return numbered_ ? numbered_->at(frame) : name_; }
  /// What a user should know, such as that older files continue the sequence.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  std::string name_;
  std::optional<NumberedName> numbered_;
  std::vector<std::string> notes_;
};

}  // namespace panelscope::cli
