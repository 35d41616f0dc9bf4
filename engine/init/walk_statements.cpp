// The flow of statements and loops.
#include <algorithm>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/walker.hpp"

namespace panelscope::init {
namespace {

/// In steps, each about one operator or one value. A start-up takes a few thousand.
constexpr std::size_t kWorkOfFile = 3'000'000;
constexpr std::size_t kWorkOfFunction = 400'000;
constexpr std::size_t kWorkOfTop = 1'500'000;
/// A loop that sends nothing for so long is a busy wait, or fills a buffer.
constexpr std::size_t kSilentWork = 5000;
constexpr std::size_t kMostEvents = 40'000;
constexpr int kDeepestWalk = 300;

bool can_leave(const Node& node) {
  return node.is(Node::Kind::leave) || std::ranges::any_of(node.parts, can_leave);
}

bool only_raises(const Node& node) {
  return node.is(Node::Kind::block) ? node.parts.size() == 1 && only_raises(node.parts[0])
                                    : node.text == "raise";
}

/// Whether all the known commands are items of the table.
bool sends_only(const Events& events, const Value& table) {
  if (!table.is_list() || table.list->items.empty()) return false;
  const Value& last = table.list->items.back();
  const int end = last.items().empty() ? last.at : std::max(last.at, last.items()[0].at);
  return std::ranges::none_of(events, [&](const Event& event) {
    return event.kind == Event::Kind::command && event.value.is_known() &&
           (event.value.at < table.list->items[0].at || event.value.at > end);
  });
}

void collect_names(const Node& node, std::vector<const Node*>& names) {
  const bool named =
      node.is(Node::Kind::name) || (node.is(Node::Kind::member) && node.parts[0].is(Node::Kind::name));
  if (named && names.size() < 200) names.push_back(&node);
  for (const Node& part : node.parts) collect_names(part, names);
}

}  // namespace

Walker::Walker(const Program& program, const WalkOptions& options, const std::string& file, std::size_t& work)
    : program_(program),
      options_(options),
      file_(file),
      python_(program.language == Language::python),
      work_(work) {
  survey();
}

Events Walker::walk_top() {
  Events events = finish(nullptr);
  journal_.clear();
  std::erase_if(variables_, [](const auto& variable) { return variable.first.starts_with('#'); });
  return events;
}

Events Walker::walk(const Function& function) {
  Events events = finish(&function);
  roll_back({0, 0});
  return events;
}

Events Walker::finish(const Function* function) {
  entered_.clear();
  work_limit_ = work_ + (function != nullptr ? kWorkOfFunction : kWorkOfTop);
  try {
    if (function == nullptr) run(program_.top);
    if (function != nullptr) enter(*function, {}, nullptr);
  } catch (const Exhausted&) {
    add(at_, Event::Kind::refusal,
        fmt::format("this is too long or too deeply nested to follow. A sequence may have {} steps",
                    kMaxInitSteps));
  }
  frame_ = {};
  stack_.clear();
  depth_ = 0;
  return std::exchange(events_, {});
}

void Walker::spend(std::size_t steps) {
  work_ += steps;
  if (work_ > kWorkOfFile)
    throw Error("{}:{}: too much to follow. Put the start-up in a file of its own", file_,
                program_.line_of(at_));
  if (work_ > work_limit_ || depth_ > kDeepestWalk || events_.size() > kMostEvents) throw Exhausted{};
}

Event& Walker::add(int at, Event::Kind kind, std::string text, std::string detail) {
  return events_.emplace_back(Event::at(at, kind, std::move(text), std::move(detail)));
}

Walker::Flow Walker::run_all(std::span<const Node> nodes) {
  Flow flow = Flow::onward;
  while (!nodes.empty() && flow == Flow::onward) {
    const Node& node = nodes.front();
    nodes = nodes.subspan(1);
    ++depth_;
    spend(1);
    flow = node.is(Node::Kind::branch) ? branch(node, nodes) : run(node);
    --depth_;
  }
  return flow;
}

Walker::Flow Walker::run(const Node& node) {
  at_ = node.at;
  switch (node.kind) {
    case Node::Kind::nothing:
    case Node::Kind::label: break;
    case Node::Kind::block: return run_all(node.parts);
    case Node::Kind::branch: return run_all({&node, 1});
    case Node::Kind::select: return select(node);
    case Node::Kind::loop:
    case Node::Kind::each: return repeat(node);
    case Node::Kind::declare: declare(node); break;
    case Node::Kind::scope: {
      const std::string_view outer = std::exchange(frame_.owner, node.text);
      if (frame_.function == nullptr) run_all(node.parts);
      frame_.owner = outer;
      break;
    }
    case Node::Kind::leave:
      if (node.text == "global") {
        for (int at = node.at + 1; at < std::min(node.end, node.at + 100); ++at)
          frame_.globals.insert(program_.tokens[at].text);
        break;
      }
      if (among(node.text, "break continue"))
        return node.text == "break" ? Flow::out_of_loop : Flow::next_round;
      if (node.text == "goto")
        add(node.at, Event::Kind::aside, "a goto is not followed: the function ends here");
      if (const Node& value = node.parts[0]; among(node.text, "raise throw") ||
                                             (value.is(Node::Kind::unary) && value.text == "-") ||
                                             has_word(words_of(value.text), "err error fail"))
        store(frame_.prefix + "#failed", {});
      if (node.text == "return") store(frame_.prefix + "return", value_of(node.parts[0]));
      return frame_.function != nullptr || node.text == "raise" ? Flow::out_of_function : Flow::onward;
    case Node::Kind::name:
      if (!python_) set_dc(node, {});
      break;
    default: value_of(node);
  }
  return stored("#over") != nullptr ? Flow::over : Flow::onward;
}

/// `rest` is what follows in the block. It becomes the `else` of a branch that sends and then returns.
Walker::Flow Walker::branch(const Node& node, std::span<const Node>& rest) {
  std::vector<Arm> arms;
  Value doubt;
  bool closed = false;
  for (std::size_t i = 0; i < node.parts.size() && !closed; i += 2) {
    const Node& condition = node.parts[i];
    Value value = condition.is(Node::Kind::nothing) ? Value::of(1) : value_of(condition);
    // The file is read as a program is run, and whoever calls its function passes the checks of the
    // arguments.
    if (python_ && value.name == "__name__") value = Value::of(1);
    if (stack_.size() == 1 && value.is_known() && only_raises(node.parts[i + 1])) continue;
    if (value.truth() == false) continue;
    closed = value.is_known();
    if (closed && arms.empty()) return run(node.parts[i + 1]);
    if (arms.empty()) doubt = value;
    arms.push_back({{&node.parts[i + 1], 1}, &condition});
  }
  if (arms.empty()) return Flow::onward;
  if (!closed) {
    const Node& body = arms[0].body[0];
    const bool alternative = body.is(Node::Kind::block) && body.parts.size() > 5 &&
                             body.parts.back().text == "return" && !rest.empty();
    arms.push_back({alternative ? rest : std::span<const Node>(), alternative ? rest.data() : nullptr});
    if (alternative) rest = {};
  }
  const Node& head = *arms[0].head;
  return fork(std::move(arms), head, doubt, Fork::branch);
}

Walker::Flow Walker::select(const Node& node) {
  Value subject = value_of(node.parts[0]);
  std::vector<Arm> arms;
  Arm otherwise{{}, nullptr};
  bool closed = false;
  for (std::size_t i = 1; i < node.parts.size() && !closed; ++i) {
    const Node& label = node.parts[i];
    if (!label.is(Node::Kind::label)) continue;
    const Arm arm{std::span(node.parts).subspan(i), &label};
    if (label.text == "default") {
      otherwise = arm;
      continue;
    }
    const Value same = calculate("==", subject, value_of(label.parts[0]), false);
    if (same.truth() != false) arms.push_back(arm);
    if (subject.name.empty()) subject.name = same.name;
    closed = same.truth() == true;
  }
  if (!closed) arms.push_back(otherwise);
  if (arms.size() > 1)
    return fork(std::move(arms), node.parts[0], Value::missing(subject.name), Fork::select);
  const Flow flow = run_all(arms[0].body);
  return flow == Flow::out_of_loop ? Flow::onward : flow;
}

Walker::Flow Walker::repeat(const Node& node) {
  const Node& body = node.parts[1];
  if (node.is(Node::Kind::loop) && !can_leave(body)) {
    const Node& test = node.parts[0];
    if (test.is(Node::Kind::nothing) || among(test.text, "1 true True")) {
      if (frame_.function != nullptr) store("#over", Value::of(1));
      return frame_.function != nullptr ? Flow::over : Flow::onward;
    }
  }
  const Checkpoint start = checkpoint();
  const bool outer_doubt = std::exchange(frame_.loop_in_doubt, false);
  const std::optional<Flow> flow = rounds(node, start);
  frame_.loop_in_doubt = outer_doubt;
  const auto sent = std::span(events_).subspan(start.events);
  const bool sure = flow && std::ranges::none_of(sent, [](const Event& event) {
                      return event.kind == Event::Kind::dropped || event.kind == Event::Kind::doubt ||
                             event.kind == Event::Kind::aside ||
                             (event.kind == Event::Kind::command && !event.value.is_known() &&
                              !is_upper_case(event.value.name));
                    });
  if (sure && (!sent.empty() || frame_.function == nullptr)) return *flow;

  // A loop that cannot be followed may be the one that sends a table, whose layout is then tried.
  const Events followed(sent.begin(), sent.end());
  if (flow && followed.empty()) return *flow;
  roll_back(start);
  std::vector<const Node*> names;
  collect_names(node, names);
  const bool sends = std::ranges::any_of(names, [&](const Node* name) {
    const auto callee = callees_.find(name->text);
    return callee != callees_.end() &&
           (callee->second.reaches_command || callee->second.meaning.role == Role::command ||
            callee->second.meaning.role == Role::bus);
  });
  const bool decoded = sends && std::ranges::any_of(names, [&](const Node* name) {
                         const Value table = look_up(*name);
                         return sends_only(followed, table) && send_table(table);
                       });
  forget_assigned(node);
  if (decoded) return Flow::onward;
  if (flow) {
    events_.insert(events_.end(), followed.begin(), followed.end());
    return *flow;
  }
  const Node* head = &node.parts[node.is(Node::Kind::each) ? 2 : 0];
  fork({{{&body, 1}, head}, {{}, nullptr}}, *head, {}, Fork::loop);
  forget_assigned(node);
  frame_.loop_in_doubt = outer_doubt;
  return Flow::onward;
}

/// Nothing if the number of rounds is not known.
std::optional<Walker::Flow> Walker::rounds(const Node& node, const Checkpoint& start) {
  const bool each = node.is(Node::Kind::each);
  const Value list = each ? value_of(node.parts[2]) : Value{};
  if (each && !list.is_list()) return std::nullopt;
  std::size_t heard = work_;
  std::set<int> earlier_places;
  std::size_t last_command = start.events;
  for (std::size_t round = 0;; ++round) {
    const std::size_t before = events_.size();
    if (each) {
      if (round == list.items().size()) return Flow::onward;
      assign(node.parts[0], list.items()[round]);
    } else if (!node.parts[0].is(Node::Kind::nothing) && (round > 0 || node.text != "do")) {
      const auto holds = value_of(node.parts[0]).truth();
      if (holds != true) return holds ? std::optional(Flow::onward) : std::nullopt;
    }
    const Flow flow = run_all({&node.parts[1], 1});
    if (frame_.loop_in_doubt) return std::nullopt;
    if (flow >= Flow::out_of_loop) return flow == Flow::out_of_loop ? Flow::onward : flow;
    if (!each) run(node.parts[2]);
    std::set<int> places;
    for (std::size_t i = before; i < events_.size(); ++i) {
      if (events_[i].kind == Event::Kind::command && events_[i].value.is_known()) {
        last_command = i;
        places.insert(events_[i].value.at);
      }
      if (events_[i].kind <= Event::Kind::wait) heard = work_;
    }
    // A whole start-up in each round is one that is tried until it works.
    if (places.size() > 4 && places == earlier_places) return Flow::onward;
    earlier_places = std::move(places);
    // No command has so many parameters: these are pixels.
    if (work_ - heard > kSilentWork || events_.size() - last_command > 300) return std::nullopt;
  }
}

/// Names a part that could not be parsed, if it may send something.
void Walker::pass_over(const Node& node) {
  spend(std::max(node.end - node.at, 0));
  Event::Kind kind = Event::Kind::note;
  for (int at = node.at; at < std::min<int>(node.end, static_cast<int>(program_.tokens.size())); ++at) {
    const Token& token = program_.tokens[at];
    if (!token.is_name() || at + 1 >= static_cast<int>(program_.tokens.size())) continue;
    const std::string_view next = program_.tokens[at + 1].text;
    if (next == "=" || next == "[")
      forget_assigned({Node::Kind::postfix, "", at, at, {{Node::Kind::name, token.text, at, at}}});
    if (next != "(") continue;
    const auto callee = callees_.find(token.text);
    const Role role = meaning_of(token.text).role;
    if (role == Role::command || (callee != callees_.end() && callee->second.reaches_command)) {
      add(at, Event::Kind::dropped, "it is not understood");
      kind = Event::Kind::dropped;
    } else if ((role == Role::data || role == Role::wait) && kind != Event::Kind::dropped) {
      if (role == Role::data) events_.push_back({Event::Kind::data, {.at = at}});
      add(at, Event::Kind::aside, "it is not understood");
    }
  }
}

}  // namespace panelscope::init
