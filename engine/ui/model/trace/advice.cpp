#include "engine/ui/model/trace/advice.hpp"

#include <algorithm>

#include "engine/base/text.hpp"

namespace panelscope::ui {
namespace {

bool can_be_taken(const NamedOption& option) {
  const std::string_view given = std::string_view(option.value).substr(option.value.find('=') + 1);
  return among(option.name,
               "-p --set --map --min-pulse --back-porch --tick --pixel-clock --init-name --define") &&
         !given.empty() && !among(given, "SIGNAL NAME VALUE");
}

/// Whether the words before an option tell what was done, or what would go wrong.
bool only_tells(std::string_view before) {
  return std::ranges::any_of(std::array{"as with ", "glass, with ", " has ", " for ", "picture to "},
                             [&](std::string_view words) { return before.ends_with(words); });
}

}  // namespace

std::string Advice::label() const {
  std::string text;
  for (const NamedOption& option : options)
    text += (text.empty() ? "" : " ") + option.name + ' ' + option.value;
  return text;
}

std::vector<Advice> advice_in(std::span<const std::string> messages) {
  std::vector<Advice> all;
  for (const std::string& message : messages) {
    const std::vector<NamedOption> options = options_named_in(message);
    for (std::size_t next = 0; next < options.size();) {
      Advice advice{{options[next++]}};
      while (next < options.size() && options[next].begin == options[next - 1].end + 1)
        advice.options.push_back(options[next++]);
      if (std::ranges::all_of(advice.options, can_be_taken) &&
          !only_tells(std::string_view(message).substr(0, advice.options.front().begin)) &&
          std::ranges::count(all, advice.label(), &Advice::label) == 0)
        all.push_back(std::move(advice));
    }
  }
  return all;
}

}  // namespace panelscope::ui
