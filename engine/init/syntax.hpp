// The tree that a source file is parsed into. It is the same for every language, and what cannot be parsed
// stays in it as an opaque node.
#pragma once

#include <map>
#include <set>
#include <span>

#include "engine/init/tokens.hpp"

namespace panelscope::init {

struct Node {
  enum class Kind : std::uint8_t {
    nothing,
    opaque,
    // Expressions. The comments give the parts.
    number,
    string,   // None: its tokens are strings.
    name,     // None: `text` is the name.
    list,     // The items. `text` is the opening bracket.
    field,    // The value of a keyword argument or a designated field, whose name is `text`.
    entry,    // A dictionary's key and value.
    unary,    // The operand.
    postfix,  // The operand.
    binary,   // Left and right.
    choice,   // The condition, the value if it holds, the value if not.
    call,     // The callee, then the arguments.
    member,   // The object.
    index,    // The list and the index.
    slice,    // The list, the start and the end.
    cast,     // The operand. `text` is the type.
    assign,   // The target and the value.
    // Statements.
    block,    // The statements.
    declare,  // The value, the size of an array, and a name node for the type.
    branch,   // Conditions and bodies in turn. The condition of an `else` is nothing.
    select,   // The subject of a switch, then its labels and statements.
    label,    // The value of a case, or nothing for the default.
    loop,     // The condition, the body and the step.
    each,     // The target, the body and the list.
    leave,    // The value. `text` is the keyword.
    scope,    // The statements of the class `text`.
  };

  Kind kind = Kind::nothing;
  std::string_view text = {};
  /// Its first token, and the one after its last.
  int at = 0;
  int end = 0;
  std::vector<Node> parts = {};

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
};

struct Parameter {
  std::string_view name;
  std::string_view type = {};
  Node preset = {};
  /// It takes all further arguments.
  bool rest = false;
};

struct Function {
  std::string_view name;
  /// Its class.
  std::string_view owner;
  int at = 0;
  std::vector<Parameter> parameters = {};
  Node body = {};
};

struct Program {
  Language language = Language::c;
  Tokens tokens;
  /// What stands outside all functions.
  Node top = {};
  std::vector<Function> functions = {};
  /// The first base of each class.
  std::map<std::string_view, std::string_view> bases = {};
  /// The fields of each struct, in order.
  std::map<std::string_view, std::vector<std::string_view>> fields = {};

  /// The members that a constructor sets, whatever their declarations say.
  std::set<std::string_view> constructed = {};

  [[nodiscard]] int line_of(int at) const;
  /// The tokens of a node, for a message.
  [[nodiscard]] std::string text_of(const Node& node) const;
};

/// Both throw an Error if brackets do not match or nest too deeply. `file` is for messages.
Program parse_c(Tokens tokens, const std::string& file);
Program parse_python(Tokens tokens, const std::string& file);

}  // namespace panelscope::init
