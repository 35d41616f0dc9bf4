#include "engine/init/tokens.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"

namespace panelscope::init {
namespace {

/// Numbers and commas in a row, beyond which a list is taken for a font or a picture.
constexpr std::size_t kLongestRun = 40'000;
constexpr std::size_t kLongestWord = 200;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool in_word(char letter) { return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_'; }

class Tokenizer {
 public:
  Tokenizer(std::string_view text, Language language) : text_(text), python_(language == Language::python) {}

  std::optional<Token> next() {
    skip_space();
    if (at_ >= text_.size()) return std::nullopt;
    Token token{.starts_line = fresh_line_ && brackets_ == 0, .indent = indent_, .line = line_};
    fresh_line_ = false;
    const std::size_t start = at_;
    token.kind = take();
    token.text = text_.substr(start, at_ - start);
    if (python_ && token.opens()) ++brackets_;
    if (python_ && token.closes() && brackets_ > 0) --brackets_;
    return token;
  }

 private:
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\n';
  }
  [[nodiscard]] bool sees(std::string_view mark) const { return text_.substr(at_).starts_with(mark); }

  void move_to(std::size_t end) {
    for (; at_ < std::min(end, text_.size()); ++at_) line_ += text_[at_] == '\n' ? 1 : 0;
  }

  void skip_space() {
    while (at_ < text_.size()) {
      const auto letter = static_cast<unsigned char>(peek());
      if (letter == '\n') {
        move_to(at_ + 1);
        fresh_line_ = true;
        indent_ = 0;
      } else if (letter <= ' ' || letter >= 0x7F) {
        indent_ = letter == '\t' ? indent_ / 8 * 8 + 8 : indent_ + (letter < 0xC0 ? 1 : 0);
        ++at_;
      } else if (letter == '\\') {
        const std::size_t after = std::min(text_.find_first_not_of(" \t", at_ + 1), text_.size() - 1);
        move_to(text_[after] == '\n' ? after + 1 : at_ + 1);
      } else if (sees(python_ ? "#" : "//")) {
        skip_comment();
      } else if (!python_ && sees("/*")) {
        move_to(std::min(text_.find("*/", at_ + 2), text_.size()) + 2);
      } else {
        return;
      }
    }
  }

  /// In C a backslash continues a comment, but not one that is the second byte of a GBK or Shift JIS letter.
  void skip_comment() {
    move_to(text_.find('\n', at_));
    while (!python_ && at_ < text_.size() && text_[at_ - 1] == '\\' &&
           static_cast<unsigned char>(text_[at_ - 2]) < 0x80)
      move_to(text_.find('\n', at_ + 1));
  }

  Token::Kind take() {
    const std::size_t start = at_;
    if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
      const bool decimal = !sees("0x") && !sees("0X");
      const auto goes_on = [&] {
        if (peek() == '.') return peek(1) != '.' && decimal;
        if (peek() == '\'') return !python_ && in_word(peek(1));
        if (peek() == '-') return decimal && (text_[at_ - 1] == 'e' || text_[at_ - 1] == 'E');
        return in_word(peek());
      };
      while (at_ - start < kLongestWord && goes_on()) ++at_;
      return Token::Kind::number;
    }
    while (at_ - start < kLongestWord && in_word(peek())) ++at_;
    const bool prefix =
        at_ == start || (at_ - start <= 2 && among(text_.substr(start, at_ - start), "b B r f u rb br"));
    if (prefix && (peek() == '"' || peek() == '\'')) {
      const bool character = !python_ && peek() == '\'';
      if (take_string()) return character ? Token::Kind::number : Token::Kind::string;
    }
    if (at_ > start) return Token::Kind::name;
    for (const std::size_t size : {3, 2}) {
      const std::string_view mark = text_.substr(at_, size);
      if (among(mark, "<<= >>= ... << >> <= >= == != && || += -= *= /= |= &= ^= %= -> :=") ||
          among(mark, python_ ? "// **" : "++ -- :: ##")) {
        at_ += mark.size();
        return Token::Kind::mark;
      }
    }
    ++at_;
    return Token::Kind::mark;
  }

  /// A string that is not closed ends with its line. An apostrophe in C that opens no character is a mark.
  bool take_string() {
    const bool triple = python_ && peek(1) == peek() && peek(2) == peek();
    const std::string_view quote = text_.substr(at_, triple ? 3 : 1);
    const bool character = !python_ && quote == "'";
    std::size_t end = at_ + quote.size();
    while (end < text_.size() && !text_.substr(end).starts_with(quote) && (triple || text_[end] != '\n')) {
      if (character && end > at_ + 5) return false;
      end += text_[end] == '\\' ? 2 : 1;
    }
    const bool closed = end < text_.size() && text_[end] != '\n';
    if (character && !closed) return false;
    move_to(closed ? end + quote.size() : end);
    return true;
  }

  std::string_view text_;
  bool python_;
  std::size_t at_ = 0;
  int line_ = 1;
  int indent_ = 0;
  int brackets_ = 0;
  bool fresh_line_ = true;
};

}  // namespace

Tokens tokenize(std::string_view text, Language language, const std::string& file) {
  Tokenizer tokenizer(text, language);
  Tokens tokens;
  std::size_t run = 0;
  while (const auto token = tokenizer.next()) {
    run = token->kind == Token::Kind::number || token->is(",") ? run + 1 : 0;
    if (run < kLongestRun) tokens.push_back(*token);
    if (run == kLongestRun) {
      tokens.resize(tokens.size() - (kLongestRun - 2));
      tokens.push_back(
          {.kind = Token::Kind::name, .line = token->line, .text = "a list of 20000 numbers or more"});
    }
    if (tokens.size() > kMaxTokens)
      throw Error("{}:{}: too long: a driver may have {} words and marks at most", file, token->line,
                  kMaxTokens);
  }
  return tokens;
}

std::optional<double> number_of(std::string_view text) {
  if (text.ends_with('\'')) {
    const std::string letter = bytes_of(text);
    return letter.size() == 1 ? std::optional<double>(static_cast<unsigned char>(letter[0])) : std::nullopt;
  }
  std::string digits = lower_case(text);
  std::erase_if(digits, [](char letter) { return letter == '_' || letter == '\''; });
  const bool prefixed = digits.size() > 2 && digits[0] == '0' && among(digits.substr(1, 1), "x b o");
  if (!prefixed && digits.find('.') != std::string::npos) {
    if (digits.ends_with('f')) digits.pop_back();
    return parse_number(digits);
  }
  int base = digits.starts_with('0') ? 8 : 10;
  if (prefixed) base = digits[1] == 'x' ? 16 : (digits[1] == 'b' ? 2 : 8);
  std::uint32_t value = 0;
  const char* last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data() + (prefixed ? 2 : 0), last, value, base);
  if (error != std::errc{}) return std::nullopt;
  if (end == last || among({end, last}, "u l ul lu ll ull u8 u16 u32 i32 usize ms")) return value;
  return base == 10 ? parse_number(digits) : std::nullopt;
}

std::string bytes_of(std::string_view text) {
  const std::size_t open = text.find_first_of("\"'");
  const bool raw = text.substr(0, open).find('r') != std::string_view::npos;
  text.remove_prefix(open);
  const std::size_t quotes = text.size() >= 6 && text[1] == text[0] && text[2] == text[0] ? 3 : 1;
  text = text.substr(quotes, text.size() - std::min(text.size(), 2 * quotes));
  std::string bytes;
  for (std::size_t at = 0; at < text.size();) {
    const char letter = text[at++];
    if (letter != '\\' || raw || at == text.size()) {
      bytes += letter;
    } else if (text[at] == 'x' || (text[at] >= '0' && text[at] <= '7')) {
      const bool hex = text[at] == 'x';
      const std::string_view digits = text.substr(at + (hex ? 1 : 0), hex ? 2 : 3);
      unsigned value = 0;
      at = std::from_chars(digits.data(), digits.data() + digits.size(), value, hex ? 16 : 8).ptr -
           text.data();
      bytes += static_cast<char>(value);
    } else if (const std::size_t code = std::string_view("abtnvfr").find(text[at]);
               code != std::string::npos) {
      bytes += static_cast<char>('\a' + code);
      ++at;
    } else if (text[at++] != '\n') {
      bytes += text[at - 1];
    }
  }
  return bytes;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 90;
  std::string line;
  for (const char letter : trimmed(text)) {
    if (line.size() == kLongest) return line + "...";
    const auto code = static_cast<unsigned char>(letter);
    const char shown = code <= ' ' ? ' ' : (code < 0x7F ? letter : '?');
    if ((code > ' ' && code < 0x7F) || !line.ends_with(shown)) line += shown;
  }
  return line;
}

}  // namespace panelscope::init
