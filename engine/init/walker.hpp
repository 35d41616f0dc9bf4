// Follows a function through its helpers and loops, and lists what it sends. Nothing is run: a call that the
// file does not define has no effect, and its result is unknown.
#pragma once

#include "engine/init/events.hpp"
#include "engine/init/preprocessor.hpp"
#include "engine/init/vocabulary.hpp"

namespace panelscope::init {

struct WalkOptions {
  /// The chip that the user chose.
  std::optional<chips::ControllerModel> model;
  /// The chip that gives names their codes.
  std::optional<chips::ControllerModel> naming;
  const Defines& defines;
  /// The lines of the branches that the user chose.
  std::set<int> branches = {};
};

/// A list that the file gives a name.
struct NamedList {
  std::string_view name;
  /// The class that it is in.
  std::string_view owner;
  int at;
  Value value;
};

class Walker {
 public:
  /// `work` counts the steps of all walks of a file. Beyond its limit, a walk throws an Error.
  Walker(const Program& program, const WalkOptions& options, const std::string& file, std::size_t& work);

  /// The statements outside all functions. It comes first, since it sets the constants.
  Events walk_top();
  Events walk(const Function& function);
  /// Those that the walks have met.
  [[nodiscard]] const std::map<int, NamedList>& lists() const { return lists_; }
  /// The lines of `WalkOptions::branches` that the walks have met.
  [[nodiscard]] const std::set<int>& branches_met() const { return branches_met_; }
  /// The functions that the last walk went through, by their tokens.
  [[nodiscard]] const std::set<int>& entered() const { return entered_; }

 private:
  enum class Flow : std::uint8_t {
    onward,
    next_round,
    out_of_loop,
    out_of_function,
    /// An endless loop: the start-up is over.
    over,
  };

  struct Frame {
    /// It starts the keys of the local variables. Empty outside functions.
    std::string prefix = {};
    std::string_view owner = {};
    const Function* function = nullptr;
    std::set<std::string_view> globals = {};
    /// A condition that is not known may have left the loop that is open.
    bool loop_in_doubt = false;
    /// The first such condition that may have left the function, and how far the walk had come.
    const Node* exit = nullptr;
    std::size_t events_at_exit = 0;
    std::size_t journal_at_exit = 0;
  };

  /// One way through a condition that is not known, and what it does.
  struct Arm {
    std::span<const Node> body;
    /// Its condition, or where it starts.
    const Node* head;
    Events events = {};
    std::map<std::string, Value> changes = {};
    Flow flow = Flow::onward;
    /// What it sends, with the tables that it selects.
    chips::Sequence sequence = {};
    int commands = 0;
    bool selects_table = false;
    bool chosen = false;
  };
  enum class Fork : std::uint8_t { branch, select, loop, value };

  /// What the file's calls of one name show.
  struct Callee {
    Meaning meaning;
    std::vector<const Node*> calls = {};
    std::vector<const Function*> functions = {};
    /// Its definition calls something that sends a command.
    bool reaches_command = false;
    /// The leading arguments that are the same in all calls, such as a device.
    std::size_t handles = 0;
    /// Bit n is set if argument n always counts those after it.
    unsigned counts = 0;
    std::optional<bool> takes_commands = {};
  };

  struct Call {
    const Node& node;
    Callee& callee;
    const Function* function;
    std::vector<Value> arguments = {};
  };

  struct Checkpoint {
    std::size_t events;
    std::size_t journal;
  };
  struct Exhausted {};

  // walk_statements.cpp
  Events finish(const Function* function);
  void spend(std::size_t steps);
  Flow run(const Node& node);
  Flow run_all(std::span<const Node> nodes);
  Flow branch(const Node& node, std::span<const Node>& rest);
  Flow select(const Node& node);
  Flow repeat(const Node& node);
  std::optional<Flow> rounds(const Node& node, const Checkpoint& start);
  Event& add(int at, Event::Kind kind, std::string text, std::string detail = {});
  void pass_over(const Node& node);

  // walk_forks.cpp
  Flow fork(std::vector<Arm> arms, const Node& head, const Value& condition, Fork kind);
  void try_arm(Arm& arm, Fork kind);
  void merge(const std::vector<Arm>& arms, const Value& condition);
  Arm* settle(std::vector<Arm>& arms, const Node& head);
  void leave_out(const std::vector<Arm>& arms, const Value& condition, const Node& head);
  [[nodiscard]] bool checks_success(const Node& condition) const;

  // walk_values.cpp
  Value value_of(const Node& node);
  Value compute(const Node& node);
  Value list_of(const Node& node);
  Value operate(const Node& node);
  Value size_of(const Node& node);
  Value item_of(const Node& node);

  // walk_variables.cpp
  Value look_up(const Node& node);
  void declare(const Node& node);
  void assign(const Node& target, Value value);
  void rewrite(const Value& old, const Value& changed);
  void forget_assigned(const Node& node);
  [[nodiscard]] std::string key_of(const Node& node, bool writing) const;
  [[nodiscard]] const Value* stored(const std::string& key) const;
  void store(const std::string& key, Value value);
  [[nodiscard]] Checkpoint checkpoint() const { return {events_.size(), journal_.size()}; }
  void roll_back(const Checkpoint& to);

  // walk_calls.cpp
  void survey(const Node& node, const Function* within,
              std::multimap<std::string_view, const Function*>& callers);
  void compare_calls(std::string_view name, Callee& callee) const;
  void survey();
  Value call(const Node& node);
  Value enter(const Function& function, std::span<const Value> arguments, const Node* site);
  [[nodiscard]] const Function* resolve(const Node& node, const Callee& callee) const;
  std::optional<Value> call_on_list(const Call& call);
  std::vector<Value> bind(std::span<const Value> arguments, bool outermost);
  void allow_for_exit();
  bool send_tables(const Call& call);
  bool copy_bytes(const Call& call);
  void call_unknown(const Call& call);
  bool send_table(const Value& table);

  // walk_senders.cpp
  bool send(const Call& call);
  void check_followed(const Call& call, const Checkpoint& start);
  bool send_by_flag(const Call& call, std::vector<Value> payload);
  bool send_on_bus(const Call& call);
  bool wait(const Call& call);
  bool set_dc(const Node& node, std::span<const Value> arguments);
  [[nodiscard]] bool sends_words(const Call& call) const;
  bool takes_commands(Callee& callee);

  // walk_payloads.cpp
  [[nodiscard]] std::vector<Value> payload_of(const Call& call, Slot first) const;
  void send_command(const Call& call, std::span<const Value> payload);
  void send_data(const Call& call, std::span<const Value> payload, Event::Kind kind);

  const Program& program_;
  const WalkOptions& options_;
  const std::string& file_;
  bool python_;
  std::size_t& work_;
  std::size_t work_limit_ = 0;
  int depth_ = 0;
  int frames_made_ = 0;
  /// The token that the walk has reached.
  int at_ = 0;
  int branches_chosen_ = 0;
  std::set<int> branches_met_;
  Frame frame_;
  std::vector<const Function*> stack_;
  Events events_;
  std::map<std::string, Value, std::less<>> variables_;
  /// What each write replaced, so that it can be undone.
  std::vector<std::pair<std::string, std::optional<Value>>> journal_;
  std::map<std::string_view, Callee> callees_;
  std::map<int, NamedList> lists_;
  std::set<int> entered_;
  /// Names that were assigned a function, as in `w = self._write`.
  std::map<std::string_view, std::string_view> aliases_;
};

}  // namespace panelscope::init
