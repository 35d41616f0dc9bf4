// Which files `diff` compares with which.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace panelscope {

/// Two files to compare. One is empty if the other has no counterpart.
struct FilePair {
  std::filesystem::path a;
  std::filesystem::path b;
};

struct Pairing {
  std::vector<FilePair> pairs;
  /// On what is in neither pair: a gap in both sequences, and files that are no pictures.
  std::vector<std::string> notes;
};

/// Each side is a file, a numbered sequence or a folder. Two folders pair by name, two sequences by number,
/// and all else in order. A sequence from 0 pairs with one from 1.
Pairing pair_files(const std::string& a, const std::string& b);

/// Whether the name is that of a format that panelscope reads by itself as one picture.
bool has_picture_name(const std::filesystem::path& file);

}  // namespace panelscope
