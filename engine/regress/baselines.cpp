#include "engine/regress/baselines.hpp"

#include <fmt/core.h>

#include <set>

namespace panelscope::regress {
namespace {

constexpr std::size_t kLongestStem = 64;

/// FNV-1a. File names depend on it, so it must never change.
std::uint64_t name_hash(std::string_view name) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const unsigned char byte : name) hash = (hash ^ byte) * 0x100000001B3;
  return hash;
}

/// A repository with such a file cannot be checked out on Windows.
bool is_dos_device(std::string_view stem) {
  if (stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")))
    return stem[3] >= '0' && stem[3] <= '9';
  return stem == "con" || stem == "prn" || stem == "aux" || stem == "nul";
}

}  // namespace

std::string file_stem(std::string_view case_name) {
  std::string stem;
  for (const char letter : lower_case(case_name.substr(0, kLongestStem))) {
    if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') || letter == '_') {
      stem += letter;
    } else if (!stem.empty() && stem.back() != '-') {
      stem += '-';
    }
  }
  if (stem.ends_with('-')) stem.pop_back();
  if (stem == case_name && !is_dos_device(stem)) return stem;
  return fmt::format("{}+{:016x}", stem.empty() ? "case" : stem, name_hash(case_name));
}

Baselines::Baselines(const std::filesystem::path& suite_file)
    : folder_(std::filesystem::path(suite_file).replace_extension(".baselines")) {
  std::error_code no_folder_yet;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, no_folder_yet))
    names_.push_back(entry.path().filename().string());
  std::ranges::sort(names_);
}

std::filesystem::path Baselines::file(const Case& owner, int frame) const {
  return folder_ / fmt::format("{}.{}.png", file_stem(owner.name), frame);
}

void Baselines::remove_leftovers(const Case& owner) const {
  std::error_code ignored;
  int frame = owner.frames;
  while (std::filesystem::remove(file(owner, frame), ignored)) ++frame;
  const std::string hidden = fmt::format(".{}.", file_stem(owner.name));
  for (const std::string& name : names_) {
    if (name.starts_with(hidden) && name.ends_with(".tmp")) std::filesystem::remove(folder_ / name, ignored);
  }
}

std::vector<std::filesystem::path> Baselines::orphans(const Suite& suite) const {
  std::set<std::string> stems;
  for (const Case& owner : suite.cases) stems.insert(file_stem(owner.name));
  std::vector<std::filesystem::path> found;
  for (const std::string& name : names_) {
    if (name.ends_with(".png") && !stems.contains(name.substr(0, name.find('.'))))
      found.push_back(folder_ / name);
  }
  return found;
}

}  // namespace panelscope::regress
