#include "results/tables/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/bytes/read_ahead.hpp"
#include "input/formats/scanner.hpp"
#include "shards/shard.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "words/letter_map.hpp"

namespace wordrec {
namespace {

constexpr std::size_t chunk_bytes = 256 << 10;
constexpr std::size_t most_line_bytes = 256 << 20;

/// Our tables escape a CR within a field, so any that is left ends a line.
void end_lines_with_lf(Text& text) {
  if (view_of(text).find('\r') == std::string_view::npos) return;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\r' && at + 1 < text.size() && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

/// Moves the first line out of `rest`, and returns it without its end or a byte-order mark.
std::string_view take_line(std::string_view& rest) {
  std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  if (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  return line;
}

/// Excel takes the separator from a first line such as "sep=;".
bool is_filler(std::string_view line) {
  return consists_of(line, " \t,;") || (line.size() == 5 && line.starts_with("sep="));
}

/// People pad headers, and change their case.
Column column_named(std::string_view name) {
  name = trimmed(name);
  const auto is_it = [name](std::string_view known) {
    return std::equal(
        name.begin(), name.end(), known.begin(), known.end(),
        [](unsigned char a, unsigned char b) { return utf8::fold_case(a) == utf8::fold_case(b); });
  };
  return static_cast<Column>(std::find_if(column_names.begin(), column_names.end(), is_it) -
                             column_names.begin());
}

std::string lacking(Column column, std::string_view so) {
  return fmt::format("there is no column '{}', so {}; give such a file", name_of(column), so);
}

}  // namespace

TableReader::TableReader(const Input& input, const Warn& warn)
    : name_(shown_name(input.name)), warn_(warn), input_(open_reading_ahead(input, warn)) {
  bool is_empty_shard = false;
  for (TableChunk chunk; cut(chunk);) {
    header_line_ = chunk.first_line;
    for (std::string_view rest = view_of(chunk.text); !rest.empty(); ++header_line_) {
      const std::string_view line = take_line(rest);
      is_empty_shard = is_empty_shard || ShardFooter::is_one(line);
      if (is_filler(line) || ShardFooter::is_one(line)) continue;
      read_header(line);
      first_chunk_ = std::move(chunk);
      return;
    }
  }
  if (!is_empty_shard)
    throw InputError(fmt::format("{}: the file is empty, expected a table that wordrec wrote", name_));
}

bool TableReader::cut(TableChunk& chunk) {
  for (std::size_t wanted = chunk_bytes;; wanted *= 2) {
    std::string_view text = input_.ahead(wanted).substr(0, wanted);
    if (text.empty()) return false;
    if (text.size() == wanted) {
      // A CR at the very end may have its LF still to come.
      const std::size_t end = text.find_last_of("\r\n", text.size() - (text.ends_with('\r') ? 2 : 1));
      if (end == std::string_view::npos && wanted >= most_line_bytes)
        fail(next_line_,
             "this line has over 256 MiB, which is past the limit; check that this is the right file");
      if (end == std::string_view::npos) continue;
      text = text.substr(0, end + 1);
    }
    chunk.text.resize(0);
    append(chunk.text, text);
    input_.take(text.size());
    end_lines_with_lf(chunk.text);
    chunk.first_line = next_line_;
    next_line_ += kernel::active().count_byte(chunk.text.data(), chunk.text.size(), '\n');
    return true;
  }
}

bool TableReader::next(TableChunk& chunk) {
  if (!first_chunk_) return cut(chunk);
  chunk = std::move(*first_chunk_);
  first_chunk_.reset();
  return true;
}

void TableReader::read_header(std::string_view line) {
  if (line.starts_with('{')) {
    format_ = TableFormat::jsonl;
    const auto add = [&](std::string_view key, std::string_view /*value*/) {
      column_of_field_.push_back(column_named(key));
    };
    if (!JsonParser().parse(line, add))
      fail_at_header(fmt::format("this line is not a JSON object: {}", damaged_results));
    return;
  }
  // R's write.table puts blanks between the fields.
  for (const char separator : {' ', ';', ',', '\t'}) {
    if (line.find(separator) != std::string_view::npos) separator_ = separator;
  }
  format_ = separator_ == '\t' ? TableFormat::tsv : TableFormat::csv;
  header_ = line;
  // As R does. Then quotes around a field do not mark its escapes, and a backslash may escape a quote.
  quotes_all_ = line.starts_with('"');
  const TableChunk none{{}, header_line_ + 1};
  TableRows names(*this, none);
  names.split_fields(line);
  for (const std::string_view name : names.parts_) column_of_field_.push_back(column_named(name));
}

bool TableReader::has(Column column) const {
  return column_of_field_.empty() ||  // A shard without rows lacks nothing.
         std::find(column_of_field_.begin(), column_of_field_.end(), column) != column_of_field_.end();
}

void TableReader::require(std::span<const Column> columns, std::string_view so) const {
  for (const Column column : columns) {
    if (!has(column)) fail_at_header(lacking(column, so));
  }
}

void TableReader::fail(std::uint64_t line, std::string_view what) const {
  throw InputError(fmt::format("{}:{}: {}", name_, line, what));
}

TableRows::TableRows(const TableReader& table, const TableChunk& chunk)
    : table_(table), rest_(view_of(chunk.text)), line_(chunk.first_line - 1) {}

bool TableRows::next() {
  const bool has_end = rest_.ends_with('\n');
  while (!rest_.empty()) {
    const std::string_view line = take_line(rest_);
    ++line_;
    // Files that were joined with cat have their header several times.
    if (is_filler(line) || ShardFooter::is_one(line) || line == table_.header_) continue;
    if (table_.format_ == TableFormat::jsonl) {
      read_object(line);
    } else {
      read_fields(line, has_end || !rest_.empty());
    }
    return true;
  }
  return false;
}

void TableRows::split_fields(std::string_view line) {
  if (!unquoted_.empty()) unquoted_.clear();
  parts_.clear();
  const char separator = table_.separator_;
  const bool is_csv = table_.format_ == TableFormat::csv;
  for (std::size_t at = 0; at <= line.size(); ++at) {
    std::string_view field;
    if (at < line.size() && line[at] == '"') {
      field = unquote(line, at);
      if (auto text = table_.quotes_all_ ? std::nullopt : without_escapes(table_.format_, field))
        field = unquoted_.back() = std::move(*text);
    } else {
      const std::size_t begin = at;
      while (at < line.size() && line[at] != separator) ++at;
      field = {line.data() + begin, at - begin};
    }
    if (is_csv && field.starts_with('\'') && needs_apostrophe(field.substr(1))) field.remove_prefix(1);
    parts_.emplace_back(field.data(), field.size());
  }
}

std::string_view TableRows::unquote(std::string_view line, std::size_t& at) {
  const auto ends_field = [&](std::size_t place) {
    return place == line.size() || line[place] == table_.separator_;
  };
  std::string& text = unquoted_.emplace_back();
  for (++at; at < line.size(); text += line[at++]) {
    if (line[at] != '"') continue;
    if (ends_field(at + 1)) {
      ++at;
      return text;
    }
    if (line[at + 1] == '"' && !(table_.quotes_all_ && text.ends_with('\\') && ends_field(at + 2))) {
      ++at;
    } else if (text.ends_with('\\')) {
      text.pop_back();  // R's write.table escapes a quotation mark, and does not double it.
    } else {
      break;
    }
  }
  fail(
      fmt::format("a quotation mark is out of place, so this is not a results file, or {}", damaged_results));
}

void TableRows::read_fields(std::string_view line, bool has_end) {
  split_fields(line);
  const std::vector<Column>& columns = table_.column_of_field_;
  // R's write.table starts each row with its number, which has no header.
  const bool has_row_name =
      parts_.size() == columns.size() + 1 && parse_number(parts_[0]) && !parse_number(parts_[1]);
  const std::size_t first = has_row_name ? 1 : 0;
  if (parts_.size() != columns.size() + first)
    fail(fmt::format("found {}, expected {}: {}", counted(parts_.size(), "field"), columns.size(),
                     damaged_results));
  for (std::size_t i = 0; i < columns.size(); ++i)
    fields_[static_cast<std::size_t>(columns[i])] = parts_[first + i];
  if (!has_end && !line.ends_with('"')) judge_last_field();
}

void TableRows::judge_last_field() const {
  const Column column = table_.column_of_field_.back();
  const std::string_view last = parts_.back();
  const bool is_ours = static_cast<std::size_t>(column) < column_names.size();
  const std::size_t decimals = column == Column::seconds ? 9 : column == Column::shuffled_sd ? 6 : 0;
  if ((is_ours && last.empty()) || (column == Column::map && is_cut_map(last)) ||
      (decimals > 0 && last.ends_with('.')))
    fail(fmt::format("the last line is truncated in its field '{}': {}", name_of(column), damaged_results));
  // A cut in `verified` shows when it is read.
  const bool is_whole =
      column == Column::verified || (column == Column::map && is_named_map(last)) ||
      (decimals > 0 && (last == "NA" || (last.size() > decimals && last[last.size() - decimals - 1] == '.')));
  if (is_whole || !table_.warn_) return;
  table_.warn_(
      fmt::format("{}: the last line has no end, so its last field, '{}', may be truncated; if it is whole, "
                  "add a line end",
                  place(), utf8::printable(last, 30)));
}

void TableRows::read_object(std::string_view line) {
  std::fill(fields_.begin(), fields_.end(), std::nullopt);
  const auto keep = [&](std::string_view key, std::string_view value) {
    fields_[static_cast<std::size_t>(column_named(key))] = value;
  };
  if (!json_.parse(line, keep)) fail(fmt::format("this line is not a JSON object: {}", damaged_results));
}

void TableRows::require(std::span<const Column> columns, std::string_view so) const {
  for (const Column column : columns) {
    if (!field(column)) fail(lacking(column, so));
  }
}

void TableRows::bad_field(Column column, std::string_view expected) const {
  fail(fmt::format("{} is '{}', expected {}: {}", name_of(column), utf8::printable(text(column), 30),
                   expected, damaged_results));
}

double TableRows::real(Column column) const {
  std::string digits(text(column));
  // Where the comma is the decimal mark, spreadsheets put semicolons between the fields.
  if (table_.separator_ == ';') std::replace(digits.begin(), digits.end(), ',', '.');
  const std::optional<double> value = parse_real(digits);
  if (!value) bad_field(column, "a number");
  return *value;
}

std::uint64_t TableRows::number(Column column, std::uint64_t most) const {
  const std::string_view digits = text(column);
  const std::optional<std::uint64_t> plain = parse_number(digits);
  if (plain && *plain <= most) return *plain;
  // "48.000" and "48,000" may be 48 or 48000, so they are refused.
  const std::size_t mark = digits.find_first_of(".,");
  const bool is_ambiguous = mark != std::string_view::npos && mark + 4 == digits.size();
  const double value =
      is_ambiguous || !consists_of(digits, "0123456789.,eE+") || digits.empty() ? -1 : real(column);
  if (value < 0 || value > static_cast<double>(std::min(most, std::uint64_t{1} << 53)) ||
      value != std::floor(value))
    bad_field(column, fmt::format("a whole number up to {}, without separators", most));
  return static_cast<std::uint64_t>(value);
}

std::optional<std::uint64_t> TableRows::tuple() const {
  if (is_missing(Column::tuple)) return std::nullopt;
  const std::uint64_t width = number(Column::tuple, longest_tuple);
  if (width == 0) bad_field(Column::tuple, "at least 1");
  return width;
}

void TableRows::integer(Column column, mpz_class& value) const {
  const std::string_view digits = text(column);
  if (digits.size() > 19 && consists_of(digits, decimal_digits)) {
    value.set_str(std::string(digits), 10);
  } else {
    value = number(column, UINT64_MAX);
  }
}

bool TableRows::truth(Column column) const {
  // R, pandas and spreadsheets change the case.
  const std::string_view word = text(column);
  if (word == "true" || word == "TRUE" || word == "True") return true;
  if (word != "false" && word != "FALSE" && word != "False") bad_field(column, "true or false");
  return false;
}

}  // namespace wordrec
