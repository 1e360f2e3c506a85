#include "engine/input/document/document.hpp"

#include <algorithm>
#include <optional>

#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/document/input_file.hpp"
#include "engine/input/document/yaml.hpp"

namespace thermocline {
namespace {

using Kind = Node::Kind;

/// A first line such as `# encoding: windows-1250`.
std::string declared_encoding(std::string_view bytes) {
  constexpr std::string_view lead = "# encoding:";
  if (!bytes.starts_with(lead)) return {};
  return std::string(trimmed(bytes.substr(lead.size(), bytes.find_first_of("\r\n") - lead.size())));
}

/// Line by line, so that one stray byte does not spoil the rest. All Windows code pages for European languages agree
/// on the degree sign, so only other letters make the guess worth a warning.
std::string as_utf8_lines(std::string_view bytes, const std::string& name, std::vector<std::string>& warnings) {
  if (is_utf8(bytes)) return std::string(bytes);
  std::string text;
  bool guessed = false;
  while (!bytes.empty()) {
    const std::string_view line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1);
    bytes.remove_prefix(line.size());
    guessed = guessed || (!is_utf8(line) && !is_utf8(replaced(std::string(line), "\xB0", "")));
    text += as_utf8(line);
  }
  if (guessed)
    warnings.push_back(
        name +
        " is not UTF-8, and is read as Windows-1252; a first line such as \"# encoding: windows-1250\" settles it");
  return text;
}

std::string decoded(std::string_view bytes, const std::string& name, std::vector<std::string>& warnings) {
  Encoding encoding = detect_encoding(bytes);
  bytes.remove_prefix(encoding.mark_size);
  if (encoding.name.empty() && !is_utf8(bytes)) encoding.name = declared_encoding(bytes);
  std::string text;
  if (encoding.name.empty()) {
    text = as_utf8_lines(bytes, name, warnings);
  } else {
    Decoder(encoding.name).decode(bytes, text);
  }
  if (text.ends_with('\x1a')) text.pop_back();  // DOS's end-of-file mark
  if (text.find('\0') != std::string::npos) throw InputError(name, 0, "this is not a text file", "give a YAML file");
  for (const std::string_view line_end : {"\r\r\n", "\r\n", "\r"}) text = replaced(std::move(text), line_end, "\n");
  return replaced(replaced(std::move(text), "\u00a0", " "), "\uFEFF", "");
}

/// Tabs in an indent move to the next multiple of `width`; any other tab is a space.
std::string without_tabs(const std::string& text, std::size_t width) {
  std::string result;
  std::size_t line_start = 0;
  bool in_indent = true;
  for (const char c : text) {
    if (c == '\t') {
      result.append(in_indent ? width - (result.size() - line_start) % width : 1, ' ');
      continue;
    }
    result += c;
    in_indent = c == '\n' || (in_indent && (c == ' ' || c == '-'));
    if (c == '\n') line_start = result.size();
  }
  return result;
}

bool same_tree(const Node& a, const Node& b) {
  return a.kind == b.kind && a.key == b.key && a.text == b.text &&
         std::equal(a.children.begin(), a.children.end(), b.children.begin(), b.children.end(), same_tree);
}

/// YAML forbids tabs in indents. They pass here if every usual tab width that parses gives the same tree.
std::string with_tabs_settled(const SourceText& source) {
  if (source.text.find('\t') == std::string::npos) return source.text;
  std::optional<Node> agreed;
  std::size_t agreed_width = 2;
  for (const std::size_t width : {2U, 4U, 8U}) {
    Node tree;
    try {
      tree = parse_yaml({source.name, without_tabs(source.text, width), {}});
    } catch (const InputError&) {
      continue;
    }
    if (agreed && !same_tree(*agreed, tree)) {
      const std::string_view before = std::string_view(source.text).substr(0, source.text.find('\t'));
      throw InputError(source.name, 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n')),
                       "indents mix tabs and spaces, so their meaning depends on the tab width",
                       "indent with spaces only");
    }
    agreed = std::move(tree);
    agreed_width = width;
  }
  return without_tabs(source.text, agreed_width);
}

void place(Node& node, Position at) {
  node.at = at;
  node.key_at = at;
  for (Node& child : node.children) place(child, at);
}

Node& child_for_setting(Node& parent, const std::string& name, std::string_view path, Position at) {
  if (Node* existing = parent.child(name)) return *existing;
  if (parent.kind == Kind::list || name.empty()) {
    throw InputError(
        {diagnostic_at(at, std::string(path), printable(path) + " names no value: there is no entry " + in_quotes(name),
                       "count a list's entries from 0, or give an entry's name")});
  }
  // An inlet that was given by its height alone keeps that.
  const bool is_inlet = same_keyword(parent.key, "inlet") || same_keyword(parent.key, "to");
  if (parent.kind == Kind::scalar && is_inlet && !same_keyword(name, "at")) {
    Node& height = parent.children.emplace_back(Node::scalar(parent.text, parent.at));
    height.key = "at";
    height.key_at = parent.at;
  }
  parent.kind = Kind::map;
  Node& added = parent.children.emplace_back();
  added.key = name;
  place(added, at);
  return added;
}

}  // namespace

Document::Document() { root_.kind = Kind::map; }

Document Document::load(const std::filesystem::path& file) {
  return parse(read_start(file, max_document_bytes + 1), as_utf8(file.string()), file.parent_path());
}

Document Document::parse(std::string_view bytes, const std::string& name, const std::filesystem::path& directory) {
  if (bytes.size() > max_document_bytes) {
    throw InputError(name, 0, "the file is larger than the limit of 10 MB",
                     "move long lists of draws to a profile file");
  }
  Document document;
  const auto source =
      std::make_shared<SourceText>(SourceText{name, decoded(bytes, name, document.warnings_), directory});
  source->text = with_tabs_settled(*source);
  document.sources_.push_back(source);
  document.root_ = parse_yaml(*source);
  if (document.root_.kind != Kind::map) {
    throw InputError(name, 0,
                     document.root_.kind <= Kind::null ? "the file is empty" : "the file has no keys and values",
                     "\"thermocline new electric\" writes a scenario to start from");
  }
  return document;
}

void Document::set(std::string_view assignment) {
  const std::string text = as_utf8(assignment);
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) {
    throw InputError(in_quotes(text) + " is not of the form KEY=VALUE", "write, for example, tank.volume=98l");
  }
  const std::string_view written = trimmed(std::string_view(text).substr(equals + 1));
  const auto source = std::make_shared<SourceText>(SourceText{printable(text), std::string(written), {}});
  sources_.push_back(source);
  const bool is_structured =
      !written.empty() && std::string_view("{[\"'").find(written.front()) != std::string_view::npos;
  Node value = is_structured ? parse_yaml(*source) : Node::scalar(source->text);
  place(value, {source.get(), 0, 0});
  set(trimmed(std::string_view(text).substr(0, equals)), std::move(value));
}

void Document::set(std::string_view path, Node value) {
  path = stored_path(path);
  const std::size_t star = path.find(".*.");
  if (const Node* list = star != std::string_view::npos ? root_.find(path.substr(0, star)) : nullptr;
      list != nullptr && list->kind == Kind::list) {
    for (std::size_t i = 0; i < list->children.size(); ++i)
      set(std::string(path).replace(star + 1, 1, std::to_string(i)), value);
    return;
  }
  const std::vector<std::string> parts = split(path, '.');
  if (parts.size() > max_nesting) throw InputError(in_quotes(path) + " is nested too deeply");
  Node* parent = nullptr;
  Node* node = &root_;
  for (const std::string& part : parts) {
    parent = node;
    node = &child_for_setting(*parent, part, path, value.at);
  }
  value.asked = false;  // whoever has read it elsewhere
  value.skipped = false;
  value.key = node->key;
  value.key_at = value.at;
  *node = std::move(value);
  if (same_keyword(node->key, "volume") || same_keyword(node->key, "power") || same_keyword(node->key, "capacity")) {
    if (!same_keyword(parent->key, "size_by")) {
      parent->children.remove_if([](const Node& sibling) { return same_keyword(sibling.key, "size_by"); });
    }
  }
}

std::vector<std::string> tank_paths(const Document& document) {
  const Node* list = document.root().find("tanks");
  if (list == nullptr || list->kind != Node::Kind::list) return {"tank"};
  std::vector<std::string> paths;
  while (paths.size() < list->children.size()) paths.push_back("tanks." + std::to_string(paths.size()));
  return paths;
}

void Document::erase(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  Node* parent = dot == std::string_view::npos ? &root_ : root_.find(path.substr(0, dot));
  const Node* doomed = root_.find(path);
  if (parent != nullptr) parent->children.remove_if([&](const Node& child) { return &child == doomed; });
}

}  // namespace thermocline
