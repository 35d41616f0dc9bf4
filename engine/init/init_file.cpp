// Tells a file's form and language, reads it, and says what the reading rests on.
#include "engine/init/init_file.hpp"

#include <algorithm>
#include <deque>
#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/init/choice.hpp"
#include "engine/init/forms.hpp"

namespace panelscope {
namespace init {
namespace {

constexpr std::size_t kMostNeighbours = 16;
/// How often a file is read again with a closed #if opened.
constexpr int kMostRetries = 40;

/// Text with every kind of line end made "\n".
std::string source_text(std::string_view bytes) {
  const std::string raw = decode_text(bytes);
  std::string text;
  for (std::size_t at = 0; at < raw.size(); ++at) {
    const bool doubled = raw[at] == '\r' && at + 1 < raw.size() &&
                         (raw[at + 1] == '\n' || raw.compare(at + 1, 2, "\r\n") == 0);
    if (!doubled) text += raw[at] == '\r' ? '\n' : raw[at];
  }
  return text;
}

Language language_of(std::string_view text, const std::string& file) {
  if (init_form_of(file) != InitForm::plain)
    return init_form_of(file) == InitForm::c ? Language::c : Language::python;
  if (among(std::filesystem::path(file).extension().string(), ".dts .dtsi .dtso .overlay .rs .go .js .ts"))
    return Language::c;
  int votes = 0;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find('\n', at), text.size());
    const std::string_view line = trimmed(text.substr(at, end - at));
    if (line.starts_with("# ") || line.starts_with("def ") || line.find("b\"\\x") != std::string_view::npos ||
        line.find("b'\\x") != std::string_view::npos) {
      votes += 2;
    } else if (line.ends_with(';') || line.ends_with('{') ||
               (line.ends_with('}') && line.find(';') != std::string_view::npos) || line.starts_with("//") ||
               line.starts_with("/*") || line.starts_with("#define")) {
      votes -= 2;
    }
  }
  return votes >= 0 ? Language::python : Language::c;
}

class SourceReader {
 public:
  SourceReader(std::string_view text, const std::string& file, const InitOptions& options, bool on_disk)
      : text_(text),
        file_(file),
        options_(options),
        on_disk_(on_disk),
        language_(language_of(text, file)),
        tokens_(tokenize(text, language_, file)) {
    for (std::string_view rest = options.name; !rest.empty();) {
      const std::string_view name = rest.substr(0, rest.find(','));
      rest.remove_prefix(std::min(name.size() + 1, rest.size()));
      if (!trimmed(name).empty()) names_.emplace_back(trimmed(name));
    }
  }

  InitFile read() {
    Chosen chosen = attempt(options_.defines);
    const chips::Sequence& sequence = chosen.reading.init.sequence;
    const auto chip = model_of(sequence);
    const bool other_chip = options_.model && chip && chip != options_.model;
    if (!chosen.found || other_chip || (!chosen.reading.refusal && !sets_voltages(sequence)))
      open_branches(chosen);
    if (chosen.reading.refusal) chosen.reading.refusal->raise(file_);
    return std::move(chosen.reading.init);
  }

 private:
  /// Where the unset names leave no start-up for the chip, looks for one behind each #if.
  void open_branches(Chosen& chosen) {
    std::deque<std::vector<std::string>> waiting;
    const auto enqueue = [&](const std::vector<std::string>& outer) {
      for (const ClosedBranch& branch : closed_) {
        std::vector<std::string> defines = outer;
        defines.insert(defines.end(), branch.defines.begin(), branch.defines.end());
        if (waiting.size() < kMostRetries && std::ranges::count(waiting, defines) == 0)
          waiting.push_back(defines);
      }
    };
    enqueue({});
    const std::vector<ClosedBranch> outermost = closed_;
    std::vector<Chosen> found;
    std::vector<chips::Sequence> sequences;
    std::vector<std::string> options;
    for (int tries = 0; !waiting.empty() && tries < kMostRetries && tries * tokens_.size() < 2 * kMaxTokens;
         ++tries, waiting.pop_front()) {
      std::vector<std::string> defines = options_.defines;
      defines.insert(defines.end(), waiting.front().begin(), waiting.front().end());
      Chosen other;
      try {
        other = attempt(defines);
      } catch (const Error&) {
        continue;  // This branch does not go with the others that are open.
      }
      if (!other.found) {
        std::erase_if(closed_, [&](const ClosedBranch& branch) {
          return std::ranges::count(outermost, branch.line, &ClosedBranch::line) > 0;
        });
        if (waiting.front().size() < 4) enqueue(std::vector(waiting.front()));
        continue;
      }
      const chips::Sequence& sequence = other.reading.init.sequence;
      if (chosen.found &&
          (!sets_voltages(sequence) || (options_.model && model_of(sequence) != options_.model)))
        continue;
      std::string option;
      for (const std::string& define : waiting.front())
        option += fmt::format("{}--define {}", option.empty() ? "" : " ", define);
      sequences.push_back(sequence);
      options.push_back(option);
      found.push_back(std::move(other));
    }
    if (found.empty()) return;
    std::vector<std::size_t> left = fitting(sequences, options_.model);
    std::vector<std::string> all;
    all.reserve(left.size());
    for (const std::size_t i : left) all.push_back(options[i].substr(options[i].rfind(' ') + 1));
    auto plain = named_for_chip(sequences, left, all);
    if (options_.model && std::ranges::count(all, options_.model, model_named_in) == 1)
      plain = std::ranges::find(all, options_.model, model_named_in) - all.begin();
    if (plain && left.size() > 1) {
      all.erase(all.begin() + static_cast<std::ptrdiff_t>(*plain));
      left = {left[*plain]};
      found[left[0]].reading.init.notes.push_back("the file has other start-ups for " +
                                                  spoken_list(all, "and"));
    }
    if (left.size() > 1) {
      chosen.reading.refusal = {
          outermost[0].line,
          fmt::format("the start-up depends on an #if. There is one each for {}", spoken_list(all, "and")),
          options[left[0]]};
    } else if (!chosen.found || sets_voltages(chosen.reading.init.sequence) ||
               count_commands(sequences[left[0]]) > 2 * count_commands(chosen.reading.init.sequence) ||
               found.size() > 1) {
      chosen = std::move(found[left[0]]);
      chosen.reading.init.notes.push_back(
          fmt::format("read as with {}, without which it has no start-up for the chip", options[left[0]]));
      if (auto& refusal = chosen.reading.refusal; refusal && !refusal->options.empty())
        refusal->options = options[left[0]] + ' ' + refusal->options;
    }
  }

  Defines defines_of(const std::vector<std::string>& texts) {
    Defines defines;
    for (const std::string& text : texts) {
      const auto [name, value] = text.find('=') == std::string::npos
                                     ? Assignment{text, "1"}
                                     : split_assignment("--define", text, "NAME=VALUE");
      const Tokens tokens = tokenize(texts_.emplace_back(value), Language::c, "--define");
      if (tokens.size() != 1 ||
          (!tokens[0].is_name() && (tokens[0].kind != Token::Kind::number || !number_of(tokens[0].text))))
        throw Error("--define {}: the value must be one number or one name", excerpt(text));
      defines[name] = tokens;
    }
    return defines;
  }

  const Tokens* neighbour(const std::string& name) {
    if (const auto known = neighbours_.find(name); known != neighbours_.end()) return &known->second;
    const std::filesystem::path own(file_);
    const std::filesystem::path path = own.parent_path() / std::filesystem::path(name).filename();
    std::error_code ignored;
    if (!on_disk_ || neighbours_.size() == kMostNeighbours || path.filename() == own.filename() ||
        !std::filesystem::is_regular_file(path, ignored))
      return nullptr;
    try {
      if (neighbour_bytes_ + std::filesystem::file_size(path, ignored) > kMaxInitBytes) return nullptr;
      const std::string& text = texts_.emplace_back(source_text(read_file(path, kMaxInitBytes, "a header")));
      neighbour_bytes_ += text.size();
      return &(neighbours_[name] = tokenize(text, language_, path.string()));
    } catch (const Error&) {
      return nullptr;  // The names that it would have given are then missed, and that is said.
    }
  }

  Chosen attempt(const std::vector<std::string>& define_texts) {
    const Defines defines = defines_of(define_texts);
    const Neighbours neighbours = [this](const std::string& name) { return neighbour(name); };
    Preprocessed source = language_ == Language::c ? preprocess(tokens_, defines, neighbours, file_)
                                                   : with_imports(tokens_, neighbours);
    closed_ = source.closed;
    work_ += source.tokens.size();
    Program program{language_, std::move(source.tokens)};
    Chosen chosen;
    if (auto tree =
            language_ == Language::c ? read_devicetree(program, options_, names_, file_) : std::nullopt) {
      chosen = {std::move(*tree), true};
    } else {
      program = (language_ == Language::c ? parse_c : parse_python)(std::move(program.tokens), file_);
      WalkOptions walk{options_.model, options_.model ? options_.model : model_named_in(text_), defines};
      std::vector<std::string> names;
      for (const std::string& name : names_) {
        const auto line = name.starts_with("line:") ? parse_integer(name.substr(5)) : std::nullopt;
        if (line) walk.branches.insert(static_cast<int>(*line));
        if (!line) names.push_back(name);
      }
      chosen = choose_sequence(program, walk, names, file_, work_);
      if (chosen.found && language_ == Language::c) add_gamma(program.tokens, source.unused, chosen.reading);
    }
    add_notes(source, chosen.reading);
    return chosen;
  }

  /// fbtft sends the gamma of its string after the start-up.
  static void add_gamma(const Tokens& tokens, const std::vector<Tokens>& unused_macros, Reading& reading) {
    std::vector<std::pair<chips::Sequence, int>> found;
    const auto look_in = [&](std::span<const Token> some) {
      for (std::size_t at = 0, end = 0; at < some.size() && found.size() < 2; at = end + 1) {
        for (end = at; end < some.size() && some[end].kind == Token::Kind::string;) ++end;
        const chips::Sequence gamma = end > at ? gamma_in(some.subspan(at, end - at)) : chips::Sequence();
        if (!gamma.empty() && (found.empty() || found[0].first != gamma))
          found.emplace_back(gamma, some[at].line);
      }
    };
    look_in(tokens);
    const bool used = !found.empty();
    for (const Tokens& macro : unused_macros) look_in(used ? std::span<const Token>() : macro);
    InitFile& init = reading.init;
    if (found.empty() || (!used && sends(init.sequence, chips::dcs::PGAMMA))) return;
    if (found.size() > 1 && !reading.refusal)
      reading.refusal = {found[1].second,
                         fmt::format("this gamma string differs from that of line {}. Take one of them out",
                                     found[0].second)};
    init.sequence.insert(init.sequence.end(), found[0].first.begin(), found[0].first.end());
    init.lines.resize(init.sequence.size(), found[0].second);
    init.notes.push_back(fmt::format("E0 and E1 are from the gamma string of line {}, which fbtft sends last",
                                     found[0].second));
  }

  static void add_notes(const Preprocessed& source, Reading& reading) {
    std::vector<std::string> unset;
    for (const Preprocessed::Decision& decision : source.decisions) {
      // An #if matters if it is near a command: its branch may have held the parameters.
      const auto place = reading.places.lower_bound(decision.from - 100);
      const bool matters = place != reading.places.end() && *place < decision.to + 8;
      if (matters && unset.size() < 20 && std::ranges::count(unset, decision.name) == 0)
        unset.emplace_back(decision.name);
    }
    std::vector<std::string>& notes = reading.init.notes;
    if (!unset.empty())
      notes.push_back(
          fmt::format("taken as unset in #if: {}. --define sets a name", spoken_list(unset, "and")));
    if (!source.headers.empty())
      notes.push_back(fmt::format("also read {} for names", excerpt(spoken_list(source.headers, "and"))));
  }

  std::string_view text_;
  const std::string& file_;
  const InitOptions& options_;
  bool on_disk_;
  Language language_;
  Tokens tokens_;
  std::vector<std::string> names_;
  /// What other tokens point into.
  std::deque<std::string> texts_;
  std::map<std::string, Tokens> neighbours_;
  std::size_t neighbour_bytes_ = 0;
  std::size_t work_ = 0;
  /// Those of the last attempt.
  std::vector<ClosedBranch> closed_;
};

void note_missing_commands(InitFile& init) {
  std::vector<std::string> missing;
  if (!sends(init.sequence, chips::dcs::SLPOUT)) missing.emplace_back("SLPOUT");
  if (!sends(init.sequence, chips::dcs::DISPON)) missing.emplace_back("DISPON");
  if (!missing.empty())
    init.notes.push_back(
        fmt::format("it has no {}, which the driver may send elsewhere", spoken_list(missing)));
}

/// Names in the file count only where the commands fit that chip as well as any.
void tell_chip(InitFile& init, std::string_view text, const InitOptions& options) {
  const int commands = count_commands(init.sequence);
  init.model = model_of(init.sequence);
  if (init.model) {
    if (const int faults = misfits(init.sequence, *init.model); faults > 2)
      init.notes.push_back(
          fmt::format("it is most like the {}, but {} of its {} commands do not fit that chip",
                      chips::model_name(*init.model), faults, commands));
    return;
  }
  auto named = model_named_in(std::filesystem::path(init.file).filename().string());
  if (!named) named = model_named_in(text);
  if (!named || misfits(init.sequence, *named) > std::min(misfits(init.sequence), commands / 3)) return;
  init.model = named;
  if (!options.model)
    init.notes.push_back(
        fmt::format("the commands do not tell the chip; the file names the {}", chips::model_name(*named)));
}

InitFile read_any(std::string_view bytes, const std::string& file, const InitOptions& options, bool on_disk) {
  if (bytes.size() > kMaxInitBytes)
    throw Error("{}: too large: a driver may have {} MiB at most", file, kMaxInitBytes >> 20);
  std::optional<InitFile> read = read_firmware(bytes, file);
  const std::string text = read ? "" : source_text(bytes);
  if (!read && trimmed(text).empty()) throw Error("{}: the file is empty", file);
  if (std::ranges::count(text, '\0') > 4)
    throw Error("{}: this is a binary file, and not a driver's source", file);
  if (const std::size_t escape = text.find("\x1B["); escape != std::string::npos)
    throw Error("{}:{}: this is a terminal's colour code. Save the file without them", file,
                std::ranges::count(text.substr(0, escape), '\n') + 1);
  if (!read) read = read_plain(text, file);
  InitFile init = read ? std::move(*read) : SourceReader(text, file, options, on_disk).read();
  init.file = file;
  check_size(init);
  if (init.sequence.empty()) throw Error("{}: nothing in {} can be read", file, init.origin);

  std::ranges::stable_sort(init.skipped, {}, &SkippedLine::line);
  std::size_t start = 0;
  int line = 1;
  for (SkippedLine& skipped : init.skipped) {
    for (; line < skipped.line; ++line) start = std::min(text.find('\n', start), text.size() - 1) + 1;
    skipped.text = excerpt(std::string_view(text).substr(start, text.find('\n', start) - start));
  }
  if (!read) note_missing_commands(init);
  tell_chip(init, text, options);
  return init;
}

}  // namespace
}  // namespace init

InitFile parse_init(std::string_view bytes, const std::string& file, const InitOptions& options) {
  return init::read_any(bytes, file, options, false);
}

InitFile read_init(const std::string& path, const InitOptions& options) {
  return init::read_any(read_file(path, kMaxInitBytes, "a driver"), path, options, true);
}

}  // namespace panelscope
