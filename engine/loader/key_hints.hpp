// The setting that a user most likely meant by a key that does not exist.
#pragma once

#include <span>
#include <string>

#include "engine/panel/setting.hpp"

namespace panelscope {

/// "did you mean KEY?", or else the keys of its table, or else the tables.
std::string hint_for_key(const std::string& key, std::span<const Setting> settings);

}  // namespace panelscope
