#include "results/result_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <deque>

#include "io/json.hpp"
#include "io/line_reader.hpp"
#include "io/scanner.hpp"
#include "io/table.hpp"
#include "pipeline/shard.hpp"
#include "words/text.hpp"
#include "words/utf8.hpp"

namespace wordrec {
namespace {

enum Column : std::uint8_t {
  file,
  id,
  length,
  alphabet_size,
  strategy,
  model,
  queries,
  bound,
  info_bound,
  verified,
  map,
  column_count
};
constexpr std::array<std::string_view, column_count> column_names{
    "file",    "id",    "length",     "alphabet_size", "strategy", "model",
    "queries", "bound", "info_bound", "verified",      "map"};
constexpr std::string_view damaged = "the results file is damaged; make it again";

std::size_t column_named(std::string_view name) {
  return static_cast<std::size_t>(std::find(column_names.begin(), column_names.end(), name) -
                                  column_names.begin());
}

class ResultReader {
 public:
  explicit ResultReader(const std::string& path) : lines_(path) {}

  void read(const std::function<void(const Result&)>& visit) {
    bool is_first = true;
    while (const std::optional<std::string_view> whole = lines_.next()) {
      std::string_view line = whole->substr(0, whole->find_last_not_of("\r\n") + 1);
      if (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
      if (consists_of(line, " \t,;")) continue;
      if (ShardSeal::is_one(line)) {
        is_first = false;
        continue;
      }
      if (std::exchange(is_first, false)) choose_format(line);
      // Files that were joined with cat have their header several times.
      if (line == header_) continue;
      if (format_ == TableFormat::jsonl) {
        read_object(line);
      } else {
        read_fields(line, whole->ends_with('\n'));
      }
      visit(result());
    }
    if (is_first)
      throw InputError(
          fmt::format("{}: the file is empty, expected the results of wordrec run or sweep", lines_.name()));
  }

 private:
  void choose_format(std::string_view line) {
    format_ = line.starts_with('{')                       ? TableFormat::jsonl
              : line.find('\t') != std::string_view::npos ? TableFormat::tsv
                                                          : TableFormat::csv;
    if (format_ == TableFormat::jsonl) return;
    separator_ = format_ == TableFormat::tsv ? '\t' : line.find(',') != std::string_view::npos ? ',' : ';';
    header_ = line;
    split_fields(
        line, [&](std::size_t /*index*/, std::string_view name) { columns_.push_back(column_named(name)); });
    for (std::size_t column = 0; column < map; ++column) {
      if (std::find(columns_.begin(), columns_.end(), column) == columns_.end()) not_ours(column);
    }
  }

  [[noreturn]] void not_ours(std::size_t column) const {
    lines_.fail(fmt::format(
        "there is no column '{}', so these are not the results of wordrec run or sweep; give such a file",
        column_names[column]));
  }

  /// Calls take(index, text) for each field, and returns how many there are.
  template <class Take>
  std::size_t split_fields(std::string_view line, const Take& take) {
    unquoted_.clear();
    std::size_t index = 0;
    for (std::size_t at = 0; at <= line.size(); ++at) {
      std::string_view field;
      if (at < line.size() && line[at] == '"') {
        field = unquote(line, at);
      } else {
        const std::size_t begin = at;
        while (at < line.size() && line[at] != separator_) ++at;
        field = line.substr(begin, at - begin);
      }
      if (format_ == TableFormat::csv && field.starts_with('\'') && needs_apostrophe(field.substr(1)))
        field.remove_prefix(1);
      take(index++, field);
    }
    return index;
  }

  std::string_view unquote(std::string_view line, std::size_t& at) {
    std::string& text = unquoted_.emplace_back();
    for (++at; at < line.size(); text += line[at++]) {
      if (line[at] != '"') continue;
      if (++at == line.size() || line[at] == separator_) return text;
      if (line[at] != '"') break;
    }
    lines_.fail(
        fmt::format("a quotation mark is out of place, so this is not a results file, or {}", damaged));
  }

  void read_fields(std::string_view line, bool has_end) {
    const std::size_t count = split_fields(line, [&](std::size_t index, std::string_view field) {
      if (index < columns_.size() && columns_[index] < column_count) fields_[columns_[index]] = field;
    });
    if (count != columns_.size())
      lines_.fail(
          fmt::format("found {}, expected {}: {}", counted(count, "field"), columns_.size(), damaged));
    // A cut in `verified` shows by itself.
    if (!has_end && columns_.back() != verified)
      lines_.fail(fmt::format("the last line has no end, and may be truncated: {}", damaged));
  }

  void read_object(std::string_view line) {
    std::array<bool, column_count> found{};
    fields_[map] = {};
    const bool parsed = json_.parse(line, [&](std::string_view key, std::string_view value) {
      const std::size_t column = column_named(key);
      if (column == column_count) return;
      fields_[column] = value;
      found[column] = true;
    });
    if (!parsed) lines_.fail(fmt::format("this line is not a JSON object: {}", damaged));
    for (std::size_t column = 0; column < map; ++column) {
      if (!found[column]) not_ours(column);
    }
  }

  [[noreturn]] void bad_field(Column column, std::string_view expected) const {
    lines_.fail(fmt::format("{} is '{}', expected {}: {}", column_names[column],
                            utf8::printable(fields_[column], 30), expected, damaged));
  }

  [[nodiscard]] std::uint64_t number(Column column, std::uint64_t most = std::uint64_t{1} << 48) const {
    // pandas writes a column that has an NA back with ".0", and the NA as nothing.
    const std::string_view text = fields_[column];
    const std::optional<std::uint64_t> value =
        parse_number(text.ends_with(".0") ? text.substr(0, text.size() - 2) : text);
    if (!value || *value > most) bad_field(column, fmt::format("a whole number up to {}", most));
    return *value;
  }

  [[nodiscard]] bool truth(Column column) const {
    // R, pandas and spreadsheets change the case.
    const std::string_view text = fields_[column];
    if (text == "true" || text == "TRUE" || text == "True") return true;
    if (text != "false" && text != "FALSE" && text != "False") bad_field(column, "true or false");
    return false;
  }

  [[nodiscard]] Result result() const {
    if (fields_[strategy].empty()) bad_field(strategy, "a name");
    return {.file = fields_[file],
            .id = fields_[id],
            .strategy = fields_[strategy],
            .model = fields_[model],
            .map = fields_[map],
            .length = number(length, max_word_length),
            .alphabet_size = number(alphabet_size, max_alphabet_size),
            .queries = number(queries),
            .info_bound = number(info_bound),
            .bound = fields_[bound] == "NA" || fields_[bound].empty() ? std::nullopt
                                                                      : std::optional(number(bound)),
            .verified = truth(verified)};
  }

  LineReader lines_;
  TableFormat format_ = TableFormat::tsv;
  char separator_ = '\t';
  std::string header_;
  std::vector<std::size_t> columns_;
  JsonParser json_;
  std::deque<std::string> unquoted_;
  std::array<std::string_view, column_count> fields_;
};

}  // namespace

void for_each_result(const std::string& path, const std::function<void(const Result&)>& visit) {
  ResultReader(path).read(visit);
}

}  // namespace wordrec
