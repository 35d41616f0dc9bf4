// Parses the expressions of C and of Python, and is the base of both statement parsers.
#pragma once

#include "engine/init/syntax.hpp"

namespace panelscope::init {

class ExpressionParser {
 public:
  /// Tokens from the first up to the second.
  using Range = std::pair<int, int>;

  ExpressionParser(const Tokens& tokens, Language language, const std::string& file);

  /// The whole range as one expression: nothing if it is empty, and opaque if it is none.
  Node whole(int from, int to);
  /// As much as makes one expression. Moves `at` past it.
  Node leading(int& at, int to);

 protected:
  /// Counts one level of nesting while it lives.
  class Deeper {
   public:
    Deeper(ExpressionParser& parser, int at);
    Deeper(const Deeper&) = delete;
    Deeper& operator=(const Deeper&) = delete;
    ~Deeper() { --depth_; }

   private:
    int& depth_;
  };

  /// An empty mark outside the file.
  [[nodiscard]] const Token& token(int at) const;
  /// The token after this one, or after the bracket that closes it.
  [[nodiscard]] int after(int at) const { return token(at).opens() ? closers_[at] + 1 : at + 1; }
  /// The first of `marks` outside brackets, or `to`.
  [[nodiscard]] int find(std::string_view marks, int from, int to) const;
  /// The parts between commas, without an empty last one.
  [[nodiscard]] std::vector<Range> split(int from, int to) const;
  /// The token after the `>` that closes the template arguments at `at`, or `at` if they are none.
  [[nodiscard]] int after_angles(int at) const;

  static Node make(Node::Kind kind, std::string_view text, int at, int end, Node a, Node b = {}, Node c = {});

 private:
  struct Cursor {
    int at;
    int to;
  };

  [[nodiscard]] const Token& next(const Cursor& c) const { return token(c.at < c.to ? c.at : -1); }
  Node assignment(Cursor& c);
  Node operation(Cursor& c, int weakest);
  Node prefixed(Cursor& c);
  Node suffixed(Cursor& c);
  Node primary(Cursor& c);
  Node items(int open, Node into);
  [[nodiscard]] std::string_view cast_at(const Cursor& c) const;

  const Tokens& tokens_;
  bool python_;
  const std::string& file_;
  std::vector<int> closers_;
  int depth_ = 0;
};

/// The bytes in a C integer type, or 0 if `type` is none.
int width_of_type(std::string_view type);

}  // namespace panelscope::init
