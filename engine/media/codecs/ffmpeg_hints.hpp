// What ffmpeg would get wrong in a file unless it is told, as found in the file's header.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace panelscope {

struct FfmpegHints {
  /// Empty leaves the choice to ffmpeg.
  std::string decoder = {};
  /// As orientation.hpp numbers it. Nothing leaves the turning to ffmpeg.
  std::optional<int> orientation = std::nullopt;
  /// The colours have been multiplied by alpha already.
  bool premultiplied = false;
  /// For an AVIF, whose alpha is a picture of its own: the bytes that make that one the file's main picture.
  struct Edit {
    std::size_t offset;
    std::string bytes;
  };
  std::optional<Edit> alpha_edit = std::nullopt;
};

/// `start` is the first few KiB of a file. Throws for one that ffmpeg cannot be made to read correctly.
FfmpegHints ffmpeg_hints(std::string_view start);

}  // namespace panelscope
