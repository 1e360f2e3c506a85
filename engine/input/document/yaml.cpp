#include "engine/input/document/yaml.hpp"

#include <yaml-cpp/emitter.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include "engine/base/interrupt.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

using Kind = Node::Kind;

constexpr std::size_t longest_list = 500'000;
constexpr std::size_t most_values = 2'000'000;

[[noreturn]] void refuse(Position at, const std::string& message, const std::string& mend) {
  throw InputError({diagnostic_at(at, {}, message, mend)});
}

[[noreturn]] void refuse_nesting(Position at) {
  refuse(at, "values are nested more than " + std::to_string(max_nesting) + " deep",
         "check the brackets and the indents");
}

struct Extent {
  std::size_t values = 1;
  std::size_t depth = 0;
};

Extent extent_of(const Node& node) {
  Extent extent{1 + node.text.size() / 64, 0};
  for (const Node& child : node.children) {
    const Extent inner = extent_of(child);
    extent.values += inner.values + child.key.size() / 64;
    extent.depth = std::max(extent.depth, inner.depth + 1);
  }
  return extent;
}

/// Between brackets YAML cuts `1,5 kW` in two at the comma. This tells such a second half.
bool continues_number(const Node& previous, std::string_view text, Position at) {
  return previous.kind == Kind::scalar && !previous.text.empty() && is_digit(previous.text.back()) && !text.empty() &&
         is_digit(text.front()) && previous.at.line == at.line &&
         previous.at.column + previous.text.size() + 1 == at.column;
}

class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(const SourceText& source) : source_(&source) {}

  Node take_root() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { add(empty(Kind::null, mark), anchor); }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    if (tag == "!") check_closing_quote(mark);
    add(Node::scalar(value, position(mark)), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      refuse(position(mark), "this alias stands inside the value that it names", "write the value out");
    const Extent extent = extent_of(found->second);
    if (open_.size() + extent.depth > max_nesting) refuse_nesting(position(mark));
    alias_values_ += extent.values;
    if (alias_values_ > max_alias_values) {
      refuse(position(mark), "aliases expand to more than " + std::to_string(max_alias_values) + " values",
             "use fewer aliases of aliases");
    }
    add(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

  [[nodiscard]] Position position(const YAML::Mark& mark) const {
    return {source_, static_cast<std::size_t>(mark.line + 1), static_cast<std::size_t>(mark.column + 1)};
  }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor;
    std::optional<Node> key = {};
    std::list<Node> merged = {};
  };

  [[nodiscard]] Node empty(Kind kind, const YAML::Mark& mark) const {
    Node node = Node::scalar({}, position(mark));
    node.kind = kind;
    return node;
  }

  /// yaml-cpp lets an unclosed quote swallow the rest of the file. A text that is wrapped goes on further in.
  void check_closing_quote(const YAML::Mark& mark) const {
    const std::string& text = source_->text;
    const auto start = static_cast<std::size_t>(mark.pos);
    if (start >= text.size() || (text[start] != '"' && text[start] != '\'')) return;
    const auto indent_of = [&](std::size_t line) {
      return std::min(text.find_first_not_of(' ', line), text.size()) - line;
    };
    const std::size_t line = start - static_cast<std::size_t>(mark.column);
    bool is_wrapped = false;
    for (std::size_t at = start + 1; at < text.size(); ++at) {
      if (text[at] == '\n') {
        is_wrapped = true;
        const std::size_t indent = indent_of(at + 1);
        if (text[at + 1 + indent] != '\n' && indent <= indent_of(line)) break;
      } else if (text.compare(at, 2, text[start] == '"' ? "\\\"" : "''") == 0 || text.compare(at, 2, "\\\\") == 0) {
        ++at;
      } else if (text[at] == text[start]) {
        if (!is_wrapped || at + 1 == text.size() || std::string_view("\n ,]}:").find(text[at + 1]) != std::string::npos)
          return;
        break;
      }
    }
    refuse(position(mark), "this quote is not closed on its line", "add the closing quote");
  }

  void open(Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (open_.size() == max_nesting) refuse_nesting(position(mark));
    open_.push_back({empty(kind, mark), anchor});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    for (Node& entry : done.merged) {
      if (done.node.child(entry.key) == nullptr) done.node.children.push_back(std::move(entry));
    }
    add(std::move(done.node), done.anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    stop_if_asked();
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
    if (open_.empty()) {
      if (root_.kind > Kind::null && node.kind != Kind::null) {
        refuse(node.at, "a second document starts here", "keep one scenario in each file");
      }
      if (root_.kind <= Kind::null) root_ = std::move(node);
    } else if (open_.back().node.kind == Kind::list) {
      add_item(open_.back().node.children, std::move(node));
    } else if (!open_.back().key) {
      if (node.kind > Kind::scalar) refuse(node.at, "a key must be plain text", "check the brackets and the colons");
      open_.back().key = std::move(node);
    } else {
      add_entry(open_.back(), std::move(node));
    }
  }

  static void add_item(std::list<Node>& items, Node node) {
    const auto is_whole_number = [](const std::string& text) {
      return std::all_of(text.begin(), text.end(), is_digit);
    };
    if (!items.empty() && continues_number(items.back(), node.text, node.at) && is_whole_number(items.back().text) &&
        node.text.find_first_not_of("0123456789.:") != std::string::npos) {
      items.back().text += "," + node.text;
    } else {
      items.push_back(std::move(node));
    }
  }

  static void add_entry(Open& map, Node node) {
    const Node key = *std::exchange(map.key, std::nullopt);
    std::list<Node>& entries = map.node.children;
    if (node.kind == Kind::null && !entries.empty() && continues_number(entries.back(), key.text, key.at)) {
      entries.back().text += "," + key.text;
    } else if (key.text == "<<" && node.kind == Kind::map) {
      map.merged.splice(map.merged.end(), node.children);
    } else if (key.text == "<<" && node.kind == Kind::list) {
      for (Node& part : node.children) map.merged.splice(map.merged.end(), part.children);
    } else {
      node.key = key.text;
      node.key_at = key.at;
      if (node.kind == Kind::null) node.at = key.at;
      entries.push_back(std::move(node));
    }
  }

  const SourceText* source_;
  Node root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t alias_values_ = 0;
};

/// yaml-cpp reads all that is in brackets before it reports any of it, so the limits are checked ahead of it.
void check_size(const SourceText& source) {
  Position at{&source, 1, 0};
  std::vector<std::size_t> entries;  // in each bracket that is open
  std::size_t values = 0;
  bool in_comment = false;
  char previous = '\n';
  for (const char c : source.text) {
    const bool follows_sign = previous == '-' || previous == ':';
    previous = c;
    at.line += c == '\n' ? 1 : 0;
    in_comment = c == '#' || (in_comment && c != '\n');
    if ((c == ']' || c == '}') && !entries.empty()) entries.pop_back();
    if (in_comment) continue;
    if (c == '[' || c == '{') entries.push_back(0);
    if (entries.size() > 10 * max_nesting) refuse_nesting(at);
    const bool is_entry = c == ',' && !entries.empty();
    values += (entries.empty() ? follows_sign && (c == ' ' || c == '\n') : is_entry || c == '[' || c == '{') ? 1 : 0;
    if (values > most_values || (is_entry && ++entries.back() >= longest_list)) {
      refuse(at, "the file has more than the limit of 500,000 entries in brackets, or 2 million values in all",
             "move long lists of draws to a profile file, and give a study's values as a range");
    }
  }
}

void emit(YAML::Emitter& out, const Node& node) {
  const auto is_plain = [](const Node& child) { return child.kind <= Kind::scalar; };
  if (node.kind == Kind::scalar) {
    out << node.text;
  } else if (node.kind == Kind::null) {
    out << YAML::Null;
  } else {
    if (std::all_of(node.children.begin(), node.children.end(), is_plain)) out << YAML::Flow;
    out << (node.kind == Kind::map ? YAML::BeginMap : YAML::BeginSeq);
    for (const Node& child : node.children) {
      if (child.kind == Kind::absent) continue;
      if (node.kind == Kind::map) out << YAML::Key << child.key << YAML::Value;
      emit(out, child);
    }
    out << (node.kind == Kind::map ? YAML::EndMap : YAML::EndSeq);
  }
}

}  // namespace

Diagnostic diagnostic_at(Position at, std::string path, std::string message, std::string mend) {
  Diagnostic result{{}, at.line, at.column, std::move(path), std::move(message), std::move(mend), {}};
  if (at.source == nullptr) return result;
  result.file = at.source->name;
  const std::string& text = at.source->text;
  if (at.line == 0 || at.column == 0) return result;
  std::size_t start = 0;
  for (std::size_t line = 1; line < at.line && start < text.size(); ++line) {
    start = std::min(text.find('\n', start), text.size() - 1) + 1;
  }
  result.source_line = text.substr(start, text.find('\n', start) - start);
  result.column = display_width(std::string_view(result.source_line).substr(0, at.column - 1)) + 1;
  return result;
}

Node parse_yaml(const SourceText& source) {
  check_size(source);
  std::istringstream stream(source.text);
  TreeBuilder builder(source);
  try {
    YAML::Parser parser(stream);
    // A stray comma makes yaml-cpp find empty documents for ever.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents == 3) refuse({&source, 1, 0}, "this is not valid YAML", "look for a stray comma or \"---\"");
    }
  } catch (const YAML::Exception& error) {
    refuse(builder.position(error.mark), "this is not valid YAML: " + printable(error.msg),
           error.msg == YAML::ErrorMsg::UNKNOWN_TOKEN
               ? "put a value that starts with a sign such as % or @ in quotes"
               : "check the indent, the brackets and the quotes here and on the line before");
  }
  return builder.take_root();
}

std::string to_yaml(const Node& node, bool on_one_line) {
  YAML::Emitter out;
  if (on_one_line) out << YAML::Flow;
  emit(out, node);
  return out.c_str();
}

}  // namespace thermocline
