#include <algorithm>
#include <optional>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/document/input_file.hpp"
#include "engine/input/series/delimiter.hpp"
#include "engine/input/series/table.hpp"

namespace thermocline {
namespace {

constexpr std::size_t piece_size = 1U << 18U;
constexpr std::size_t longest_line = 1U << 20U;

std::string delimiter_name(char delimiter) {
  switch (delimiter) {
    case ',':
      return "separated by commas";
    case ';':
      return "separated by semicolons";
    case '\t':
      return "separated by tabs";
    case ' ':
      return "separated by spaces";
    case '|':
      return "separated by bars";
    default:
      return "one column";
  }
}

/// Holds only a window on the file, so that memory does not grow with the width of the rows.
class TextTable final : public Table {
 public:
  TextTable(std::string start, std::istream& rest, std::string name, const SeriesOptions& options)
      : stream_(&rest), name_(std::move(name)) {
    Encoding encoding = detect_encoding(start);
    if (encoding.mark_size == 0 && !options.encoding.empty()) encoding.name = options.encoding;
    if (!encoding.name.empty()) decoder_.emplace(encoding.name);
    start += read_up_to(rest, piece_size);
    append(std::string_view(start).substr(encoding.mark_size));
    if (window_.substr(0, 4096).find('\0') != std::string::npos) {
      throw InputError(name_, 0, "this is neither a text table nor an .xlsx workbook", "save it as CSV or .xlsx");
    }
    delimiter = options.delimiter != 0 ? options.delimiter : own_delimiter(options);
    format = "text, " + (encoding.name.empty() ? "" : encoding.name + ", ") + delimiter_name(delimiter);
  }

  bool next(Row& row) override {
    if (!find_line_end(0)) return false;
    row.line = ++line_;
    // A quoted cell may hold line ends, as a header with its unit below the name does.
    for (int extra = 0;; ++extra) {
      const std::string_view line(&window_[start_], length_);
      const std::string_view content = uncommented(line);
      row.is_comment = content.size() != line.size();
      if (split_cells(content, delimiter, row.cells) || row.is_comment) break;
      constexpr int most_extra_lines = 5;
      if (extra == most_extra_lines || !find_line_end(length_ + ending_)) {
        throw InputError(name_, row.line, "a quote is not closed", "close it, or remove it");
      }
      ++line_;
    }
    start_ += length_ + ending_;
    return true;
  }

 private:
  void append(std::string_view bytes) {
    at_end_ = bytes.empty();
    if (decoder_) {
      decoder_->decode(bytes, window_);
    } else {
      window_ += bytes;
    }
    if (at_end_ && window_.ends_with('\x1a')) window_.pop_back();  // DOS's end-of-file mark
  }

  /// Finds the first line end at least `skip` bytes into the current line. False if the file ends before that.
  bool find_line_end(std::size_t skip) {
    for (;;) {
      const std::string_view rest = std::string_view(window_).substr(std::min(start_, window_.size()));
      const auto* from = rest.begin() + std::min(skip, rest.size());
      const auto* end = std::find_if(from, rest.end(), [](char c) { return c == '\n' || c == '\r'; });
      length_ = static_cast<std::size_t>(end - rest.begin());
      const std::string_view tail = rest.substr(length_, 3);
      if (tail.size() == 3 || at_end_) {
        ending_ = tail == "\r\r\n" ? 3 : (tail.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, tail.size()));
        return skip < rest.size();
      }
      if (length_ > longest_line)
        throw InputError(name_, line_ + 1, "the line is longer than 1 MB", "give one row a line");
      window_.erase(0, start_);
      start_ = 0;
      append(read_up_to(*stream_, piece_size));
    }
  }

  char own_delimiter(const SeriesOptions& options) {
    constexpr std::size_t sample_size = 200;
    std::vector<std::string_view> lines;
    std::size_t at = 0;
    for (std::size_t line = 1; line < options.first_line && window_.find('\n', at) < window_.size() - 1; ++line)
      at = window_.find('\n', at) + 1;
    const std::size_t count = options.last_line > 0 ? options.last_line - options.first_line + 1 : sample_size;
    while (at < window_.size() && lines.size() < std::min(count, sample_size)) {
      const std::size_t end = std::min(window_.find_first_of("\r\n", at), window_.size());
      if (end > at) lines.emplace_back(&window_[at], end - at);
      at = end + 1;
    }
    // Excel's own hint.
    if (!lines.empty() && lines[0].size() == 5 && same_keyword(lines[0].substr(0, 4), "sep=")) return lines[0][4];
    return detect_delimiter(lines, name_, options.decimal_comma.value_or(false));
  }

  std::istream* stream_;
  std::string name_;
  std::optional<Decoder> decoder_;
  std::string window_;
  std::size_t start_ = 0;
  std::size_t length_ = 0;
  std::size_t ending_ = 0;
  std::size_t line_ = 0;
  bool at_end_ = false;
};

}  // namespace

std::unique_ptr<Table> open_text_table(std::string start, std::istream& rest, const std::string& name,
                                       const SeriesOptions& options) {
  return std::make_unique<TextTable>(std::move(start), rest, name, options);
}

}  // namespace thermocline
