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

/// Each side is a file, a numbered sequence or a folder. Two folders pair by name, all else in order.
std::vector<FilePair> pair_files(const std::string& a, const std::string& b);

}  // namespace panelscope
