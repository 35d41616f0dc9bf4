// The comparison of two sides of files, frame by frame: pictures, animations and video.
#pragma once

#include <functional>

#include "engine/analysis/diff/comparison.hpp"
#include "engine/analysis/diff/file_pairs.hpp"

namespace panelscope {

struct DiffSettings {
  double tolerance = 0;
  std::int64_t max_pixels = 0;
  /// By default the one that the frames record.
  const Panel* panel = nullptr;
  /// Whether the files were found in folders. One that cannot be decoded is then compared by its bytes.
  bool from_folders = false;
  /// Is shown each pair of frames of one size, with its number and whether it is the worst so far.
  std::function<void(std::int64_t, const FramePair&, bool)> watch = {};
};

struct FileDiff {
  struct Finding {
    std::string text;
    Comparison comparison = {};
  };

  /// The figures cover all frames, and the rest is of the pair with the most differing pixels.
  Comparison summary;
  /// Pairs of frames, and files that have no counterpart.
  std::int64_t frames = 0;
  std::vector<Finding> findings;
  std::vector<std::string> notes;
};

/// A video on one side may stand against several pictures on the other. Throws Error if a file cannot be
/// read.
FileDiff diff_files(const Pairing& pairing, const DiffSettings& settings);

}  // namespace panelscope
