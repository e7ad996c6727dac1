#include "results/tables/table_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/bytes/byte_source.hpp"
#include "output/output_names.hpp"
#include "shards/shard.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "words/letter_map.hpp"

namespace wordrec {
namespace {

std::string lacking(Column column, std::string_view so) {
  return fmt::format("there is no column '{}', so {}; give such a file", name_of(column), so);
}

std::string unreadable(bool is_json) {
  return fmt::format("{} {}",
                     is_json ? "this line is not a JSON object:"
                             : "a quotation mark is out of place, so this is not a results file, or",
                     damaged_results);
}

}  // namespace

void warn_if_unfinished(std::string_view table, const Warn& warn) {
  if (warn && table.ends_with(partial_ending))
    warn(fmt::format("{}: this is the output of an unfinished run, so it lacks rows; {}", shown_name(table),
                     resume_advice));
}

void refuse_if_unfinished(std::string_view table) {
  if (table.ends_with(partial_ending))
    throw InputError(fmt::format("{}: this is the output of an unfinished run, and cannot be read yet; {}",
                                 shown_name(table), resume_advice));
}

void TablePlace::fail(std::string_view what) const {
  const std::string message = fmt::format("{}:{}: {}", name, line, what);
  if (what.ends_with(damaged_results)) throw DamageError(message);
  throw InputError(message);
}

void TablePlace::refuse_long_line() {
  ++line;
  fail("this line has over 256 MiB, which is past the limit; check that this is the right file");
}

void TablePlace::check_not_empty() const {
  // A shard of JSON Lines may have no row, and then lacks nothing.
  if (!header && !has_footer)
    throw DamageError(fmt::format("{}: the file is empty, expected a table that wordrec wrote", name));
}

void require_in_header(const TablePlace& place, std::span<const Column> columns, std::string_view so) {
  for (const Column column : columns) {
    if (place.header && !place.header->has(column)) place.fail(lacking(column, so));
  }
}

const char* TableRows::first_hole(std::string_view text) {
  // A few may be letters of a pattern, and so few cannot hide a row.
  static constexpr std::array<char, 16> hole{};
  const std::size_t at = text.find(hole.data(), 0, hole.size());
  return at == std::string_view::npos ? nullptr : &text[at];
}

TableRows::Line TableRows::advance() {
  if (std::exchange(is_header_a_row_, false)) return read_object();
  const bool has_end = rest_.ends_with('\n');
  while (!rest_.empty()) {
    line_ = take_line(rest_);
    ++place_.line;
    if (rarely(hole_ != nullptr) && hole_ < line_.data() + line_.size())
      fail(fmt::format("found a stretch of NUL bytes, as a crash leaves in place of rows: {}",
                       damaged_results));
    if (is_filler(line_)) continue;
    if (ShardFooter::is_one(line_)) {
      place_.has_footer = true;
      return Line::footer;
    }
    if (!place_.header) {
      if (!read_header()) fail(unreadable(line_.starts_with('{')));
      return Line::header;
    }
    if (line_ == place_.header->line) return Line::header;
    return place_.header->format == TableFormat::jsonl ? read_object()
                                                       : read_fields(has_end || !rest_.empty());
  }
  return Line::end;
}

bool TableRows::read_header() {
  std::optional<TableHeader> header = TableHeader::of(line_);
  if (!header || (place_.header && !(header->has(Column::file) && header->has(Column::id)))) return false;
  is_header_a_row_ = header->format == TableFormat::jsonl;
  place_.header = std::make_shared<const TableHeader>(std::move(*header));
  std::ranges::fill(fields_, std::nullopt);
  return true;
}

TableRows::Line TableRows::read_fields(bool has_end) {
  const TableHeader& header = *place_.header;
  const bool is_split = splitter_.split(line_, header);
  const std::span<const std::string_view> parts = splitter_.fields();
  const std::size_t columns = header.columns.size();
  // R's write.table starts each row with its number, which has no header.
  const bool has_row_name = parts.size() == columns + 1 && parse_number(parts[0]) && !parse_number(parts[1]);
  const std::size_t first = has_row_name ? 1 : 0;
  const bool fits = is_split && parts.size() == columns + first;
  if (rarely(!fits || parts[0] == header.names[0]) && read_header()) return Line::header;
  if (!is_split) fail(unreadable(false));
  if (!fits)
    fail(fmt::format("found {}, expected {}: {}", counted(parts.size(), "field"), columns, damaged_results));
  for (std::size_t i = 0; i < columns; ++i)
    fields_[static_cast<std::size_t>(header.columns[i])] = parts[first + i];
  if (!has_end && !line_.ends_with('"')) judge_last_field();
  return Line::row;
}

void TableRows::judge_last_field() const {
  const Column column = place_.header->columns.back();
  const std::string_view last = splitter_.fields().back();
  const bool is_ours = column != other_column;
  const std::size_t decimals = column == Column::seconds ? 9 : column == Column::shuffled_sd ? 6 : 0;
  if ((is_ours && last.empty()) || (column == Column::map && is_cut_map(last)) ||
      (decimals > 0 && last.ends_with('.')))
    fail(fmt::format("the last line is truncated in its field '{}': {}", name_of(column), damaged_results));
  // A cut in `verified` shows when it is read.
  const bool is_whole =
      column == Column::verified || (column == Column::map && is_named_map(last)) ||
      (decimals > 0 && (last == "NA" || (last.size() > decimals && last[last.size() - decimals - 1] == '.')));
  if (is_whole || !place_.warn) return;
  place_.warn(
      fmt::format("{}: the last line has no end, so its last field, '{}', may be truncated; if it is whole, "
                  "add a line end",
                  place(), utf8::printable(last, 30)));
}

TableRows::Line TableRows::read_object() {
  std::ranges::fill(fields_, std::nullopt);
  other_members_.clear();
  const auto keep = [&](std::string_view key, std::string_view value) {
    const Column column = column_named(key);
    fields_[static_cast<std::size_t>(column)] = value;
    if (column == other_column) other_members_.emplace_back(key, value);
  };
  if (json_.parse(line_, keep)) return Line::row;
  if (!read_header()) fail(unreadable(true));
  return Line::header;
}

std::optional<std::string_view> TableRows::other_field(std::string_view name) const {
  const TableHeader& header = *place_.header;
  if (header.format == TableFormat::jsonl) {
    const auto member =
        std::ranges::find_if(other_members_, [&](const auto& one) { return is_same_name(one.first, name); });
    return member != other_members_.end() ? std::optional(member->second) : std::nullopt;
  }
  const std::span<const std::string_view> parts = splitter_.fields().last(header.names.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (header.columns[i] == other_column && is_same_name(header.names[i], name)) return parts[i];
  }
  return std::nullopt;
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
  // Where the comma is the decimal mark, spreadsheets put semicolons between the fields. Between tabs, it may
  // also stand before the last three digits of a whole number.
  const char separator = place_.header->separator;
  if (separator == ';' || (separator == '\t' && digits.find(',') + 4 != digits.size()))
    std::replace(digits.begin(), digits.end(), ',', '.');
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
