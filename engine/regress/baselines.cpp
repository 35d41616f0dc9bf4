#include "engine/regress/baselines.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "engine/base/error.hpp"

namespace panelscope::regress {
namespace {

constexpr std::size_t kLongestStem = 64;
/// No stem holds it.
constexpr std::string_view kGlobJoint = "++";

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

std::string stem_of(const Case& owner) {
  if (owner.member.empty()) return file_stem(owner.name);
  // A lost case knows its file only by the stem.
  return fmt::format("{}{}{}", file_stem(owner.group), kGlobJoint,
                     owner.lost() ? owner.member : file_stem(owner.member));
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
  return folder_ / fmt::format("{}.{}.png", stem_of(owner), frame);
}

std::vector<std::filesystem::path> Baselines::files_from(const Case& owner, int first) const {
  const std::string head = stem_of(owner) + '.';
  std::vector<std::filesystem::path> found;
  for (auto name = std::ranges::lower_bound(names_, head); name != names_.end() && name->starts_with(head);
       ++name) {
    if (name->ends_with(".png") &&
        parse_integer(name->substr(head.size(), name->size() - head.size() - 4)) >= first)
      found.push_back(folder_ / *name);
  }
  return found;
}

std::vector<std::filesystem::path> Baselines::all_files() const {
  std::vector<std::filesystem::path> found;
  found.reserve(names_.size());
  for (const std::string& name : names_) found.push_back(folder_ / name);
  return found;
}

void Baselines::remove_leftovers(const Case& owner, int frames) const {
  std::error_code ignored;
  for (const std::filesystem::path& extra : files_from(owner, frames)) {
    std::error_code failure;
    std::filesystem::remove(extra, failure);
    if (failure) throw Error("{}: cannot remove: {}", extra.string(), failure.message());
  }
  const std::string hidden = fmt::format(".{}.", stem_of(owner));
  for (const std::string& name : names_) {
    if (name.starts_with(hidden) && name.ends_with(".tmp")) std::filesystem::remove(folder_ / name, ignored);
  }
}

std::vector<Case> Baselines::lost_cases(const Suite& suite) const {
  std::set<std::string> stems;
  std::map<std::string, const Case*> groups;
  for (const Case& owner : suite.cases) {
    stems.insert(stem_of(owner));
    // A glob that matches nothing is broken, which says enough.
    if (!owner.member.empty()) groups.emplace(file_stem(owner.group), &owner);
  }
  std::vector<Case> lost;
  for (const std::string& name : names_) {
    const std::string stem = name.substr(0, name.find('.'));
    const std::size_t joint = stem.find(kGlobJoint);
    if (joint == std::string::npos || !name.ends_with(".png")) continue;
    const auto group = groups.find(stem.substr(0, joint));
    if (group == groups.end() || !stems.insert(stem).second) continue;
    Case& one = lost.emplace_back();
    one.place = group->second->place;
    one.group = group->second->group;
    one.member = stem.substr(joint + kGlobJoint.size());
    one.name = one.group + '/' + one.member;
  }
  return lost;
}

std::vector<std::filesystem::path> Baselines::orphans(const Suite& suite) const {
  std::set<std::string> stems;
  for (const Case& owner : suite.cases) {
    if (!owner.input.empty() || owner.lost() || !owner.mistake.empty()) stems.insert(stem_of(owner));
  }
  std::vector<std::filesystem::path> found;
  for (const std::string& name : names_) {
    if (name.ends_with(".png") && !stems.contains(name.substr(0, name.find('.'))))
      found.push_back(folder_ / name);
  }
  return found;
}

}  // namespace panelscope::regress
