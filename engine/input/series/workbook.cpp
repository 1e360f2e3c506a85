#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <deque>
#include <map>
#include <optional>
#include <utility>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/option_names.hpp"
#include "engine/input/series/table.hpp"
#include "engine/input/series/zipped_xml.hpp"

namespace thermocline {
namespace {

/// What a cell's number format makes of its number.
enum class Look { number, percent, date, clock };

std::size_t whole_number(std::string_view text) {
  std::size_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

Look look_of_code(std::string_view code) {
  std::string letters;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const bool is_duration = code.substr(i).starts_with("[h") || code.substr(i).starts_with("[H");
    if (code[i] == '"' || (code[i] == '[' && !is_duration)) {
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    } else if (code[i] == '\\' || code[i] == '_') {
      ++i;
    } else {
      letters += to_lower(code[i]);
    }
  }
  if (letters.find_first_of("dy") != std::string::npos) return Look::date;
  if (letters.find_first_of("hs") != std::string::npos) return Look::clock;
  return letters.find('%') != std::string::npos ? Look::percent : Look::number;
}

/// By ECMA-376. The ranges from 27 on are East Asian and Thai.
Look built_in_look(std::size_t id) {
  const auto within = [id](std::size_t first, std::size_t last) { return id >= first && id <= last; };
  if (within(18, 21) || within(32, 35) || within(45, 47)) return Look::clock;
  if (within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81)) return Look::date;
  return within(9, 10) ? Look::percent : Look::number;
}

/// Where a part's relationships lead: by their ids, and by the last word of their types.
std::map<std::string, std::string> links_of(const Archive& archive, const std::filesystem::path& part) {
  std::map<std::string, std::string> links;
  const std::filesystem::path folder = part.parent_path();
  archive.parse(folder / "_rels" / (part.filename().string() + ".rels"),
                {[&](std::string_view, const Attributes& link) {
                  const std::string target = (folder / link["Target"]).lexically_normal().relative_path();
                  links[std::string(link["Id"])] = target;
                  links[std::string(link["Type"].substr(link["Type"].rfind('/') + 1))] = target;
                }});
  return links;
}

struct Sheet {
  std::string name;
  std::string part;
  bool hidden;
};

/// All that the sheets of a workbook share.
struct Book {
  explicit Book(const Archive& archive) {
    const std::string main = links_of(archive, "").emplace("officeDocument", "xl/workbook.xml").first->second;
    if (!archive.has(main) || !main.ends_with(".xml")) archive.fail("is not in the .xlsx format");
    std::map<std::string, std::string> targets = links_of(archive, main);
    archive.parse(main, {[&](std::string_view name, const Attributes& has) {
                    if (name == "workbookPr" && (has["date1904"] == "1" || has["date1904"] == "true"))
                      day_of_1970 = 24107;
                    if (name != "sheet") return;
                    const bool hidden = !has["state"].empty() && has["state"] != "visible";
                    sheets.push_back({std::string(has["name"]), targets[std::string(has["id"])], hidden});
                  }});
    read_strings(archive, targets.emplace("sharedStrings", "xl/sharedStrings.xml").first->second);
    read_looks(archive, targets.emplace("styles", "xl/styles.xml").first->second);
  }

  void read_strings(const Archive& archive, const std::string& part) {
    bool is_phonetic = false;
    archive.parse(part, {[&](std::string_view name, const Attributes&) {
                           if (name == "si") strings.emplace_back();
                           if (name == "rPh") is_phonetic = true;
                         },
                         [&](std::string_view name, const std::string& text) {
                           if (name == "rPh") is_phonetic = false;
                           if (name == "t" && !strings.empty() && !is_phonetic) strings.back() += text;
                         }});
  }

  void read_looks(const Archive& archive, const std::string& part) {
    std::map<std::size_t, Look> custom;
    bool in_cell_formats = false;
    archive.parse(part, {[&](std::string_view name, const Attributes& has) {
                           const std::size_t id = whole_number(has["numFmtId"]);
                           if (name == "numFmt") custom.emplace(id, look_of_code(has["formatCode"]));
                           if (name == "cellXfs") in_cell_formats = true;
                           if (name != "xf" || !in_cell_formats) return;
                           looks.push_back(custom.contains(id) ? custom[id] : built_in_look(id));
                         },
                         [&](std::string_view name, const std::string&) {
                           if (name == "cellXfs") in_cell_formats = false;
                         }});
  }

  /// A numeric cell as text that means the same to the reader of text tables.
  [[nodiscard]] std::string number_text(const std::string& stored, std::size_t style) const {
    const std::optional<Number> number = parse_number(stored);
    if (!number) return stored;
    const Look look = style < looks.size() ? looks[style] : Look::number;
    const double days = number->value;
    constexpr double last_day = 2958465;  // of the year 9999
    if (look == Look::percent) return fmt::format("{:.12f}%", 100 * days);
    if (look == Look::number || days < 0 || days > last_day) {
      return number->mark == DecimalMark::doubtful_point ? stored + "0" : stored;
    }
    const long long seconds = std::llround(days * units::day);
    constexpr double first_plausible_date = 3000;
    if (days >= first_plausible_date) return iso_text(static_cast<double>(seconds) - day_of_1970 * units::day);
    return fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }

  std::vector<Sheet> sheets;
  std::vector<std::string> strings;
  std::vector<Look> looks;
  double day_of_1970 = 25569;
};

class SheetReader {
 public:
  SheetReader(const Archive& archive, const Book& book, const Sheet& sheet)
      : book_(&book),
        xml_(archive, sheet.part,
             {[this](std::string_view name, const Attributes& has) { start(name, has); },
              [this](std::string_view name, const std::string& text) { end(name, text); }}) {}

  bool next(Row& row) {
    while (ready_.empty() && xml_.advance()) {
    }
    if (ready_.empty()) return false;
    // A sheet leaves empty rows out. The reader must see them, for they may stand for missing values.
    row.cells.clear();
    row.line = ++line_;
    if (line_ < ready_.front().number) return true;
    current_ = std::move(ready_.front());
    ready_.pop_front();
    for (const std::string& cell : current_.cells) row.cells.push_back(trimmed(cell));
    row.is_comment = row.cell(0).starts_with('#') && !is_missing(row.cell(0));
    return true;
  }

 private:
  static constexpr std::size_t most_columns = 1024;
  static constexpr std::size_t most_rows = 1U << 20U;

  struct Stored {
    std::size_t number = 0;
    std::vector<std::string> cells;
  };

  void start(std::string_view name, const Attributes& has) {
    if (name == "row") {
      open_ = {std::min(whole_number(has["r"]), most_rows), {}};
      column_ = 0;
    } else if (name == "c") {
      std::size_t lettered = 0;
      for (const char c : has["r"].substr(0, 3))
        lettered = is_letter(c) ? 26 * lettered + static_cast<std::size_t>(to_lower(c) - 'a' + 1) : lettered;
      column_ = lettered > 0 ? lettered : column_ + 1;
      type_ = has["t"];
      style_ = whole_number(has["s"]);
      lacks_result_ = false;
    } else if (name == "f" || name == "rPh") {
      (name == "f" ? lacks_result_ : is_phonetic_) = true;
    }
  }

  void end(std::string_view name, const std::string& text) {
    if (name == "row") ready_.push_back(std::exchange(open_, {}));
    if (name == "rPh") is_phonetic_ = false;
    if (name == "v" && (!text.empty() || type_ == "str")) lacks_result_ = false;
    const bool is_uncalculated = name == "c" && lacks_result_;
    if ((name != "v" && name != "t" && !is_uncalculated) || is_phonetic_ || column_ == 0 || column_ > most_columns)
      return;
    open_.cells.resize(std::max(open_.cells.size(), column_));
    std::string& cell = open_.cells[column_ - 1];
    constexpr std::size_t longest_kept = 500;
    if (is_uncalculated) {
      cell = uncalculated_formula;
    } else if (type_ == "s") {
      const std::size_t index = whole_number(text);
      cell = index < book_->strings.size() ? book_->strings[index].substr(0, longest_kept) : "#REF!";
    } else if (type_ == "b") {
      cell = text == "1" ? "TRUE" : "FALSE";
    } else {
      cell += type_.empty() || type_ == "n" ? book_->number_text(text, style_) : text;
    }
  }

  const Book* book_;
  std::deque<Stored> ready_;
  Stored open_;
  Stored current_;
  std::string type_;
  bool lacks_result_ = false;  ///< the cell has a formula, and so far no value
  bool is_phonetic_ = false;
  std::size_t style_ = 0;
  std::size_t column_ = 0;
  std::size_t line_ = 0;
  XmlStream xml_;
};

class WorkbookTable final : public Table {
 public:
  WorkbookTable(std::string bytes, const std::string& name, const std::string& wanted)
      : archive_(std::move(bytes), name), book_(archive_) {
    const Sheet& sheet = choose(name, wanted);
    format = "workbook, sheet " + in_quotes(sheet.name);
    reader_.emplace(archive_, book_, sheet);
  }

  bool next(Row& row) override { return reader_->next(row); }

 private:
  [[nodiscard]] bool has_numbers(const Sheet& sheet) const {
    SheetReader reader(archive_, book_, sheet);
    constexpr std::size_t rows_searched = 200;
    for (Row row; reader.next(row) && row.line < rows_searched;) {
      if (std::any_of(row.cells.begin(), row.cells.end(), [](std::string_view cell) { return parse_number(cell); }))
        return true;
    }
    return false;
  }

  [[nodiscard]] const Sheet& choose(const std::string& name, const std::string& wanted) const {
    constexpr std::size_t most_sheets = 1000;
    if (book_.sheets.empty() || book_.sheets.size() > most_sheets) archive_.fail("has no sheet, or more than 1000");
    std::vector<std::string> names;
    std::vector<const Sheet*> candidates;
    for (const Sheet& sheet : book_.sheets) {
      names.push_back(in_quotes(sheet.name));
      if (!wanted.empty() && same_keyword(trimmed(sheet.name), wanted)) return sheet;
      if (wanted.empty() && !sheet.hidden && candidates.size() < 2 && has_numbers(sheet)) candidates.push_back(&sheet);
    }
    const std::size_t number = std::all_of(wanted.begin(), wanted.end(), is_digit) ? whole_number(wanted) : 0;
    if (number >= 1 && number <= book_.sheets.size()) return book_.sheets[number - 1];
    if (wanted.empty() && candidates.size() < 2) return candidates.empty() ? book_.sheets.front() : *candidates.front();
    throw InputError(name, 0, wanted.empty() ? "several sheets hold numbers" : "there is no sheet " + in_quotes(wanted),
                     "give " + option("sheet") + " as one of " + join(names));
  }

  Archive archive_;
  Book book_;
  std::optional<SheetReader> reader_;
};

}  // namespace

std::unique_ptr<Table> open_workbook(std::string bytes, const std::string& name, const std::string& sheet) {
  return std::make_unique<WorkbookTable>(std::move(bytes), name, sheet);
}

}  // namespace thermocline
