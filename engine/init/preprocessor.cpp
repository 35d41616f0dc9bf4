#include "engine/init/preprocessor.hpp"

#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/expressions.hpp"
#include "engine/init/value.hpp"
#include "engine/init/vocabulary.hpp"

namespace panelscope::init {
namespace {

using TokenSpan = std::span<const Token>;

struct Macro {
  TokenSpan body;
  std::optional<std::vector<std::string_view>> parameters = {};
  bool variadic = false;
  bool expanding = false;
  bool used = false;
  /// The unset names that decided the branch that defines it.
  std::vector<std::string_view> unset = {};
};

/// One #if with its #elif and #else.
struct Conditional {
  int line;
  bool active;
  bool settled;
  std::vector<std::string_view> unset;
  int first_token;
  /// How many closed branches and unread tokens there were when its present branch began.
  std::size_t closed_before = 0;
  std::size_t unread_before = 0;
};

Token stand_in(bool holds) { return {.kind = Token::Kind::number, .text = holds ? "1" : "0"}; }

class Preprocessor {
 public:
  Preprocessor(const Defines& defines, const Neighbours& neighbours, const std::string& file)
      : defines_(defines), neighbours_(neighbours), file_(file) {}

  Preprocessed run(const Tokens& tokens) {
    read(tokens);
    for (const auto& [name, macro] : macros_) {
      if (!macro.used && !macro.parameters) result_.unused.emplace_back(macro.body.begin(), macro.body.end());
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool active() const { return open_.empty() || open_.back().active; }

  void read(TokenSpan tokens) {
    const std::size_t outer = open_.size();
    for (std::size_t at = 0, end = 0; at < tokens.size(); at = end) {
      const bool is_directive = tokens[at].is("#") && tokens[at].starts_line;
      const auto ends = [&](const Token& token) {
        return token.starts_line && (is_directive || token.is("#"));
      };
      for (end = at + 1; end < tokens.size() && !ends(tokens[end]);) ++end;
      if (headers_open_ == 0) line_ = tokens[at].line;
      if (!active()) unread_ += end - at;
      if (is_directive && end > at + 1) directive(tokens[at + 1].text, tokens.subspan(at + 2, end - at - 2));
      if (!is_directive && active()) expand(tokens.subspan(at, end - at), result_.tokens, 0);
    }
    if (open_.size() > outer) throw Error("{}:{}: this #if has no #endif", file_, open_.back().line);
  }

  void directive(std::string_view word, TokenSpan rest) {
    if (among(word, "if ifdef ifndef")) {
      if (open_.size() >= kMaxNesting)
        throw Error("{}:{}: #if is nested more than {} deep", file_, line_, kMaxNesting);
      open_.push_back({line_, false, !active(), {}, static_cast<int>(result_.tokens.size())});
    }
    if (among(word, "if ifdef ifndef elif else endif")) {
      if (open_.empty()) throw Error("{}:{}: this #{} has no #if", file_, line_, word);
      Conditional& top = open_.back();
      // A branch of a few words holds no start-up.
      if (!word.starts_with("if") && !top.active && unread_ - top.unread_before < 12)
        result_.closed.resize(top.closed_before);
      std::tie(top.closed_before, top.unread_before) = std::pair(result_.closed.size(), unread_);
      top.active = !top.settled && word != "endif" && (word == "else" || holds(word, rest));
      top.settled = top.settled || top.active;
      if (word != "endif") return;
      record(top.unset, top.first_token);
      open_.pop_back();
    } else if (word == "define" && active() && !rest.empty()) {
      // A header's guard decides nothing.
      if (!open_.empty() && rest.size() <= 2 &&
          (rest.size() == 1 || has_word(words_of(rest[0].text), "h hpp")))
        std::erase(open_.back().unset, rest[0].text);
      define(rest);
    } else if (word == "undef" && active() && !rest.empty()) {
      macros_.erase(rest[0].text);
    } else if (word == "include" && active() && !rest.empty() && rest[0].kind == Token::Kind::string) {
      const std::string name = bytes_of(rest[0].text);
      if (std::ranges::count(result_.headers, name) > 0) return;
      if (const Tokens* header = neighbours_(name)) {
        result_.headers.push_back(name);
        ++headers_open_;
        read(*header);
        --headers_open_;
      }
    }
  }

  void record(const std::vector<std::string_view>& unset, int from) {
    for (const std::string_view name : unset) {
      if (result_.decisions.size() < kMaxTokens)
        result_.decisions.push_back({name, from, static_cast<int>(result_.tokens.size())});
    }
  }

  void define(TokenSpan line) {
    const std::string_view name = line[0].text;
    if (defines_.contains(name)) return;
    Macro macro{line.subspan(1)};
    macro.used = headers_open_ > 0;
    if (!open_.empty()) macro.unset = open_.back().unset;
    if (line.size() > 1 && line[1].is("(") && line[1].text.data() == name.data() + name.size()) {
      macro.parameters.emplace();
      std::size_t at = 2;
      for (; at < line.size() && !line[at].is(")") && at < 2 * kMaxNesting; ++at) {
        macro.variadic = line[at].is("...");
        if (line[at].is_name()) macro.parameters->push_back(line[at].text);
        if (macro.variadic && !line[at - 1].is_name()) macro.parameters->emplace_back("__VA_ARGS__");
      }
      macro.body = line.subspan(std::min(at + 1, line.size()));
    }
    macros_[name] = std::move(macro);
  }

  /// Whether the macro's name says more than its body, as that of one that writes to a port does.
  static bool speaks_for_itself(std::string_view name, const Macro& macro, const Tokens& before,
                                TokenSpan after) {
    if (before.empty() || !among(before.back().text, "; { } ) else")) return false;
    const Meaning meaning = meaning_of(name);
    if (names_dc(words_of(name))) return true;
    if (!macro.parameters && (after.empty() || !after[0].is("("))) return false;
    if (!meaning.sends() && meaning.role != Role::wait && meaning.role != Role::bus) return false;
    // Between the braces of a table it stands for items, unless it is a call or a statement.
    const TokenSpan body = macro.body;
    const auto is_call = [&](const Token& token) {
      return token.is_name() && &token != &body.back() && (&token)[1].is("(");
    };
    const auto is_code = [&](const Token& token) {
      return among(token.text, "= ;") || (&token == body.data() && is_call(token));
    };
    if (before.back().is("{") && !body.empty() && std::ranges::none_of(body, is_code)) return false;
    if (macro.variadic && meaning.role == Role::command) return true;
    return std::ranges::none_of(body, [&](const Token& token) {
      const Role role = is_call(token) ? meaning_of(token.text).role : Role::other;
      return role == Role::command || (role == Role::wait && meaning.role == role);
    });
  }

  void put(Token token, Tokens& out) {
    if (++work_ > 4 * kMaxTokens || out.size() > kMaxTokens)
      throw Error("{}:{}: the macros expand to more than {} words and marks", file_, line_, kMaxTokens);
    if (headers_open_ > 0) token.line = line_;
    token.foreign = headers_open_ > 0;
    out.push_back(token);
  }

  void expand(TokenSpan in, Tokens& out, int depth) {
    if (depth > kMaxNesting)
      throw Error("{}:{}: macros are nested more than {} deep", file_, line_, kMaxNesting);
    for (std::size_t at = 0; at < in.size(); ++at) {
      const Token& use = in[at];
      if (depth == 0 && headers_open_ == 0 && use.line > 0) line_ = use.line;
      const auto found = use.is_name() ? macros_.find(use.text) : macros_.end();
      Macro* macro = found == macros_.end() || found->second.expanding ? nullptr : &found->second;
      if (macro != nullptr) work_ += macro->body.size() + 1;
      const bool kept = macro == nullptr || speaks_for_itself(use.text, *macro, out, in.subspan(at + 1));
      const auto body = kept ? std::nullopt : substituted(*macro, in, at);
      if (!body) {
        put(use, out);
        continue;
      }
      const std::size_t first = out.size();
      record(macro->unset, static_cast<int>(result_.tokens.size()));
      macro->used = macro->expanding = true;
      expand(*body, out, depth + 1);
      macro->expanding = false;
      if (first == out.size()) continue;
      out[first].starts_line = use.starts_line;
      const bool bracketed = out.size() == first + 3 && out[first].is("(");
      if (!macro->parameters && (bracketed || out.size() == first + 1))
        out[first + (bracketed ? 1 : 0)].macro = use.text;
    }
  }

  /// The body with the arguments of the use at `at`, which moves to its last token.
  std::optional<Tokens> substituted(const Macro& macro, TokenSpan in, std::size_t& at) {
    const int line = in[at].line;
    std::vector<TokenSpan> arguments;
    if (macro.parameters) {
      if (at + 1 == in.size() || !in[at + 1].is("(")) return std::nullopt;
      std::size_t start = at + 2;
      std::size_t end = start;
      for (int depth = 0; end < in.size() && (depth > 0 || !in[end].is(")")); ++end, ++work_) {
        depth += static_cast<int>(in[end].is("(")) - static_cast<int>(in[end].is(")"));
        if (depth > 0 || !in[end].is(",") ||
            (macro.variadic && arguments.size() + 1 >= macro.parameters->size()))
          continue;
        arguments.push_back(in.subspan(start, end - start));
        start = end + 1;
      }
      if (end == in.size()) return std::nullopt;
      arguments.push_back(in.subspan(start, end - start));
      arguments.resize(macro.parameters->size());
      at = end;
    }
    Tokens body;
    for (std::size_t i = 0; i < macro.body.size(); ++i) {
      Token token = macro.body[i];
      token.line = line;
      // `, ##__VA_ARGS__` leaves at most a last comma. Other pasting is not done, and stays opaque.
      if (token.is("##") && i > 0 && macro.body[i - 1].is(",")) continue;
      const std::size_t parameter =
          macro.parameters ? std::ranges::find(*macro.parameters, token.text) - macro.parameters->begin() : 0;
      if (parameter >= arguments.size()) {
        put(token, body);
      } else {
        if (++nested_ > kMaxNesting)
          throw Error("{}:{}: macros are nested more than {} deep", file_, line_, kMaxNesting);
        Tokens argument;
        expand(arguments[parameter], argument, nested_);
        --nested_;
        for (const Token& part : argument) put(part, body);
      }
    }
    return body;
  }

  /// Each side of an `||` is one way to open the branch.
  bool holds(std::string_view word, TokenSpan condition) {
    std::size_t start = 0;
    int depth = 0;
    for (std::size_t at = 0; at < condition.size(); ++at) {
      depth += static_cast<int>(condition[at].is("(")) - static_cast<int>(condition[at].is(")"));

      if (depth != 0 || !condition[at].is("||")) continue;
      if (side_holds(word, condition.subspan(start, at - start))) return true;
      start = at + 1;
    }
    return side_holds(word, condition.subspan(start));
  }

  bool side_holds(std::string_view word, TokenSpan condition) {
    std::vector<std::string> wanted;
    const auto is_set = [&](std::string_view name, bool helps) {
      const bool set = macros_.contains(name) || defines_.contains(name);
      if (!set) unset(name, helps ? name : "", wanted);
      return set;
    };
    Tokens plain;
    for (std::size_t at = 0; at < condition.size(); ++at) {
      const Token& token = condition[at];
      const auto given = defines_.find(token.text);
      if (word.ends_with("def")) {
        if (at == 0) plain.push_back(stand_in(is_set(token.text, true) == (word == "ifdef")));
      } else if (among(token.text, "defined IS_ENABLED") && at + 1 < condition.size()) {
        const bool bracketed = condition[at + 1].is("(") && at + 3 < condition.size();
        plain.push_back(stand_in(is_set(condition[at + (bracketed ? 2 : 1)].text,
                                        at == 0 || !among(condition[at - 1].text, "! ||"))));
        at += bracketed ? 3 : 1;
      } else if (given != defines_.end()) {
        plain.insert(plain.end(), given->second.begin(), given->second.end());
      } else {
        plain.push_back(token);
      }
    }
    Tokens tokens;
    expand(plain, tokens, 1);
    for (Token& token : tokens) token.line = line_;
    const Node node = ExpressionParser(tokens, Language::c, file_).whole(0, static_cast<int>(tokens.size()));
    const bool result = value_of(node, wanted, 0).truth().value_or(false);
    if (!result && !wanted.empty() && headers_open_ == 0 && result_.closed.size() < 200)
      result_.closed.push_back({line_, wanted});
    return result;
  }

  void unset(std::string_view name, std::string_view remedy, std::vector<std::string>& wanted) {
    if (among(name, "__cplusplus __GNUC__")) return;
    if (open_.back().unset.size() < 8) open_.back().unset.push_back(name);
    if (!remedy.empty() && wanted.size() < 4) wanted.emplace_back(remedy);
  }

  Value value_of(const Node& node, std::vector<std::string>& wanted, int depth) {
    if (node.is(Node::Kind::number)) return Value::of(number_of(node.text).value_or(0));
    if (node.is(Node::Kind::name) && !among(node.text, "true false")) unset(node.text, node.text, wanted);
    if (depth > kMaxNesting) return {};
    if (node.is(Node::Kind::unary)) return calculate(node.text, value_of(node.parts[0], wanted, depth + 1));
    if (!node.is(Node::Kind::binary)) return Value::of(node.text == "true" ? 1 : 0);
    const Node& left = node.parts[0];
    const Node& right = node.parts[1];
    if (among(node.text, "== !=") && left.is(Node::Kind::name) && right.parts.empty()) {
      // Two unset names are not taken to be equal: they are constants from a header that is missing.
      const bool same = right.is(Node::Kind::name) && right.text != "false"
                            ? left.text == right.text
                            : number_of(right.text).value_or(0) == 0;
      if (left.text != right.text)
        unset(left.text,
              node.text == "==" ? fmt::format("{}={}", left.text, right.text) : std::string(left.text),
              wanted);
      return Value::of(same == (node.text == "==") ? 1 : 0);
    }
    const Value a = value_of(left, wanted, depth + 1);
    if (!among(node.text, "&& ||")) return calculate(node.text, a, value_of(right, wanted, depth + 1), false);
    if (node.text == "||" && a.truth() == true) return Value::of(1);
    std::vector<std::string> spare;
    const bool b = value_of(right, node.text == "||" ? spare : wanted, depth + 1).truth() == true;
    return Value::of(b && (node.text == "||" || a.truth() == true) ? 1 : 0);
  }

  const Defines& defines_;
  const Neighbours& neighbours_;
  const std::string& file_;
  std::map<std::string_view, Macro> macros_;
  std::vector<Conditional> open_;
  Preprocessed result_;
  int line_ = 0;
  int headers_open_ = 0;
  int nested_ = 0;
  std::size_t work_ = 0;
  std::size_t unread_ = 0;
};

}  // namespace

Preprocessed preprocess(const Tokens& tokens, const Defines& defines, const Neighbours& neighbours,
                        const std::string& file) {
  return Preprocessor(defines, neighbours, file).run(tokens);
}

Preprocessed with_imports(const Tokens& tokens, const Neighbours& neighbours) {
  Preprocessed result;
  for (std::size_t at = 0; at + 2 < tokens.size(); ++at) {
    if (!tokens[at].starts_line || !among(tokens[at].text, "import from")) continue;
    const std::string name = fmt::format("{}.py", tokens[at + (tokens[at + 1].is(".") ? 2 : 1)].text);
    const Tokens* module = std::ranges::count(result.headers, name) > 0 ? nullptr : neighbours(name);
    if (module == nullptr || result.tokens.size() + module->size() > kMaxTokens) continue;
    result.headers.push_back(name);
    for (Token token : *module) {
      token.foreign = true;
      token.line = tokens[at].line;
      result.tokens.push_back(token);
    }
  }
  result.tokens.insert(result.tokens.end(), tokens.begin(), tokens.end());
  return result;
}

}  // namespace panelscope::init
