// Start-ups in devicetrees: fbtft's list of cells, and the values that Zephyr's drivers send in their own
// order.
#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/init/expressions.hpp"
#include "engine/init/forms.hpp"
#include "engine/init/tables.hpp"
#include "engine/init/vocabulary.hpp"

namespace panelscope::init {
namespace {

/// What a driver of Zephyr's sends. A step is a command, with `=` and its bytes or the name of a property, or
/// `+` and a wait. `?` sends a command only if the property is there, and `!` only if it is not.
struct ZephyrDriver {
  std::string_view compatible;
  std::string_view steps;
};
constexpr std::array<ZephyrDriver, 3> kZephyrDrivers{{
    {"ilitek,ili9341",
     "28 21?display-inversion ED=pwseqctrl E8=timctrla EA=timctrlb F7=pumpratioctrl CB=pwctrla CF=pwctrlb "
     "26=gamset B1=frmctr1 B6=disctrl C0=pwctrl1 C1=pwctrl2 C5=vmctrl1 C7=vmctrl2 E0=pgamctrl E1=ngamctrl "
     "F2=enable3g B0=ifmode F6=ifctl B7=etmod 11 +120 29"},
    {"sitronix,st7735r",
     "11 +120 B1=frmctr1 B2=frmctr2 B3=frmctr3 B4=invctr C0=pwctr1 C1=pwctr2 C2=pwctr3 C3=pwctr4 C4=pwctr5 "
     "C5=vmctr1 21?inversion-on 20!inversion-on 36=madctl 3A=colmod 2A=caset 2B=raset E0=gamctrp1 "
     "E1=gamctrn1 13 29"},
    {"sitronix,st7789v",
     "28 DF=cmd2en-param B2=porch-param BA=00 C6=0F B7=gctrl BB=vcom C2=01?vrhs C3=vrhs C4=vdvs "
     "D0=pwctrl1-param 36=mdac 3A=colmod C0=lcm 26=gamma 21!inversion-off 20?inversion-off E0=pvgam-param "
     "E1=nvgam-param B0=ram-param B1=rgb-param 11 +120 29"},
}};

struct TreeNode {
  std::string name;
  int at = 0;
  /// The tokens of each property's value.
  std::map<std::string, std::pair<int, int>, std::less<>> properties = {};
};

std::vector<TreeNode> nodes_of(const Tokens& tokens) {
  std::vector<TreeNode> open(1);
  std::vector<TreeNode> closed;
  std::string name;
  int start = 0;
  for (int at = 0; at < std::ssize(tokens); ++at) {
    if (tokens[at].is("{")) {
      if (open.size() > kMaxNesting) return {};
      open.push_back({name.substr(0, name.find(':')), start});
    } else if (tokens[at].is("}")) {
      if (open.size() > 1 && !open.back().properties.empty()) closed.push_back(std::move(open.back()));
      if (open.size() > 1) open.pop_back();
    } else if (among(tokens[at].text, "= ;")) {
      const int from = at + (tokens[at].is("=") ? 1 : 0);
      while (at < std::ssize(tokens) && !among(tokens[at].text, "; {")) ++at;
      if (!name.empty()) open.back().properties[name] = {std::min(from, at), at};
    } else {
      if (name.size() < 100) name += tokens[at].text.substr(0, 100);
      continue;
    }
    name.clear();
    start = at + 1;
  }
  closed.push_back(std::move(open[0]));
  return closed;
}

Value cell_of(const Node& node) {
  if (node.is(Node::Kind::binary))
    return calculate(node.text, cell_of(node.parts[0]), cell_of(node.parts[1]), false);
  const auto number = node.is(Node::Kind::number) ? number_of(node.text) : std::nullopt;
  return number ? Value::of(*number) : Value::missing(node.text);
}

class TreeReader {
 public:
  TreeReader(const Program& program, const std::string& file)
      : program_(program), tokens_(program.tokens), parser_(program.tokens, Language::c, file) {}

  /// Empty if the node is no display with a start-up.
  Events events_of(const TreeNode& node) {
    const auto& properties = node.properties;
    if (const auto init = properties.find("init");
        init != properties.end() && tokens_[init->second.first - 1].is("=")) {
      Value table = Value::of(List{cells(init->second)});
      table.at = init->second.first;
      const Decoded decoded = decode_table(table, program_);
      if (!decoded.events.empty()) return decoded.events;
      return {Event::at(decoded.fault_at, Event::Kind::refusal,
                        "the property init cannot be read: " + decoded.fault)};
    }
    const auto compatible = properties.find("compatible");
    if (compatible == properties.end()) return {};
    for (const ZephyrDriver& driver : kZephyrDrivers) {
      const auto [from, to] = compatible->second;
      if (std::any_of(tokens_.begin() + from, tokens_.begin() + to, [&](const Token& token) {
            return token.kind == Token::Kind::string && bytes_of(token.text) == driver.compatible;
          }))
        return zephyr(node, driver);
    }
    return {};
  }

 private:
  std::vector<Value> cells(std::pair<int, int> range) {
    std::vector<Value> values;
    bool bytes = false;
    for (int at = range.first; at < range.second && values.size() <= kMaxItems; ++at) {
      const std::string_view text = tokens_[at].text;
      if (among(text, "[ ]")) bytes = text == "[";
      if (among(text, "[ ] < > ,")) continue;
      const std::size_t first = values.size();
      const int from = at;
      if (text == "/" && at + 3 < range.second && tokens_[at + 1].is("bits")) {
        at += 3;
      } else if (bytes) {
        for (std::size_t i = text.starts_with("0x") ? 2 : 0; i < text.size(); i += 2)
          values.push_back(cell_of({Node::Kind::number, "0x" + std::string(text.substr(i, 2))}));
        for (Value& value : std::span(values).subspan(first)) value.name = {};
      } else {
        for (int depth = text == "(" ? 1 : 0; depth > 0 && at + 1 < range.second;) {
          ++at;
          depth += static_cast<int>(tokens_[at].is("(")) - static_cast<int>(tokens_[at].is(")"));
        }
        values.push_back(at - from < 100 ? cell_of(parser_.whole(from, at + 1)) : Value{});
      }
      for (Value& value : std::span(values).subspan(first)) value.at = from;
    }
    return values;
  }

  Events zephyr(const TreeNode& node, const ZephyrDriver& driver) {
    Events events;
    std::vector<std::string> missing;
    int given = 0;
    const auto has = [&](std::string_view name) {
      // The driver sets the swing only if it is given both values.
      if (among(name, "vrhs vdvs") && !(node.properties.contains("vrhs") && node.properties.contains("vdvs")))
        return false;
      return node.properties.contains(name);
    };
    for (std::string_view rest = driver.steps; !rest.empty();) {
      std::string_view step = rest.substr(0, rest.find(' '));
      rest.remove_prefix(std::min(step.size() + 1, rest.size()));
      if (const std::size_t mark = step.find_first_of("?!"); mark != std::string_view::npos) {
        if (has(step.substr(mark + 1)) != (step[mark] == '?')) continue;
        step = step.substr(0, mark);
      }
      if (step[0] == '+') {
        events.push_back({Event::Kind::wait, Value::of(*parse_number(step))});
        continue;
      }
      const std::string_view source = step.substr(std::min<std::size_t>(3, step.size()));
      Event command{Event::Kind::command, Value::of(chips::hex_bytes(step.substr(0, 2))[0])};
      std::vector<Value> bytes;
      if (source.size() == 2) bytes.push_back(Value::of(chips::hex_bytes(source)[0]));
      if (source.size() > 2) {
        if (!has(source)) missing.emplace_back(source);
        if (!has(source)) continue;
        const auto range = node.properties.find(source)->second;
        bytes = cells(range);
        command.value.at = range.first;
        ++given;
      }
      events.push_back(command);
      for (const Value& byte : bytes) events.push_back({Event::Kind::data, byte});
    }
    events.push_back(Event::at(
        -1, Event::Kind::note,
        "the order and the fixed commands are those of Zephyr's driver, and 29 is the application's"));
    if (!missing.empty())
      events.push_back(Event::at(
          -1, Event::Kind::note,
          fmt::format("the node lacks {}, so the chip's reset values stand", spoken_list(missing, "and"))));
    for (const std::string_view name : {"pixel-format", "rotation"}) {
      if (const auto found = node.properties.find(name); found != node.properties.end())
        events.push_back(Event::at(found->second.first, Event::Kind::aside,
                                   "what the driver makes of it depends on its version"));
    }
    return given > 1 ? events : Events();
  }

  const Program& program_;
  const Tokens& tokens_;
  ExpressionParser parser_;
};

}  // namespace

std::optional<Reading> read_devicetree(const Program& program, const InitOptions& options,
                                       const std::vector<std::string>& names, const std::string& file) {
  const Tokens& tokens = program.tokens;
  const auto opens_cells = [](const Token& a, const Token& b) { return a.is("=") && b.is("<"); };
  if (std::ranges::adjacent_find(tokens, opens_cells) == tokens.end()) return std::nullopt;
  TreeReader reader(program, file);
  std::vector<Reading> readings;
  std::vector<chips::Sequence> sequences;
  std::vector<std::string> labels;
  for (const TreeNode& node : nodes_of(tokens)) {
    const std::string label = fmt::format("line:{}", program.line_of(node.at));
    if (!names.empty() && names[0] != node.name && names[0] != label) continue;
    const Events events = reader.events_of(node);
    if (events.empty() || readings.size() == 64) continue;
    Reading& reading = readings.emplace_back(assemble(events, program));
    reading.init.origin = node.name.empty() ? "its properties" : "the node " + excerpt(node.name);
    if (const auto gamma = node.properties.find("gamma"); gamma != node.properties.end()) {
      const auto [from, to] = gamma->second;
      for (const chips::Step& step : gamma_in(std::span(tokens).subspan(from, to - from))) {
        reading.init.sequence.push_back(step);
        reading.init.lines.push_back(program.line_of(from));
      }
    }
    sequences.push_back(reading.init.sequence);
    labels.push_back(label);
  }
  if (readings.empty())
    throw Error(
        "{}: no node {}has an `init` property or the values of a Zephyr display. The start-up is in the "
        "driver's source",
        file, names.empty() ? "" : "of that name ");
  const std::vector<std::size_t> left = fitting(sequences, options.model);
  if (left.size() > 1) {
    std::vector<std::string> nodes;
    nodes.reserve(left.size());
    for (const std::size_t i : left)
      nodes.push_back(fmt::format("{} ({})", readings[i].init.origin, labels[i]));
    Refusal{0, "it has start-ups in " + spoken_list(nodes, "and"), "--init-name " + labels[left[0]]}.raise(
        file);
  }
  Reading& reading = readings[left[0]];
  if (readings.size() > 1)
    reading.init.notes.push_back(
        fmt::format("of its {} displays, no other fits the chip better", readings.size()));
  return std::move(reading);
}

}  // namespace panelscope::init
