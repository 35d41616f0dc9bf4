#include "engine/init/choice.hpp"

#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/init/review.hpp"
#include "engine/init/tables.hpp"

namespace panelscope::init {
namespace {

constexpr std::size_t kMostCandidates = 200;

struct Candidate {
  enum class Kind : std::uint8_t { top, function, table };
  Kind kind;
  std::string name;
  /// With its class, if it has one.
  std::string full_name;
  int line;
  /// Its name says that it starts something.
  bool starts_up;
  Reading reading;
  /// Its own token, and those of the functions that it goes through.
  int at = -1;
  std::set<int> entered = {};
  int rank = 0;

  [[nodiscard]] const chips::Sequence& sequence() const { return reading.init.sequence; }
  [[nodiscard]] bool is_complete() const {
    return sends(sequence(), chips::dcs::SLPOUT) && sends(sequence(), chips::dcs::DISPON);
  }
  [[nodiscard]] bool contains(const Candidate& other) const {
    const auto shared = std::ranges::count_if(other.reading.places,
                                              [&](int place) { return reading.places.contains(place); });
    if (other.entered.contains(at) != entered.contains(other.at) && shared > 1)
      return entered.contains(other.at);
    return shared == std::ssize(other.reading.places);
  }
};

/// How much it looks like a start-up: 0 for not at all, 3 for one that sets the voltages.
int rank_of(const Candidate& candidate) {
  using namespace chips::dcs;
  const chips::Sequence& sequence = candidate.sequence();
  const int commands = count_commands(sequence);
  const auto known = std::ranges::count_if(
      sequence, [](const chips::Step& step) { return step.command && is_command(*step.command); });
  const bool named = candidate.starts_up || candidate.kind != Candidate::Kind::function;
  const bool wakes = sends(sequence, SLPOUT) || sends(sequence, DISPON) || sends(sequence, COLMOD);
  const bool gamma = std::ranges::any_of(
      sequence, [](const chips::Step& step) { return step.command == PGAMMA && step.parameters.size() > 9; });
  if (commands + (candidate.starts_up && sends(sequence, SLPOUT) ? candidate.reading.dropped : 0) < 2 ||
      (2 * known <= commands && !candidate.is_complete()))
    return 0;
  if (!wakes && !gamma && (2 * misfits(sequence) >= commands || !sets_voltages(sequence))) return 0;
  if (sets_voltages(sequence))
    return wakes || (named && commands >= 5) ? 3 : static_cast<int>(gamma || named);
  return named || commands >= 5 ? 2 : 0;
}

std::string origin_of(const Candidate& candidate) {
  if (candidate.kind == Candidate::Kind::top) return "the calls outside any function";
  return fmt::format("the {} {}", candidate.kind == Candidate::Kind::table ? "table" : "function",
                     candidate.full_name);
}

Reading joined(const std::vector<const Candidate*>& parts) {
  Reading whole;
  std::vector<std::string> origins;
  for (const Candidate* part : parts) {
    const auto append = [](auto& to, const auto& from) { to.insert(to.end(), from.begin(), from.end()); };
    const Reading& reading = part->reading;
    append(whole.init.sequence, reading.init.sequence);
    append(whole.init.lines, reading.init.lines);
    append(whole.init.skipped, reading.init.skipped);
    for (const std::string& note : reading.init.notes) {
      if (std::ranges::count(whole.init.notes, note) == 0) whole.init.notes.push_back(note);
    }
    whole.places.insert(reading.places.begin(), reading.places.end());
    whole.dropped += reading.dropped;
    if (!whole.refusal) whole.refusal = reading.refusal;
    origins.push_back(origin_of(*part));
  }
  whole.init.origin = spoken_list(origins, "and");
  return whole;
}

class Chooser {
 public:
  Chooser(const Program& program, const WalkOptions& options, const std::string& file, std::size_t& work)
      : program_(program), options_(options), file_(file) {
    Walker walker(program, options, file, work);
    add({Candidate::Kind::top, "top", "top", 0, false, assemble(walker.walk_top(), program), -1,
         walker.entered()});
    for (const Function& function : program.functions) {
      const Meaning meaning = meaning_of(function.name);
      if (meaning.role == Role::drawing) continue;
      const std::string name(function.name);
      const bool constructor = function.name == function.owner || name == "constructor";
      add({Candidate::Kind::function, name,
           function.owner.empty() ? name : fmt::format("{}.{}", function.owner, name),
           program.line_of(function.at), constructor || (meaning.starts_up && name != "setup"),
           assemble(walker.walk(function), program), function.at, walker.entered()});
    }
    for (const int line : options.branches) {
      if (!walker.branches_met().contains(line))
        throw Error("{}: no branch of an unknown condition starts at line {}", file, line);
    }
    for (const auto& [at, list] : walker.lists()) {
      if (!program.tokens[at].foreign) add_table(list);
    }
  }

  Chosen by_names(const std::vector<std::string>& names) {
    std::vector<const Candidate*> parts;
    for (const std::string& name : names) {
      std::vector<const Candidate*> matches;
      for (const Candidate& candidate : candidates_) {
        if (name == candidate.name || name == candidate.full_name || name == option_for(candidate))
          matches.push_back(&candidate);
      }
      if (matches.size() > 1) return ask(matches);
      const auto fault = faults_.find(name);
      if (matches.empty() && fault != faults_.end()) return refused(fault->second);
      if (matches.empty()) {
        std::vector<std::string> all;
        for (const Candidate& candidate : candidates_) {
          if (candidate.rank > 0 && all.size() < 12) all.push_back(option_for(candidate));
        }
        return refused(
            {0, fmt::format("it has no function or table named {} that sends commands{}{}", excerpt(name),
                            all.empty() ? "" : ". It has ", spoken_list(all, "and"))});
      }
      parts.push_back(matches[0]);
    }
    return {joined(parts), true};
  }

  Chosen by_rank() {
    std::vector<const Candidate*> left = strongest();
    const bool weak = left.empty() || left[0]->rank < 3;
    if (weak && broken_) return refused(*broken_);
    if (left.empty()) return refused(suspect_ ? *suspect_ : why_none());
    std::vector<chips::Sequence> sequences;
    sequences.reserve(left.size());
    for (const Candidate* candidate : left) sequences.push_back(candidate->sequence());
    const std::vector<std::size_t> indices = fitting(sequences, options_.model);
    std::vector<const Candidate*> fit;
    std::vector<std::string> classes;
    for (const std::size_t i : indices) {
      fit.push_back(left[i]);
      classes.push_back(left[i]->full_name.substr(0, left[i]->full_name.find('.')));
    }
    std::string reason;
    if (fit.size() > 1 && !are_parts(fit)) {
      const auto unused = [&](const Candidate* c) {
        return c->kind == Candidate::Kind::table && !is_used(c->name);
      };
      if (const auto plain = named_for_chip(sequences, indices, classes)) {
        fit = {fit[*plain]};
        reason = ", since only this is named for the chip";
      } else if (std::ranges::count_if(fit, unused) + 1 == std::ssize(fit)) {
        std::erase_if(fit, unused);
        reason = ", since the file uses only this";
      } else {
        return ask(fit);
      }
    }

    Reading reading = joined(fit);
    if (fit.size() > 1)
      reading.init.notes.emplace_back(
          "nothing in the file calls these parts; they are taken in the file's order");
    std::vector<std::string> others;
    bool rivals = false;
    for (const Candidate& other : candidates_) {
      const bool apart = std::ranges::none_of(other.reading.places,
                                              [&](int place) { return reading.places.contains(place); });
      const bool rival = std::ranges::count(left, &other) > 0 && std::ranges::count(fit, &other) == 0;
      if (other.rank == 0 || (!apart && !rival) || other.sequence() == reading.init.sequence ||
          others.size() == 8)
        continue;
      others.push_back(option_for(other));
      rivals = rivals || rival;
    }
    if (!others.empty()) {
      const auto chip = options_.model ? options_.model : model_of(reading.init.sequence);
      if (reason.empty() && rivals && chip)
        reason = fmt::format(", since this fits the {} better", chips::model_name(*chip));
      reading.init.notes.push_back(
          fmt::format("not read: {}{}. --init-name chooses", spoken_list(others, "and"), reason));
    }
    return {reading, true};
  }

 private:
  void add(Candidate candidate) {
    if (candidate.reading.places.empty() && !candidate.reading.refusal) return;
    if (candidates_.size() == kMostCandidates * 10)
      throw Error("{}:{}: more than {} functions and tables send commands", file_, candidate.line,
                  kMostCandidates * 10);
    candidate.rank = rank_of(candidate);
    candidates_.push_back(std::move(candidate));
  }

  void add_table(const NamedList& list) {
    const bool own = lower_case(list.name) == kOwnTable;
    const std::string name(list.name);
    const Decoded decoded = decode_table(list.value, program_, own);
    if (!decoded.events.empty()) {
      add({Candidate::Kind::table, name, list.owner.empty() ? name : fmt::format("{}.{}", list.owner, name),
           program_.line_of(list.at), true, assemble(decoded.events, program_, own)});
      if (own && (candidates_.empty() || candidates_.back().name != name))
        candidates_.push_back(
            {Candidate::Kind::table, name, name, 0, true, assemble(decoded.events, program_, own)});
      if (own) candidates_.back().rank = 3;
      return;
    }
    const Refusal fault{program_.line_of(decoded.fault_at < 0 ? list.at : decoded.fault_at),
                        fmt::format("the table {} cannot be read: {}", name, decoded.fault)};
    faults_.emplace(name, fault);
    const List& items = *list.value.list;
    const bool sent = std::ranges::any_of(candidates_, [&](const Candidate& candidate) {
      const auto place = candidate.reading.places.lower_bound(list.at);
      return place != candidate.reading.places.end() && !items.items.empty() &&
             *place <= items.items.back().at;
    });
    const auto holds = [&](int code) {
      return std::ranges::any_of(items.items, [&](const Value& cell) {
        return (cell.items().empty() ? cell : cell.items()[0]).is(code);
      });
    };
    if (!suspect_ && items.weight >= 8 && items.weight < 400 && holds(chips::dcs::DISPON) &&
        (holds(chips::dcs::SLPOUT) || holds(chips::dcs::SWRESET)))
      suspect_ = fault;
    const std::string words = words_of(name);
    if (!broken_ && !sent && items.weight >= 12 && items.items[0].field.empty() &&
        (words.find("init") != std::string::npos || has_word(words, "setup cmds cmd commands sequence seq")))
      broken_ = fault;
  }

  /// Those of the highest rank that are not part of another, nor a program round another.
  std::vector<const Candidate*> strongest() {
    int top = 1;
    for (const Candidate& candidate : candidates_) top = std::max(top, candidate.rank);
    std::vector<const Candidate*> all;
    for (const Candidate& candidate : candidates_) {
      if (candidate.rank == top) all.push_back(&candidate);
    }
    if (all.size() > kMostCandidates)
      throw Error("{}: it has more than {} sequences. Choose one with --init-name", file_, kMostCandidates);
    std::vector<const Candidate*> kept = all;
    std::erase_if(kept, [&](const Candidate* outer) {
      return !outer->starts_up && std::ranges::any_of(all, [&](const Candidate* inner) {
        return inner->kind == Candidate::Kind::function && inner->starts_up && outer->contains(*inner) &&
               (inner->is_complete() || !outer->is_complete());
      });
    });
    all = kept;
    std::erase_if(kept, [&](const Candidate* inner) {
      return std::ranges::any_of(all, [&](const Candidate* outer) {
        if (outer == inner || !outer->contains(*inner)) return false;
        if (!inner->contains(*outer)) return true;
        if (outer->sequence() == inner->sequence() &&
            (outer->kind == Candidate::Kind::top) != (inner->kind == Candidate::Kind::top))
          return inner->kind == Candidate::Kind::top;
        // With the same commands, a function knows more than its table, such as the waits.
        return std::tuple(outer->kind == Candidate::Kind::table, !outer->starts_up, outer->reading.dropped,
                          outer) < std::tuple(inner->kind == Candidate::Kind::table, !inner->starts_up,
                                              inner->reading.dropped, inner);
      });
    });
    // A table that a function passed over, in a branch that it did not take, is no rival of that function.
    const bool whole_function = std::ranges::any_of(kept, [](const Candidate* c) {
      return c->kind != Candidate::Kind::table && (c->is_complete() || c->reading.refusal);
    });
    std::erase_if(kept, [&](const Candidate* c) {
      return whole_function && c->kind == Candidate::Kind::table && is_used(c->name);
    });
    return kept;
  }

  [[nodiscard]] bool is_used(const std::string& name) const {
    return std::ranges::count(program_.tokens, name, &Token::text) >
           std::ranges::count(candidates_, name, &Candidate::name);
  }

  /// Whether no command is in two of them, and only the last turns the display on.
  static bool are_parts(const std::vector<const Candidate*>& parts) {
    std::map<int, const Candidate*> senders;
    for (const Candidate* part : parts) {
      if (part != parts.back() && sends(part->sequence(), chips::dcs::DISPON)) return false;
      for (const chips::Step& step : part->sequence()) {
        if (step.command && senders.emplace(*step.command, part).first->second != part) return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::string option_for(const Candidate& candidate) const {
    const bool twin = std::ranges::count(candidates_, candidate.full_name, &Candidate::full_name) > 1;
    return twin ? fmt::format("{}:{}", candidate.full_name, candidate.line) : candidate.full_name;
  }

  Chosen ask(const std::vector<const Candidate*>& rivals) {
    std::vector<std::string> names;
    for (const Candidate* rival : std::span(rivals).first(std::min<std::size_t>(rivals.size(), 12))) {
      const auto chip = model_of(rival->sequence());
      names.push_back(fmt::format("{} (line {}{}{})", rival->full_name, rival->line, chip ? ", " : "",
                                  chip ? chips::model_name(*chip) : ""));
    }
    Chosen chosen = refused({rivals[0]->line,
                             fmt::format("it has {} sequences: {}", rivals.size(), spoken_list(names, "and")),
                             "--init-name " + option_for(*rivals[0])});
    chosen.found = true;
    return chosen;
  }

  [[nodiscard]] Refusal why_none() const {
    for (const Candidate& candidate : candidates_) {
      const Reading& reading = candidate.reading;
      if (!candidate.starts_up && candidate.kind == Candidate::Kind::function &&
          !sends(candidate.sequence(), chips::dcs::SLPOUT))
        continue;
      if (reading.refusal) return *reading.refusal;
      const auto& skipped = reading.init.skipped;
      const auto first = std::ranges::find_if(skipped, [](const SkippedLine& line) {
        return line.why.find("command") < 5 || line.why.starts_with("it depends");
      });
      if (reading.dropped >= 3 && first != skipped.end())
        return {first->line,
                fmt::format("too little of {} can be read: {}", origin_of(candidate), first->why)};
    }
    return {0,
            "no start-up sequence for an ST7789V, ILI9341 or ST7735S was found in it. If that is in a header "
            "or a base class, give that file"};
  }

  static Chosen refused(Refusal refusal) {
    Chosen chosen;
    chosen.reading.refusal = std::move(refusal);
    return chosen;
  }

  const Program& program_;
  const WalkOptions& options_;
  const std::string& file_;
  std::vector<Candidate> candidates_;
  /// Why each list is no table, and the first of them that by its name should be one.
  std::map<std::string, Refusal> faults_;
  std::optional<Refusal> broken_;
  /// The first that looks like one by its cells.
  std::optional<Refusal> suspect_;
};

}  // namespace

Chosen choose_sequence(const Program& program, const WalkOptions& options,
                       const std::vector<std::string>& names, const std::string& file, std::size_t& work) {
  Chooser chooser(program, options, file, work);
  Chosen chosen = names.empty() ? chooser.by_rank() : chooser.by_names(names);
  if (!lower_case(chosen.reading.init.origin).ends_with(kOwnTable)) review(chosen.reading);
  return chosen;
}

}  // namespace panelscope::init
