// The statements of Python.
#include <algorithm>
#include <utility>

#include "engine/base/text.hpp"
#include "engine/init/expressions.hpp"

namespace panelscope::init {
namespace {

class IndentParser : ExpressionParser {
 public:
  IndentParser(Program& program, const std::string& file)
      : ExpressionParser(program.tokens, Language::python, file),
        program_(program),
        size_(static_cast<int>(program.tokens.size())) {}

  /// The lines from `at` on that are indented further than `outer`.
  Node lines(int& at, int outer) {
    const Deeper deeper(*this, at);
    Node node{Node::Kind::block, "", at};
    while (at < size_ && token(at).indent > outer) node.parts.push_back(statement(at));
    node.end = at;
    return node;
  }

 private:
  [[nodiscard]] int line_end(int at) const {
    for (at = after(at); at < size_ && !token(at).starts_line;) at = after(at);
    return at;
  }

  /// The body of the compound statement whose first line starts at `at`. Moves `at` past it.
  Node suite(int& at) {
    const int head = std::exchange(at, line_end(at));
    const int colon = find(":", head, at);
    return colon + 1 < at ? simple_statements(colon + 1, at) : lines(at, token(head).indent);
  }

  Node statement(int& at) {
    if (token(at).is("async") && at + 1 < size_) {
      program_.tokens[at + 1].indent = token(at).indent;
      ++at;
    }
    const int from = at;
    const std::string_view word = token(at).text;
    const int end = line_end(at);
    const int colon = find(":", from, end);
    if (colon == end || !among(word, "if while for def class try with finally except else elif match")) {
      at = end;
      return simple_statements(from, end);
    }
    if (word == "if") return branch(at);
    if (word == "def") return function(at);
    if (word == "class") {
      const std::string_view name = token(from + 1).text;
      if (token(from + 2).is("(")) program_.bases[name] = token(find(",", from + 3, colon - 1) - 1).text;
      const std::string_view outer = std::exchange(owner_, name);
      Node members = suite(at);
      owner_ = outer;
      return {Node::Kind::scope, name, from, at, std::move(members.parts)};
    }
    Node body = suite(at);
    if (word == "while")
      return make(Node::Kind::loop, word, from, at, whole(from + 1, colon), std::move(body));
    if (word == "for") {
      const int in = find("in", from, colon);
      return make(Node::Kind::each, word, from, at, whole(from + 1, in), std::move(body),
                  whole(in + 1, colon));
    }
    // No exception is taken to be raised.
    if (word == "except") return {};
    if (among(word, "match elif")) return {Node::Kind::opaque, "", from, at};
    return body;
  }

  Node branch(int& at) {
    Node node{Node::Kind::branch, "if", at};
    const int indent = token(at).indent;
    do {
      node.parts.push_back(whole(at + 1, find(":", at, line_end(at))));
      node.parts.push_back(suite(at));
    } while (among(token(at).text, "elif else") && token(at).indent == indent);
    return node;
  }

  Node function(int& at) {
    Function function{token(at + 1).text, owner_, at + 1};
    for (const auto& [from, to] : split(at + 3, after(at + 2) - 1)) {
      const int name = token(from).is_name() ? from : from + 1;
      if (name == to || among(token(name).text, "self cls") || token(from).is("**")) continue;
      function.parameters.push_back({token(name).text, "", whole(find("=", from, to) + 1, to), name > from});
    }
    function.body = suite(at);
    if (!token(function.at).foreign) program_.functions.push_back(std::move(function));
    return {};
  }

  Node simple_statements(int from, int to) {
    Node node{Node::Kind::block, "", from, to};
    for (int end = from; from < to; from = end + 1) {
      end = find(";", from, to);
      node.parts.push_back(simple_statement(from, end));
    }
    return node;
  }

  Node simple_statement(int from, int to) {
    const std::string_view word = token(from).text;
    if (among(word, "import from pass assert del @") ||
        (token(from).kind == Token::Kind::string && to == from + 1))
      return {};
    if (among(word, "return break continue raise global"))
      return make(Node::Kind::leave, word, from, to, whole(from + 1, to));
    const int mark = find("= += -= *= |= &= ^= %= <<= >>=", from, to);
    if (mark == to) return find(":", from, to) < to ? Node{} : whole(from, to);
    const Deeper deeper(*this, from);
    Node value = find("=", mark + 1, to) < to ? simple_statement(mark + 1, to) : whole(mark + 1, to);
    return make(Node::Kind::assign, token(mark).text, from, to, whole(from, find(":", from, mark)),
                std::move(value));
  }

  Program& program_;
  int size_;
  std::string_view owner_;
};

}  // namespace

Program parse_python(Tokens tokens, const std::string& file) {
  Program program{Language::python, std::move(tokens)};
  int at = 0;
  program.top = IndentParser(program, file).lines(at, -1);
  return program;
}

}  // namespace panelscope::init
