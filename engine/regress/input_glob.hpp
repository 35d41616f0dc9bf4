// A suite's paths: where they lead, and the files that a glob stands for.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace panelscope::regress {

/// A path as a suite in `folder` gives it, also with the backslashes of Windows.
std::string beside_suite(const std::filesystem::path& folder, std::string name);

/// Whether `name` holds `*`, `?` or `[`, and is not the very name of a file or sequence.
bool is_glob(const std::filesystem::path& folder, const std::string& name);

/// The files, sequences and folders of traces that match, named as the suite would name them, in natural
/// order. `**` stands for any number of folders. As in a shell, a wildcard does not match a leading dot.
/// Folders of baselines are passed over. Throws Error if a folder cannot be read.
std::vector<std::string> glob_matches(const std::filesystem::path& folder, std::string glob);

/// The length of the leading folders that have no wildcard: 4 for `sim/*.vcd`.
std::size_t fixed_folders_length(const std::string& glob);

}  // namespace panelscope::regress
