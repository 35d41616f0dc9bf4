#include "engine/init/expressions.hpp"

#include <algorithm>
#include <array>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"

namespace panelscope::init {
namespace {

/// Operators in a row. Each makes the tree one level deeper.
constexpr int kLongestChain = 100;
constexpr int kNotPrecedence = 3;

/// From 1 for the loosest, or 0 for what is no binary operator.
int precedence_of(const Token& token, bool python) {
  constexpr std::array<std::string_view, 10> kC{"||",    "&&",        "|",     "^",   "&",
                                                "== !=", "< > <= >=", "<< >>", "+ -", "* / %"};
  constexpr std::array<std::string_view, 10> kPython{
      "or", "and", "", "== != < > <= >= is in not", "|", "^", "&", "<< >>", "+ -", "* / // % **"};
  if (token.text.empty() || token.is(",")) return 0;
  for (std::size_t level = 0; level < kC.size(); ++level) {
    if (among(token.text, python ? kPython[level] : kC[level])) return static_cast<int>(level) + 1;
  }
  return 0;
}

}  // namespace

int width_of_type(std::string_view type) {
  if (among(type, "uint8_t u8 char byte uchar uint8 UBYTE BYTE u8_t INT8U U8 rt_uint8_t __u8 vu8")) return 1;
  if (among(type, "uint16_t u16 uint16 UWORD WORD u16_t INT16U U16 rt_uint16_t __u16 vu16")) return 2;
  return among(type,
               "int unsigned short long uint32_t u32 int32_t size_t int16_t int8_t s16 int16 uint32 usize")
             ? 4
             : 0;
}

int Program::line_of(int at) const {
  return at >= 0 && at < static_cast<int>(tokens.size()) ? tokens[at].line : 0;
}

std::string Program::text_of(const Node& node) const {
  std::string text;
  for (int at = node.at; at < std::min({node.end, node.at + 40, static_cast<int>(tokens.size())}); ++at) {
    const Token& token = tokens[at];
    if (at > node.at && !among(token.text, ". -> :: ( ) [ ] ,") &&
        !among(tokens[at - 1].text, ". -> :: ( [ ! ~"))
      text += ' ';
    text += token.macro.empty() ? token.text.substr(0, 100) : token.macro;
  }
  return excerpt(text);
}

ExpressionParser::Deeper::Deeper(ExpressionParser& parser, int at) : depth_(parser.depth_) {
  if (++depth_ > kMaxNesting)
    throw Error("{}:{}: nested more than {} deep", parser.file_, parser.token(at).line, kMaxNesting);
}

ExpressionParser::ExpressionParser(const Tokens& tokens, Language language, const std::string& file)
    : tokens_(tokens), python_(language == Language::python), file_(file), closers_(tokens.size()) {
  std::vector<int> open;
  for (int at = 0; at < static_cast<int>(tokens.size()); ++at) {
    if (tokens[at].opens()) open.push_back(at);
    // A stray closer is left to the statement parser: an excerpt may end with that of its function.
    if (!tokens[at].closes() || open.empty()) continue;
    // The branches of an #if may leave a call open. That spoils only its own statement.
    while (!python_ && tokens[at].is("}") && open.size() > 1 && !tokens[open.back()].is("{")) {
      closers_[open.back()] = open.back();
      open.pop_back();
    }
    const Token& opener = tokens[open.back()];
    if (!among(std::string(opener.text) + tokens[at].text[0], "() [] {}")) {
      throw Error("{}:{}: `{}` does not close the `{}` of line {}", file, tokens[at].line, tokens[at].text,
                  opener.text, opener.line);
    }
    closers_[open.back()] = at;
    open.pop_back();
  }
  if (!open.empty()) {
    const Token& opener = tokens[open.back()];
    throw Error("{}:{}: this `{}` is never closed. Is the file cut off?", file, opener.line, opener.text);
  }
}

const Token& ExpressionParser::token(int at) const {
  static constexpr Token kNone;
  return at >= 0 && at < static_cast<int>(tokens_.size()) ? tokens_[at] : kNone;
}

int ExpressionParser::find(std::string_view marks, int from, int to) const {
  while (from < to && !among(token(from).text, marks)) from = after(from);
  return std::min(from, to);
}

std::vector<ExpressionParser::Range> ExpressionParser::split(int from, int to) const {
  std::vector<Range> ranges;
  for (; from < to; from = ranges.back().second + 1) ranges.emplace_back(from, find(",", from, to));
  return ranges;
}

int ExpressionParser::after_angles(int at) const {
  if (!token(at).is("<")) return at;
  int depth = 0;
  for (int i = at; i < at + 40 && !among(token(i).text, "; { } ) && ||"); i = after(i)) {
    if (token(i).is("<")) ++depth;
    if (among(token(i).text, "> >>")) depth -= static_cast<int>(token(i).text.size());
    if (depth <= 0) return i + 1;
  }
  return at;
}

Node ExpressionParser::make(Node::Kind kind, std::string_view text, int at, int end, Node a, Node b, Node c) {
  Node node{kind, text, at, end};
  node.parts.reserve(3);
  for (Node* part : {&a, &b, &c}) node.parts.push_back(std::move(*part));
  return node;
}

Node ExpressionParser::leading(int& at, int to) {
  Cursor c{at, to};
  Node node = assignment(c);
  at = std::min(c.at, to);
  return node;
}

Node ExpressionParser::whole(int from, int to) {
  if (from >= to) return {Node::Kind::nothing, "", from, from};
  if (find(",", from, to) < to) {
    Node list{python_ ? Node::Kind::list : Node::Kind::block, "(", from, to};
    for (const auto& [first, last] : split(from, to)) list.parts.push_back(whole(first, last));
    return list;
  }
  int at = from;
  Node node = leading(at, to);
  if (at != to) return {Node::Kind::opaque, "", from, to};
  return node;
}

Node ExpressionParser::assignment(Cursor& c) {
  const Deeper deeper(*this, c.at);
  const int from = c.at;
  Node left = operation(c, 1);
  const std::string_view mark = next(c).text;
  if (mark == (python_ ? "if" : "?")) {
    ++c.at;
    Node middle = assignment(c);
    if (!next(c).is(python_ ? "else" : ":")) return {Node::Kind::opaque, "", from, c.at};
    ++c.at;
    Node last = assignment(c);
    if (python_) std::swap(left, middle);
    return make(Node::Kind::choice, mark, from, c.at, std::move(left), std::move(middle), std::move(last));
  }
  if (!mark.ends_with('=') || !among(mark, "= := += -= *= /= |= &= ^= %= <<= >>=")) return left;
  ++c.at;
  Node value = assignment(c);
  return make(Node::Kind::assign, mark == ":=" ? "=" : mark, from, c.at, std::move(left), std::move(value));
}

Node ExpressionParser::operation(Cursor& c, int weakest) {
  const int from = c.at;
  Node left = prefixed(c);
  for (int links = 0;; ++links) {
    const int precedence = precedence_of(next(c), python_);
    if (precedence < weakest) return left;
    std::string_view mark = token(c.at++).text;
    if (mark == "not" || (mark == "is" && next(c).is("not"))) {
      mark = mark == "is" ? "!=" : "not in";
      ++c.at;
    }
    if (among(mark, "is or and")) mark = mark == "is" ? "==" : (mark == "or" ? "||" : "&&");
    const Deeper deeper(*this, c.at);
    Node right = operation(c, precedence + 1);
    left = links < kLongestChain
               ? make(Node::Kind::binary, mark, from, c.at, std::move(left), std::move(right))
               : Node{Node::Kind::opaque, "", from, c.at};
  }
}

/// The type, if a cast stands at the cursor.
std::string_view ExpressionParser::cast_at(const Cursor& c) const {
  if (python_ || !next(c).is("(") || !token(c.at + 1).is_name() || after(c.at) >= c.to) return {};
  const int close = after(c.at) - 1;
  std::string_view type;
  for (int at = c.at + 1; at < close; at = after(at)) {
    if (!token(at).is_name() && !among(token(at).text, "* :: [")) return {};
    if (token(at).is_name() && token(at - 1).is("*") && !token(at).is("const")) return {};
    if (token(at).is_name() || token(at).is("*")) type = token(at).text;
  }
  const Token& operand = token(close + 1);
  const bool certain = type == "*" || type.ends_with("_t") || width_of_type(type) > 0;
  if (certain && among(operand.text, "& * - + ++ --")) return type;
  return operand.kind != Token::Kind::mark || among(operand.text, "( { ~ !") ? type : "";
}

Node ExpressionParser::prefixed(Cursor& c) {
  const int from = c.at;
  const std::string_view mark = next(c).text;
  const std::string_view type = cast_at(c);
  const bool negation = python_ && mark == "not";
  if (type.empty() && !negation && !among(mark, "- + ~ ! * ** & ++ -- sizeof await new")) return suffixed(c);
  const Deeper deeper(*this, from);
  c.at = after(c.at);
  Node operand;
  if (mark == "sizeof" && next(c).is("(") && !token(after(c.at)).is("{")) {
    operand = primary(c);
  } else {
    operand = negation ? operation(c, kNotPrecedence) : prefixed(c);
  }
  if (!type.empty()) return make(Node::Kind::cast, type, from, c.at, std::move(operand));
  return make(Node::Kind::unary, negation ? "!" : mark, from, c.at, std::move(operand));
}

Node ExpressionParser::suffixed(Cursor& c) {
  const int from = c.at;
  Node node = primary(c);
  for (int links = 0; links < kLongestChain && c.at < c.to; ++links) {
    const int at = c.at;
    const std::string_view mark = token(at).text;
    if (token(at).opens() && after(at) == at + 1) return {Node::Kind::opaque, "", from, at};
    if (mark == "(") {
      c.at = after(at);
      Node call{Node::Kind::call, node.text, from, c.at};
      call.parts.push_back(std::move(node));
      node = items(at, std::move(call));
    } else if (mark == "[") {
      c.at = after(at);
      const int colon = python_ ? find(":", at + 1, c.at - 1) : c.at - 1;
      node = make(colon < c.at - 1 ? Node::Kind::slice : Node::Kind::index, "", from, c.at, std::move(node),
                  whole(at + 1, colon), whole(colon + 1, c.at - 1));
    } else if (among(mark, ". -> ::") && token(at + 1).is_name() && at + 1 < c.to) {
      c.at += 2;
      node = make(Node::Kind::member, token(at + 1).text, from, c.at, std::move(node));
    } else if (among(mark, "++ --") && !token(at).starts_line) {
      node = make(Node::Kind::postfix, mark, from, ++c.at, std::move(node));
    } else if (!python_ && mark == "as" && at + 1 < c.to) {
      c.at += 2;
      node = make(Node::Kind::cast, token(at + 1).text, from, c.at, std::move(node));
    } else if (mark == "?" && among(token(at + 1).text, "; . )")) {
      ++c.at;  // Rust's way to pass an error on.
    } else {
      break;
    }
  }
  return node;
}

Node ExpressionParser::primary(Cursor& c) {
  const int from = c.at;
  const Token& first = next(c);
  if (first.kind == Token::Kind::mark && !first.opens()) return {Node::Kind::opaque, "", from, from};
  c.at = after(from);
  if (first.kind == Token::Kind::number) return {Node::Kind::number, first.text, from, c.at};
  if (first.kind == Token::Kind::string) {
    while (next(c).kind == Token::Kind::string) ++c.at;
    return {Node::Kind::string, "", from, c.at};
  }
  if (first.is_name()) {
    const int operand = first.text.ends_with("_cast") ? after_angles(c.at) : c.at;
    if (operand == c.at || !token(operand).is("(")) return {Node::Kind::name, first.text, from, c.at};
    c.at = after(operand);
    return make(Node::Kind::cast, token(operand - 2).text, from, c.at, whole(operand + 1, c.at - 1));
  }
  if (first.is("(") && c.at > from + 2) return whole(from + 1, c.at - 1);
  if (python_ && find("for", from + 1, c.at - 1) < c.at - 1) return {Node::Kind::opaque, "", from, c.at};
  // Go writes a list as `[]byte{1, 2}`.
  const bool typed = !python_ && first.is("[") && next(c).is_name() && token(c.at + 1).is("{");
  const int open = typed ? c.at + 1 : from;
  c.at = after(open);
  return items(open, {Node::Kind::list, token(open).text, from, c.at});
}

/// Adds the arguments or items in the brackets at `open`.
Node ExpressionParser::items(int open, Node into) {
  for (const auto& [from, to] : split(open + 1, after(open) - 1)) {
    const int name = token(from).is(".") ? from + 1 : from;
    const int colon = python_ && token(open).is("{") ? find(":", from, to) : to;
    if (token(name).is_name() && token(name + 1).is("=") && (python_ || name > from)) {
      into.parts.push_back(make(Node::Kind::field, token(name).text, from, to, whole(name + 2, to)));
    } else if (colon < to) {
      into.parts.push_back(make(Node::Kind::entry, "", from, to, whole(from, colon), whole(colon + 1, to)));
    } else {
      into.parts.push_back(whole(from, to));
    }
  }
  return into;
}

}  // namespace panelscope::init
