#include "results/tables/table_header.hpp"

#include "input/formats/scanner.hpp"
#include "output/json.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

/// The same as the least of line.find(separator, at) and line.size(), without a call for each short field. It
/// looks at eight bytes at a time, in which the separator becomes the lowest zero byte.
std::size_t end_of_field(std::string_view line, std::size_t at, char separator) {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::uint64_t ones = 0x0101010101010101;
  for (std::uint64_t bytes = 0; at + sizeof bytes <= line.size(); at += sizeof bytes) {
    std::memcpy(&bytes, line.data() + at, sizeof bytes);
    bytes ^= ones * static_cast<unsigned char>(separator);
    if (const std::uint64_t zeros = (bytes - ones) & ~bytes & ones << 7; zeros != 0)
      return at + std::countr_zero(zeros) / 8;
  }
  while (at < line.size() && line[at] != separator) ++at;
  return at;
}

}  // namespace

bool is_same_name(std::string_view first, std::string_view second) {
  const auto folded = [](unsigned char c) { return utf8::fold_case(c); };
  return std::ranges::equal(trimmed(first), second, {}, folded, folded);
}

Column column_named(std::string_view name) {
  name = trimmed(name);
  const auto is_it = [name](std::string_view known) {
    return name.size() == known.size() && is_same_name(name, known);
  };
  return static_cast<Column>(std::ranges::find_if(column_names, is_it) - column_names.begin());
}

std::optional<TableHeader> TableHeader::of(std::string_view line) {
  TableHeader header;
  const auto add = [&](std::string_view name, std::string_view /*value*/) {
    header.names.emplace_back(trimmed(name));
    header.columns.push_back(column_named(name));
  };
  if (line.starts_with('{')) {
    header.format = TableFormat::jsonl;
    return JsonParser().parse(line, add) ? std::optional(header) : std::nullopt;
  }
  // R's write.table puts blanks between the fields.
  for (const char separator : {' ', ';', ',', '\t'}) {
    if (line.find(separator) != std::string_view::npos) header.separator = separator;
  }
  header.format = header.separator == '\t' ? TableFormat::tsv : TableFormat::csv;
  header.line = line;
  header.quotes_all = line.starts_with('"');
  FieldSplitter splitter;
  if (!splitter.split(line, header)) return std::nullopt;
  for (const std::string_view name : splitter.fields()) add(name, {});
  return header;
}

bool FieldSplitter::split(std::string_view line, const TableHeader& header) {
  if (!unquoted_.empty()) unquoted_.clear();
  fields_.clear();
  const char separator = header.separator;
  const bool is_csv = header.format == TableFormat::csv;
  for (std::size_t at = 0; at <= line.size(); ++at) {
    std::string_view field;
    if (at < line.size() && line[at] == '"') {
      if (!unquote(line, at, header)) return false;
      if (auto text = header.quotes_all ? std::nullopt : without_escapes(header.format, unquoted_.back()))
        unquoted_.back() = std::move(*text);
      field = unquoted_.back();
    } else {
      const std::size_t begin = std::exchange(at, end_of_field(line, at, separator));
      field = {line.data() + begin, at - begin};
    }
    if (is_csv && field.starts_with('\'') && needs_apostrophe(field.substr(1))) field.remove_prefix(1);
    fields_.emplace_back(field.data(), field.size());
  }
  return true;
}

bool FieldSplitter::unquote(std::string_view line, std::size_t& at, const TableHeader& header) {
  const auto ends_field = [&](std::size_t place) {
    return place == line.size() || line[place] == header.separator;
  };
  std::string& text = unquoted_.emplace_back();
  for (++at; at < line.size(); text += line[at++]) {
    if (line[at] != '"') continue;
    if (ends_field(at + 1)) {
      ++at;
      return true;
    }
    if (line[at + 1] == '"' && !(header.quotes_all && text.ends_with('\\') && ends_field(at + 2))) {
      ++at;
    } else if (text.ends_with('\\')) {
      text.pop_back();  // R's write.table escapes a quotation mark, and does not double it.
    } else {
      break;
    }
  }
  return false;
}

void end_lines_with_lf(Text& text) {
  if (view_of(text).find('\r') == std::string_view::npos) return;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\r' && at + 1 < text.size() && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

std::string_view take_line(std::string_view& rest) {
  std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  if (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  return line;
}

bool is_filler(std::string_view line) {
  return consists_of(line, " \t,;") || (line.size() == 5 && line.starts_with("sep="));
}

}  // namespace wordrec
