// The statements and declarations of C and C++, and as much of Rust, Go and JavaScript as looks like them.
#include <algorithm>
#include <utility>

#include "engine/base/text.hpp"
#include "engine/init/expressions.hpp"

namespace panelscope::init {
namespace {

/// How far the head of a function or a declaration is searched.
constexpr int kLongestHead = 60;
constexpr std::string_view kQualifiers =
    "const static volatile constexpr extern inline register PROGMEM DRAM_ATTR code __code __flash mut "
    "__initconst __maybe_unused struct enum";

class BraceParser : ExpressionParser {
 public:
  BraceParser(Program& program, const std::string& file)
      : ExpressionParser(program.tokens, Language::c, file), program_(program) {}

  Node block(int from, int to) {
    Node node{Node::Kind::block, "", from, to};
    while (from < to) {
      Node next = statement(from, to);
      if (!next.is(Node::Kind::nothing)) node.parts.push_back(std::move(next));
    }
    return node;
  }

 private:
  /// Each of these parses what starts at `at`, and moves `at` past it.
  Node statement(int& at, int to) {
    if (at >= to) return {};
    const Deeper deeper(*this, at);
    const int from = at;
    Node node = any_statement(at, to);
    at = std::clamp(at, from + 1, to);
    if (node.is(Node::Kind::block) || node.is(Node::Kind::opaque))
      std::tie(node.at, node.end) = Range(from, at);
    return node;
  }

  Node any_statement(int& at, int to) {
    const int from = at;
    const std::string_view word = token(at).text;
    if (word == ";" || token(at).closes() || among(word, "typedef pub export async unsafe")) return {};
    if (word == "{") return braces(at);
    if (word == "if") return branch(at, to);
    if (among(word, "while for do loop")) return loop(at, to);
    if (word == "switch") return selection(at, to);
    if (word == "case" || (token(at).is_name() && token(at + 1).is(":"))) {
      at = find(":", at, to) + 1;
      if (!among(word, "case default")) return {};
      return make(Node::Kind::label, word, from, at, whole(from + 1, at - 1));
    }
    if (among(word, "return break continue goto throw")) {
      const bool bare = token(at + 1).is(";") || (word != "return" && token(at + 1).starts_line);
      ++at;
      Node value = bare ? Node{} : leading(at, to);
      at += token(at).is(";") ? 1 : 0;
      return make(Node::Kind::leave, word, from, at, std::move(value));
    }
    if (word == "template") {
      at = after_angles(at + 1);
      return {};
    }
    if (among(word, "using use")) {
      at = find(";", at, to);
      return {};
    }
    if (auto node = definition(at, to)) return std::move(*node);
    if (auto node = declaration(at, to)) return std::move(*node);
    Node node = leading(at, to);
    if (at > from && (at == to || token(at).starts_line || among(token(at).text, "; , { else"))) {
      at += token(at).is(";") ? 1 : 0;
      return node;
    }
    for (at = std::max(at, after(from)); at < to && !token(at - 1).is(";");) {
      if (token(at - 1).is("}") && token(at).starts_line) break;
      at = after(at);
    }
    return {Node::Kind::opaque};
  }

  Node braces(int& at) {
    const int open = std::exchange(at, after(at));
    return block(open + 1, at - 1);
  }

  /// Rust and Go have no brackets round a condition, and Go may put a statement before it.
  Node condition(int& at, int to) {
    if (token(at).is("constexpr")) ++at;
    const int from = at;
    at = token(at).is("(") ? after(at) : find("{", at, to);
    const int semicolon = find(";", from, at);
    if (semicolon == at) return whole(from, at);
    return make(Node::Kind::block, "", from, at, {}, whole(from, semicolon), whole(semicolon + 1, at));
  }

  Node branch(int& at, int to) {
    Node node{Node::Kind::branch, "if", at};
    while (true) {
      const bool last = !token(at).is("if");
      node.parts.push_back(last ? Node{Node::Kind::nothing, "", at - 1, at} : condition(++at, to));
      node.parts.push_back(statement(at, to));
      if (last || at >= to || !token(at).is("else")) return node;
      ++at;
    }
  }

  Node selection(int& at, int to) {
    Node node{Node::Kind::select, "switch", at};
    // In Go, which has no brackets here, a case ends at the next.
    const bool falls = token(at + 1).is("(");
    node.parts.push_back(condition(++at, to));
    for (Node& part : statement(at, to).parts) {
      if (!falls && part.is(Node::Kind::label))
        node.parts.push_back({Node::Kind::leave, "break", part.at, part.at});
      node.parts.push_back(std::move(part));
    }
    return node;
  }

  Node loop(int& at, int to) {
    const int from = at++;
    const std::string_view word = token(from).text;
    if (word != "for") {
      Node test = word == "while" ? condition(at, to) : Node{};
      Node body = statement(at, to);
      if (word == "do" && at < to && token(at).is("while")) test = condition(++at, to);
      if (word == "do" && token(at).is(";")) ++at;
      return make(Node::Kind::loop, word, from, at, std::move(test), std::move(body));
    }
    const bool bracketed = token(at).is("(") && !token(after(at)).is("in");
    const int first = bracketed ? at + 1 : at;
    at = bracketed ? after(at) : find("{", at, to);
    const int last = bracketed ? at - 1 : at;
    const int one = find(";", first, last);
    const int two = find(";", one + 1, last);
    Node body = statement(at, to);
    if (one == last && first < last) {
      const int colon = find(": in of", first, last);
      return make(Node::Kind::each, word, from, at, whole(colon - 1, colon), std::move(body),
                  whole(colon + 1, last));
    }
    Node rounds =
        make(Node::Kind::loop, word, from, at, whole(one + 1, two), std::move(body), whole(two + 1, last));
    return make(Node::Kind::block, "", from, at, block(first, one), std::move(rounds));
  }

  /// A function, a type or a namespace: whatever has a head and then braces.
  std::optional<Node> definition(int& at, int to) {
    int open = at;
    int name = -1;
    int keyword = -1;
    bool named = false;
    for (int steps = 0; !token(open).is("{"); open = std::max(after(open), after_angles(open))) {
      const Token& word = token(open);
      if (open >= to || ++steps > kLongestHead || among(word.text, "; if for while switch"))
        return std::nullopt;
      if (word.is("=") && !token(open - 1).is("operator")) return std::nullopt;
      if (among(word.text, "struct class union enum namespace extern impl mod") && keyword < 0)
        keyword = open;
      named = named || (name >= 0 && among(word.text, ": ->"));
      if (!named && word.is_name() && token(after_angles(open + 1)).is("(") &&
          !among(word.text, "__attribute__ noexcept alignas func"))
        name = open;
    }
    if (name >= 0 && (!in_function_ || among(token(at).text, "function fn"))) return function(at, name, open);
    if (keyword < 0 || name >= 0 || token(open - 1).is("]")) return std::nullopt;
    at = open;
    if (among(token(keyword).text, "namespace extern mod")) return braces(at);
    if (token(keyword).is("enum")) {
      // Its constants are known by their own names, and after the enumeration's.
      Node constants = enumeration(at);
      Node scope{Node::Kind::scope, token(find(":", keyword, open) - 1).text, keyword, at, constants.parts};
      return make(Node::Kind::block, "", keyword, at, std::move(constants), std::move(scope));
    }
    return record(at, to, keyword);
  }

  Node function(int& at, int name, int open) {
    Function function{token(name).text, token(name - 1).is("::") ? token(name - 2).text : owner_, name};
    const int bracket = after_angles(name + 1);
    for (const auto& [from, to] : split(bracket + 1, after(bracket) - 1)) {
      const int end = find("= [ :", from, to);
      if (token(end - 1).is("void") || (token(end - 1).is("self") && among(token(from).text, "& self mut")))
        continue;
      Parameter parameter{token(end - 1).text, token(end).is("[") ? "*" : token(end - 2).text};
      if (token(end).is(":")) parameter.type = token(end + 1).text;
      if (token(end).is("=")) parameter.preset = whole(end + 1, to);
      // Go has the type after the name.
      if (end > from + 1 && among(parameter.name, "uint8 uint16 byte")) parameter = {token(from).text};
      parameter.rest = token(end - 1).is("...") || token(end - 2).is("...");
      function.parameters.push_back(std::move(parameter));
    }
    for (int i = after(bracket); function.name == function.owner && i < std::min(after(open), bracket + 500);
         ++i) {
      if (token(i).is_name() && (i < open ? token(i + 1).opens() : token(i + 1).is("=")))
        program_.constructed.insert(token(i).text);
    }
    const bool nested = std::exchange(in_function_, true);
    function.body = braces(at = open);
    in_function_ = nested;
    if (!token(name).foreign) program_.functions.push_back(std::move(function));
    return {};
  }

  /// Each constant without a value is one more than the one before.
  Node enumeration(int& at) {
    Node node{Node::Kind::block};
    for (const auto& [from, to] : split(at + 1, after(at) - 1)) {
      Node value{Node::Kind::number, node.parts.empty() ? "0" : "1", from, to};
      if (token(from + 1).is("=")) {
        value = whole(from + 2, to);
      } else if (!node.parts.empty()) {
        value = make(Node::Kind::binary, "+", from, to, {Node::Kind::name, node.parts.back().text, from, to},
                     value);
      }
      node.parts.push_back(make(Node::Kind::declare, token(from).text, from, to, std::move(value)));
    }
    at = after(at);
    return node;
  }

  Node record(int& at, int to, int keyword) {
    const int colon = find(":", keyword, at);
    const int close = after(at);
    std::string_view name = token(colon - (token(colon - 1).is("final") ? 2 : 1)).text;
    if (token(keyword).is("impl")) name = "";
    if (colon < at) program_.bases[name] = token(find("<", colon, at) - 1).text;
    const std::string_view outer = std::exchange(owner_, name);
    Node members = braces(at);
    owner_ = outer;
    std::vector<std::string_view> fields;
    for (const Node& member : members.parts) {
      for (const Node& part : member.parts) {
        if (part.is(Node::Kind::declare)) fields.push_back(part.text);
      }
    }
    program_.fields[name] = fields;
    members.kind = Node::Kind::scope;
    members.text = name;
    if (close >= to || !token(close).is_name() || token(keyword).is("impl")) return members;
    if (!token(keyword - 1).is("typedef"))
      return make(Node::Kind::block, "", keyword, at, std::move(members), declarators(at, to, name));
    at = find(";", at, to);
    program_.fields[token(find(",", close, at) - 1).text] = fields;
    return members;
  }

  /// Two names in a row, with stars or template arguments between them, can only start a declaration.
  std::optional<Node> declaration(int& at, int to) {
    std::vector<int> names;
    int end = at;
    for (; end < to && end < at + kLongestHead; ++end) {
      if (token(end).is("__attribute__")) {
        end = after(end + 1) - 1;
      } else if (token(end).is_name()) {
        if (token(end - 1).is("::") && !names.empty()) names.pop_back();
        names.push_back(end);
        end = after_angles(end + 1) - 1;
      } else if (names.empty() || !among(token(end).text, "* & ::")) {
        break;
      }
    }
    if (names.size() < 2 || !among(token(end).text, "= ; , [ { ( :") || among(token(at).text, "await else"))
      return std::nullopt;
    // A macro may stand on a line of its own without a semicolon.
    if (token(at + 1).starts_line && token(at + 1).is_name() && token(end).is("(")) return std::nullopt;
    std::erase_if(names, [&](int name) { return among(token(name).text, kQualifiers) && name != at; });
    at = names.back();
    return declarators(at, to, names.size() < 2 ? "" : token(names[names.size() - 2]).text);
  }

  Node declarators(int& at, int to, std::string_view type) {
    Node node{Node::Kind::block};
    do {
      while (at < to && (among(token(at).text, ", * &") || token(at).is("const"))) ++at;
      const int name = at++;
      const bool pointer = token(name - 1).is("*") || token(name - 2).is("*");
      Node size = token(at).is("[") ? whole(at + 1, after(at) - 1) : Node{};
      while (at < to && !among(token(at).text, "= ; , {") &&
             (!token(at).starts_line || token(at).is("PROGMEM")))
        at = after(at);
      Node value;
      if (at < to && among(token(at).text, "= {")) {
        at += token(at).is("=") ? 1 : 0;
        value = leading(at, to);
        if (at < to && !among(token(at).text, "; ,") && !token(at).starts_line) {
          at = find(";", at, to);
          value = {Node::Kind::opaque, "", value.at, at};
        }
      }
      Node kind{Node::Kind::name, pointer && width_of_type(type) > 0 ? "*" : type};
      node.parts.push_back(make(Node::Kind::declare, token(name).text, name, at, std::move(value),
                                std::move(size), std::move(kind)));
    } while (at < to && token(at).is(","));
    if (token(at).is(";")) ++at;
    return node;
  }

  Program& program_;
  std::string_view owner_;
  bool in_function_ = false;
};

}  // namespace

Program parse_c(Tokens tokens, const std::string& file) {
  Program program{Language::c, std::move(tokens)};
  program.top = BraceParser(program, file).block(0, static_cast<int>(program.tokens.size()));
  return program;
}

}  // namespace panelscope::init
