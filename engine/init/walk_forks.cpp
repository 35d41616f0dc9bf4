// Conditions whose value is not known. Each way is tried. Then one is taken, or all are left out and named,
// or the user is asked.
#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/init/tables.hpp"
#include "engine/init/walker.hpp"

namespace panelscope::init {
namespace {

/// So many commands are a start-up, or a good part of one.
constexpr int kBulk = 5;

bool opens_command(const Event& event) {
  return event.kind == Event::Kind::command || event.kind == Event::Kind::dropped;
}

bool same_events(const Events& a, const Events& b) {
  return std::ranges::equal(a, b, [](const Event& x, const Event& y) {
    return x.kind == y.kind &&
           (x.kind > Event::Kind::wait ? x.text == y.text : equal(x.value, y.value) == true);
  });
}

/// Of buffers of one size, the items that agree stay known.
Value common_part(const std::vector<Value>& values, const Value& unknown) {
  const Value& first = values[0];
  const auto all = [&](const auto& holds) { return std::ranges::all_of(values, holds); };
  if (all([&](const Value& value) { return equal(value, first) == true; })) return first;
  if (!all([&](const Value& value) {
        return value.is_list() && value.number == 0 && value.items().size() == first.items().size() &&
               value.list->weight <= 64;
      }))
    return unknown;
  List list = *first.list;
  for (std::size_t i = 0; i < list.items.size(); ++i) {
    if (all([&](const Value& value) { return equal(value.items()[i], list.items[i]) == true; })) continue;
    list.items[i] = {.at = list.items[i].at, .name = unknown.name, .field = list.items[i].field};
  }
  return Value::of(std::move(list));
}

}  // namespace

void Walker::try_arm(Arm& arm, Fork kind) {
  const Checkpoint start = checkpoint();
  const int chosen_before = branches_chosen_;
  if (arm.head != nullptr && options_.branches.contains(program_.line_of(arm.head->at))) {
    ++branches_chosen_;
    branches_met_.insert(program_.line_of(arm.head->at));
  }
  if (kind == Fork::value) store("#value", value_of(arm.body[0]));
  if (kind != Fork::value) arm.flow = run_all(arm.body);
  if ((kind == Fork::select && arm.flow == Flow::out_of_loop) ||
      (kind == Fork::loop && arm.flow <= Flow::out_of_loop))
    arm.flow = Flow::onward;
  arm.chosen = branches_chosen_ > chosen_before;
  arm.events.assign(events_.begin() + static_cast<std::ptrdiff_t>(start.events), events_.end());
  spend(3 * arm.events.size() + journal_.size() - start.journal);
  for (const auto& [key, before] : std::span(journal_).subspan(start.journal)) {
    const bool gone = std::isdigit(static_cast<unsigned char>(key[0])) != 0 &&
                      (frame_.prefix.empty() || !key.starts_with(frame_.prefix));
    if (!gone) arm.changes[key] = *stored(key);
  }
  roll_back(start);

  Events all = arm.events;
  for (const auto& [key, value] : arm.changes) {
    if (!value.is_list() || value.list->weight < 8 || std::ranges::any_of(all, opens_command)) continue;
    if (const Value* old = stored(key); old != nullptr && old->list == value.list) continue;
    spend(4 * value.list->weight);
    const Events table = decode_table(value, program_).events;
    arm.selects_table = !table.empty();
    all.insert(all.end(), table.begin(), table.end());
  }
  if (std::ranges::none_of(all, opens_command)) return;
  Reading reading = assemble(all, program_);
  arm.commands = static_cast<int>(reading.places.size());
  arm.sequence = std::move(reading.init.sequence);
}

/// Whether it tests what a call returned, as in `if (ret < 0)`.
bool Walker::checks_success(const Node& condition) const {
  for (int at = condition.at; at < std::min(condition.end, condition.at + 12); ++at) {
    const std::string_view word = program_.tokens[at].text;
    const auto callee = callees_.find(word);
    if (has_word(words_of(word), "ret err rc res result retval error errno ok success") || word == "r" ||
        (word == "status" && condition.text != "&") ||
        (callee != callees_.end() && (callee->second.meaning.sends() || callee->second.reaches_command ||
                                      callee->second.meaning.starts_up)))
      return true;
  }
  return false;
}

Walker::Flow Walker::fork(std::vector<Arm> arms, const Node& head, const Value& condition, Fork kind) {
  for (Arm& arm : arms) try_arm(arm, kind);
  const bool success = checks_success(head);
  const auto goes_on = [](const Arm& arm) { return arm.flow == Flow::onward; };
  const auto gives_up = [&](const Arm& arm) {
    return arm.flow >= Flow::out_of_function && !arm.chosen && arm.commands < (success ? kBulk : 1) &&
           !arm.selects_table;
  };
  const bool some_stay = !std::ranges::all_of(arms, gives_up);
  const bool some_left = some_stay && std::ranges::any_of(arms, [&](const Arm& arm) {
                           return gives_up(arm) && !arm.changes.contains(frame_.prefix + "#failed");
                         });
  if (some_stay) std::erase_if(arms, gives_up);
  const bool mixed = std::ranges::any_of(arms, [&](const Arm& arm) { return arm.flow != arms[0].flow; });

  Arm* taken = settle(arms, head);
  if (taken == nullptr && success && arms.size() == 2 && (arms[0].commands == 0) != (arms[1].commands == 0)) {
    taken = &arms[arms[0].commands == 0 ? 1 : 0];
    add(head.at, Event::Kind::note,
        "commands that depend on the result of an earlier call are taken as sent");
  }
  Flow flow = mixed ? Flow::onward : arms[0].flow;
  if (taken != nullptr) {
    events_.insert(events_.end(), taken->events.begin(), taken->events.end());
    for (const auto& [key, value] : taken->changes) store(key, value);
    flow = taken->flow;
  } else {
    leave_out(arms, condition, head);
    merge(arms, condition);
    if (mixed && std::ranges::any_of(
                     arms, [&](const Arm& arm) { return !goes_on(arm) && arm.flow < Flow::out_of_function; }))
      frame_.loop_in_doubt = true;
  }
  if ((some_left && !success) || (mixed && taken == nullptr)) {
    if (frame_.exit == nullptr)
      std::tie(frame_.exit, frame_.events_at_exit, frame_.journal_at_exit) =
          std::tuple(&head, events_.size(), journal_.size());
  }
  return flow;
}

/// A variable keeps what all arms agree on.
void Walker::merge(const std::vector<Arm>& arms, const Value& condition) {
  std::set<std::string> keys;
  for (const Arm& arm : arms) {
    for (const auto& change : arm.changes) keys.insert(change.first);
  }
  // Variables that shared a list go on sharing it.
  std::map<std::vector<const List*>, Value> merged;
  std::vector<std::pair<std::string, Value>> results;
  for (const std::string& key : keys) {
    std::vector<Value> values;
    std::vector<const List*> lists;
    for (const Arm& arm : arms) {
      const auto change = arm.changes.find(key);
      values.push_back(change != arm.changes.end() ? change->second
                                                   : (stored(key) != nullptr ? *stored(key) : Value{}));
      lists.push_back(values.back().list.get());
      spend(1 + (values.back().is_list() ? values.back().list->weight / 4 : 0));
    }
    Value result = common_part(values, Value::missing(condition.name));
    if (result.is_list() && result.number == 0) result = merged.emplace(lists, result).first->second;
    if (result.is_known() || key != "#over") results.emplace_back(key, result);
  }
  for (const auto& [key, value] : results) store(key, value);
}

/// The arm to take, if one stands out.
Walker::Arm* Walker::settle(std::vector<Arm>& arms, const Node& head) {
  if (arms.size() == 1) return arms.data();
  if (const auto chosen = std::ranges::find_if(arms, &Arm::chosen); chosen != arms.end()) return &*chosen;
  std::vector<Arm*> heavy;
  std::vector<chips::Sequence> sequences;
  for (Arm& arm : arms) {
    if ((arm.commands < kBulk && !sets_voltages(arm.sequence)) || heavy.size() == 64) continue;
    heavy.push_back(&arm);
    sequences.push_back(arm.sequence);
  }
  if (heavy.empty()) return nullptr;
  const auto line_of = [&](const Arm* arm) {
    return program_.line_of(arm->head != nullptr ? arm->head->at : head.at);
  };
  // A condition such as `id == 0x9341` says which chip it is for.
  const auto names_chip = [&](const Arm* arm) {
    return options_.model && arm->head != nullptr &&
           mentions(program_.text_of(*arm->head), *options_.model) &&
           program_.text_of(*arm->head).find('!') == std::string::npos;
  };
  if (std::ranges::count_if(heavy, names_chip) == 1) {
    Arm* named = *std::ranges::find_if(heavy, names_chip);
    add(head.at, Event::Kind::note,
        fmt::format("took the branch at line {}, which names the {}", line_of(named),
                    chips::model_name(*options_.model)));
    store("#named", Value::of(1));
    return named;
  }
  const auto ask = [&](const std::vector<std::string>& lines, int example) {
    add(head.at, Event::Kind::refusal,
        fmt::format("the start-up depends on `{}`, which the file does not settle. Its branches start at {}",
                    program_.text_of(head), spoken_list(lines, "and")),
        fmt::format("--init-name line:{}", example));
  };
  const std::vector<std::size_t> left = fitting(sequences, options_.model);
  Arm* first = heavy[left[0]];
  if (heavy.size() == 1) {
    // One branch with commands is taken only where it is the start-up itself, not a change to it.
    const auto chip = model_of(first->sequence);
    const auto meant = model_named_in(program_.text_of(head));
    const bool for_other = options_.model && (chip.value_or(*options_.model) != options_.model ||
                                              meant.value_or(*options_.model) != options_.model);
    if (for_other || is_for_another_chip(first->sequence) || branches_chosen_ > 0 ||
        stored("#named") != nullptr)
      return nullptr;
    // Two such branches that each set gamma or wake the chip are a choice, though no `else` joins them.
    const bool rival =
        (sends(first->sequence, chips::dcs::PGAMMA) || sends(first->sequence, chips::dcs::SLPOUT)) &&
        !first->selects_table;
    if (const Value* earlier = stored("#rival");
        earlier != nullptr && earlier->is_number() && rival && !earlier->is(line_of(first))) {
      ask({fmt::format("line {}", earlier->number), fmt::format("line {}", line_of(first))}, line_of(first));
      return first;
    }
    if (rival) store("#rival", Value::of(line_of(first)));
    if (first->commands < kBulk) return nullptr;
    spend(events_.size());
    if (!first->selects_table && std::ranges::any_of(events_, [](const Event& event) {
          return event.kind == Event::Kind::command && event.value.within(255) &&
                 sets_voltages(static_cast<int>(event.value.whole()));
        }))
      return nullptr;

    add(head.at, Event::Kind::note,
        fmt::format("`{}` is not known; took the branch at line {}, which alone has a start-up",
                    program_.text_of(head), line_of(first)));
  } else if (left.size() > 1) {
    std::vector<std::string> lines;
    for (const std::size_t i : left) {
      const auto chip = model_of(sequences[i]);
      lines.push_back(fmt::format("line {}{}", line_of(heavy[i]),
                                  chip ? fmt::format(" ({})", chips::model_name(*chip)) : ""));
    }
    ask(lines, line_of(first));
  } else if (std::ranges::count(sequences, sequences[0]) < std::ssize(arms)) {
    const auto chip = options_.model ? options_.model : model_of(first->sequence);
    add(head.at, Event::Kind::note,
        fmt::format("`{}` is not known; took the branch at line {}, which fits the {} best",
                    program_.text_of(head), line_of(first), chip ? chips::model_name(*chip) : "chips"));
  }
  return first;
}

void Walker::leave_out(const std::vector<Arm>& arms, const Value& condition, const Node& head) {
  if (std::ranges::all_of(arms, [&](const Arm& arm) { return same_events(arm.events, arms[0].events); })) {
    events_.insert(events_.end(), arms[0].events.begin(), arms[0].events.end());
    return;
  }
  const std::string why = fmt::format("it depends on `{}` at line {}, which is not known",
                                      program_.text_of(head), program_.line_of(head.at));
  // Data before an arm's first command belongs to the command before the condition.
  for (const Arm& arm : arms) {
    const auto first = std::ranges::find_if(arm.events, [](const Event& event) {
      return event.is_data() || opens_command(event) || event.kind == Event::Kind::doubt;
    });
    if (first == arm.events.end() || opens_command(*first)) continue;
    const bool sure = first->is_data() && first->kind != Event::Kind::likely_data;
    if (sure) events_.push_back({Event::Kind::data, {.at = first->value.at, .name = condition.name}});
    add(first->value.at, sure ? Event::Kind::aside : Event::Kind::doubt, why).minor = first->minor;
  }
  for (const Arm& arm : arms) {
    bool commands = false;
    for (const Event& event : arm.events) {
      commands = commands || opens_command(event);
      if (opens_command(event)) add(event.value.at, Event::Kind::dropped, why);
      if (event.kind == Event::Kind::aside || (event.kind == Event::Kind::wait && !commands))
        add(event.value.at, Event::Kind::aside, why).minor = event.minor;
    }
  }
}

}  // namespace panelscope::init
