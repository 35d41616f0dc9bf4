#include "engine/regress/result.hpp"

#include <fmt/format.h>

#include <set>

namespace panelscope::regress {

bool Reading::holds() const {
  return value && (!bound.min || *value >= *bound.min) && (!bound.max || *value <= *bound.max);
}

std::string Reading::text() const {
  const std::string limits = !bound.min   ? fmt::format("at most {}", *bound.max)
                             : !bound.max ? fmt::format("at least {}", *bound.min)
                                          : fmt::format("{} to {}", *bound.min, *bound.max);
  if (!value)
    return fmt::format("{}.{} ({}) was not measured: {}", kMeterNames[bound.meter], bound.figure, limits,
                       why_not);
  return fmt::format("{}.{} = {:.5g}{}{} ({})", kMeterNames[bound.meter], bound.figure, *value,
                     unit.empty() ? "" : " ", unit, limits);
}

std::vector<Fact> CaseResult::facts() const {
  std::vector<Fact> all = comparison ? comparison->facts() : std::vector<Fact>{};
  for (const Reading& reading : readings) {
    if (reading.holds()) all.push_back({"within bounds", reading.text()});
  }
  if (rules && !rules->not_judged.empty()) {
    std::vector<std::string> names;
    for (const check::Unjudged& open : rules->not_judged) {
      if (std::ranges::count(names, open.rule) == 0) names.push_back(open.rule);
    }
    all.push_back({"not judged", fmt::format("{}; `check` gives the reasons", fmt::join(names, ", "))});
  }
  for (const std::string& note : notes) all.push_back({"note", note});
  return all;
}

std::vector<Fact> CaseResult::caveats() const {
  std::vector<Fact> all = facts();
  std::erase_if(all, [](const Fact& fact) {
    return fact.label != "changed" && fact.label != "not judged" && fact.label != "note";
  });
  return all;
}

std::string CaseResult::details() const {
  std::string text;
  for (const std::string& finding : findings) text += fmt::format("  {}\n", finding);
  return text + facts_text(facts());
}

std::string Run::devices() const {
  std::set<std::string> names;
  for (const CaseResult& result : cases) names.insert(result.device);
  return fmt::format("{}", fmt::join(names, "; "));
}

std::ptrdiff_t Run::count(Verdict verdict) const {
  return std::ranges::count(cases, verdict, &CaseResult::verdict);
}

std::string Run::summary() const {
  std::vector<std::string> parts;
  for (const Verdict verdict : {Verdict::failed, Verdict::broken, Verdict::updated, Verdict::passed}) {
    if (count(verdict) > 0) parts.push_back(fmt::format("{} {}", count(verdict), kVerdictNames[verdict]));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace panelscope::regress
