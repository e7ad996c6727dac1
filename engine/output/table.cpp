#include "output/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cassert>
#include <charconv>
#include <cmath>

#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

/// Whether every format can take the text as it is.
bool is_simple(std::string_view text) {
  using Bytes = signed char __attribute__((vector_size(16)));
  const auto is_odd = [](auto c) {
    return (c < ' ') | (c > '~') | (c == '"') | (c == '\\') | (c == ',') | (c == ';');
  };
  if (text.size() < sizeof(Bytes))
    return std::none_of(text.begin(), text.end(),
                        [&](char c) { return is_odd(static_cast<signed char>(c)); });
  Bytes odd{};
  for (std::size_t at = 0; at < text.size(); at += sizeof(Bytes)) {
    Bytes bytes;
    std::memcpy(&bytes, text.data() + std::min(at, text.size() - sizeof bytes), sizeof bytes);
    odd |= reinterpret_cast<Bytes>(is_odd(bytes));
  }
  return std::bit_cast<Uint128>(odd) == 0;
}

/// Many readers split lines at these too.
bool must_escape(char32_t c) { return utf8::is_control(c) || c == 0x2028 || c == 0x2029; }

bool needs_quotes(TableFormat format, std::string_view text) {
  // Spreadsheets in many countries split CSV at semicolons.
  return text.find_first_of(format == TableFormat::csv ? "\",;" : "\"") != std::string_view::npos;
}

}  // namespace

bool needs_apostrophe(std::string_view text) {
  // Apostrophes of its own get one more, so that the reader can always remove the first.
  const std::size_t first = text.find_first_not_of("' ");
  return first != std::string_view::npos && text != "-" &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

std::string as_field(TableFormat format, std::string_view text, bool marks_escapes) {
  const bool is_json = format == TableFormat::jsonl;
  if (format == TableFormat::tsv && is_simple(text)) return std::string(text);
  const std::u32string letters = utf8::decode(utf8::repair(text));
  const bool is_marked = marks_escapes && !is_json && std::ranges::any_of(letters, must_escape);
  std::string field(format == TableFormat::csv && needs_apostrophe(text) ? 1 : 0, '\'');
  for (const char32_t c : letters) {
    if (must_escape(c) ||
        (is_marked &&
         (c == '\\' || (c < 0x80 && needs_quotes(format, std::string(1, static_cast<char>(c))))))) {
      const auto number = static_cast<unsigned>(c);
      field += is_json || c > 0xFF ? fmt::format("\\u{:04x}", number) : fmt::format("\\x{:02x}", number);
      continue;
    }
    if (c == '"') field += is_json ? '\\' : '"';
    if (c == '\\' && is_json) field += '\\';
    utf8::append(field, c);
  }
  return is_json || is_marked || needs_quotes(format, field) ? fmt::format("\"{}\"", field) : field;
}

std::optional<std::string> without_escapes(TableFormat format, std::string_view quoted) {
  if (quoted.find('\\') == std::string_view::npos || needs_quotes(format, quoted)) return std::nullopt;
  std::string text;
  for (std::size_t at = 0; at < quoted.size();) {
    if (quoted[at] != '\\') {
      text += quoted[at++];
      continue;
    }
    const std::string_view kind = quoted.substr(at + 1, 1);
    const std::size_t size = kind == "x" ? 4 : 6;
    std::uint32_t number = 0;
    if ((kind != "x" && kind != "u") || at + size > quoted.size() ||
        std::from_chars(&quoted[at + 2], quoted.data() + at + size, number, 16).ptr !=
            quoted.data() + at + size)
      return std::nullopt;
    utf8::append(text, number);
    at += size;
  }
  // Another program may quote any field. Only one that we would have written just so is ours.
  const std::string_view own =
      format == TableFormat::csv && text.starts_with('\'') && needs_apostrophe(text.substr(1))
          ? std::string_view(text).substr(1)
          : text;
  return as_field(format, own) == fmt::format("\"{}\"", quoted) ? std::optional(text) : std::nullopt;
}

TableLayout::TableLayout(TableFormat format, const std::vector<std::string_view>& columns) : format_(format) {
  const std::string_view separator = format == TableFormat::tsv ? "\t" : ",";
  if (format != TableFormat::jsonl) header_ = fmt::format("{}\n", fmt::join(columns, separator));
  for (const std::string_view column : columns) {
    const std::string lead = format == TableFormat::jsonl
                                 ? fmt::format("{}\"{}\":", leads_.empty() ? '{' : ',', column)
                                 : std::string(leads_.empty() ? "" : separator);
    Lead& stored = leads_.emplace_back();
    if (lead.size() > stored.bytes.size()) throw std::logic_error("a column's name is too long");
    stored.size = static_cast<std::uint8_t>(lead.copy(stored.bytes.data(), lead.size()));
  }
}

TableLayout layout_of(TableKind kind, TableFormat format, OptionalColumns optional,
                      std::string_view last_column) {
  std::vector<Column> columns = columns_of(kind, optional);
  if (kind == TableKind::run && format == TableFormat::jsonl)
    columns.insert(std::ranges::lower_bound(columns, Column::phases), Column::phases);
  std::vector<std::string_view> names(columns.size());
  std::ranges::transform(columns, names.begin(), name_of);
  if (!last_column.empty()) names.push_back(last_column);
  return {format, names};
}

void RowWriter::text(std::string_view value) {
  const TableFormat format = layout_.format_;
  if (!is_simple(value) || (format == TableFormat::csv && needs_apostrophe(value)))
    return verbatim(as_field(format, value));
  if (format != TableFormat::jsonl) return verbatim(value);
  close(copy(copy(copy(open(value.size() + 2), "\""), value), "\""));
}

void RowWriter::decimal(double value, int places) {
  assert(value >= 0 && value < 1e19 && places <= 9);
  std::uint64_t scale = 1;
  for (int place = 0; place < places; ++place) scale *= 10;
  auto whole = static_cast<std::uint64_t>(value);
  const auto fraction = static_cast<std::uint64_t>(
      std::llrint((value - static_cast<double>(whole)) * static_cast<double>(scale)));
  whole += fraction == scale ? 1 : 0;
  // A leading 1 keeps the fraction's zeros, and then makes way for the point.
  char* point = write_number(open(2 * most_digits + 1), whole);
  close(write_number(point, fraction == scale ? scale : scale + fraction));
  *point = '.';
}

bool fasta_carries(std::string_view line) {
  int has_odd_letter = 0;
  for (const char c : line) has_odd_letter |= static_cast<unsigned char>(c) <= ' ' || c == '>' ? 1 : 0;
  return has_odd_letter == 0 && !line.starts_with(';') && !line.starts_with('#');
}

}  // namespace wordrec
