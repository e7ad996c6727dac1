#include "results/rows/sample_sheet.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "input/bytes/byte_source.hpp"
#include "results/rows/results.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

/// So that "./raw//a.fa" and "raw\a.fa" are both "raw/a.fa".
std::string plain_path(std::string_view path) {
  std::string text = utf8::repair(path);
  std::ranges::replace(text, '\\', '/');
  return std::filesystem::path(text).lexically_normal();
}

/// Whether one path is the other with more folders before it.
bool differ_in_folders(std::string_view first, std::string_view second) {
  if (first.size() < second.size()) std::swap(first, second);
  return first.size() > second.size() && first.ends_with(second) &&
         first[first.size() - second.size() - 1] == '/';
}

/// Some people put a blank after each comma, and before the quotes of the next field.
std::string cell_of(std::string_view field) {
  field = trimmed(field);
  if (field.size() >= 2 && field.starts_with('"') && field.ends_with('"'))
    field = field.substr(1, field.size() - 2);
  return utf8::repair(trimmed(field));
}

/// A value that was pasted from a page may have no-break spaces, which would make a group of their own.
std::string value_of(std::string cell) {
  constexpr std::string_view no_break_space = "\u00A0";
  for (std::size_t at = 0; (at = cell.find(no_break_space, at)) != std::string::npos;)
    cell.replace(at, no_break_space.size(), " ");
  std::erase(cell, '\0');
  return std::string(trimmed(cell).empty() ? "NA" : trimmed(cell));
}

Text whole_text(const std::string& path) {
  Lookahead input(open_decoded({path}));
  Text text;
  for (std::string_view more; !(more = input.ahead()).empty(); input.take(more.size())) {
    append(text, more);
    if (text.size() > most_line_bytes)
      throw InputError(fmt::format(
          "{}: a sample sheet has at most 256 MiB; check that this is the right file", shown_name(path)));
  }
  end_lines_with_lf(text);
  return text;
}

}  // namespace

SampleSheet::SampleSheet(const std::string& path) : name_(shown_name(path)) {
  const Text text = whole_text(path);
  std::string_view rest = view_of(text);
  TablePlace place(path, nullptr);
  read_header(rest, place);
  const TableHeader& header = *place.header;
  FieldSplitter splitter;
  for (std::size_t more_lines = 0; !rest.empty(); place.line += std::exchange(more_lines, 0)) {
    std::string line(take_line(rest));
    ++place.line;
    if (is_filler(line) || line == header.line || line.starts_with("# ")) continue;
    // A cell in quotes may run over several lines.
    for (; !splitter.split(line, header); ++more_lines) {
      if (rest.empty() || more_lines == 100)
        place.fail("a quotation mark is out of place; remove it, or double it within quotes");
      line.append(1, ' ').append(take_line(rest));
    }
    std::span<const std::string_view> fields = splitter.fields();
    while (fields.size() > header.names.size() && trimmed(fields.back()).empty())
      fields = fields.first(fields.size() - 1);
    // R's write.table starts each row with its number, which has no header.
    if (header.quotes_all && fields.size() == header.names.size() + 1 && parse_number(fields[0]))
      fields = fields.subspan(1);
    if (fields.size() > header.names.size())
      place.fail(fmt::format("found {}, expected {}; put a value that holds the separator in quotes",
                             counted(fields.size(), "field"), header.names.size()));
    const auto cell = [&](std::optional<std::size_t> at) {
      return at && *at < fields.size() ? cell_of(fields[*at]) : "";
    };
    Sample sample{.line = place.line,
                  .table = plain_path(cell(table_field_)),
                  .file = plain_path(cell(file_field_)),
                  .values = {}};
    for (const std::size_t at : value_fields_) sample.values.push_back(value_of(cell(at)));
    if (!sample.table.empty() || !sample.file.empty()) add(std::move(sample), place);
  }
}

void SampleSheet::read_header(std::string_view& rest, TablePlace& place) {
  // A title or comments may come first.
  while (!rest.empty()) {
    std::string_view line = take_line(rest);
    ++place.line;
    if (line.starts_with('#') && !line.starts_with("# ")) line.remove_prefix(1);
    const std::optional<TableHeader> header = TableHeader::of(line);
    if (!header || header->format == TableFormat::jsonl) continue;
    // Blanks separate only as R writes them, or any title with the word "file" would do.
    if (header->separator == ' ' && !header->quotes_all && !is_same_name(header->names[0], "file")) continue;
    columns_.clear();
    value_fields_.clear();
    for (std::size_t at = 0; at < header->names.size(); ++at) {
      const std::string name = cell_of(header->names[at]);
      if (is_same_name(name, "file") && !file_field_) {
        file_field_ = at;
      } else if (is_same_name(name, "table") && !table_field_) {
        table_field_ = at;
      } else if (!name.empty()) {
        columns_.push_back(name);
        value_fields_.push_back(at);
      }
    }
    place.header = std::make_shared<const TableHeader>(*header);
    if (file_field_ || table_field_) return;
  }
  throw InputError(
      fmt::format("{}: found no column 'file' or 'table'; save the sheet as TSV or CSV, with a header that "
                  "has one of them",
                  name_));
}

void SampleSheet::add(Sample sample, const TablePlace& place) {
  const std::string& name = sample.file.empty() ? sample.table : sample.file;
  for (auto [entry, end] = by_base_name_.equal_range(base_name(name)); entry != end; ++entry) {
    const Sample& other = samples_[entry->second];
    if (other.table != sample.table || other.file != sample.file) continue;
    if (other.values == sample.values) return;
    place.fail(fmt::format("'{}' is also in line {}, with other values; keep one of the two",
                           shown_name(name), other.line));
  }
  by_base_name_.emplace(base_name(name), samples_.size());
  samples_.push_back(std::move(sample));
}

std::optional<std::string> SampleSheet::likeliest_group() const {
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    std::set<std::string_view> values;
    for (const Sample& sample : samples_) values.insert(sample.values[column]);
    if (values.size() > 1 && values.size() < samples_.size()) return columns_[column];
  }
  return columns_.empty() ? std::nullopt : std::optional(columns_[0]);
}

const SampleSheet::Sample& SampleSheet::find(std::string_view table, std::string_view file) const {
  const std::string own_table = plain_path(table);
  const std::string own_file = plain_path(file);
  std::set<const Sample*> same, alike;
  for (const std::string_view name : {base_name(own_file), base_name(own_table)}) {
    for (auto [entry, end] = by_base_name_.equal_range(name); entry != end; ++entry) {
      const Sample& sample = samples_[entry->second];
      const bool has_table = sample.table.empty() || sample.table == own_table;
      const bool has_file = sample.file.empty() || sample.file == own_file;
      if ((has_table || differ_in_folders(sample.table, own_table)) &&
          (has_file || differ_in_folders(sample.file, own_file)))
        (has_table && has_file ? same : alike).insert(&sample);
    }
  }
  const std::set<const Sample*>& found = same.empty() ? alike : same;
  if (found.size() == 1) return **found.begin();
  const std::string sought = !table_field_ ? fmt::format("the file '{}'", utf8::printable(file, 4096))
                             : !file_field_
                                 ? fmt::format("the table '{}'", utf8::printable(table, 4096))
                                 : fmt::format("the file '{}' of the table '{}'", utf8::printable(file, 4096),
                                               utf8::printable(table, 4096));
  if (found.empty()) throw InputError(fmt::format("{}: no line names {}; add one", name_, sought));
  throw InputError(
      fmt::format("{}:{}: the name is ambiguous, since both this line and line {} could stand for {}; write "
                  "it as the rows have it",
                  name_, (*found.begin())->line, (*found.rbegin())->line, sought));
}

const SampleSheet::Sample& SampleSheet::sample_in(std::size_t line) const {
  return *std::ranges::lower_bound(samples_, line, {}, &Sample::line);
}

void SampleSheet::claim(std::size_t line, std::string_view table, std::string_view file) {
  const Sample& sample = sample_in(line);
  const std::string name = sample.table.empty()  ? plain_path(file)
                           : sample.file.empty() ? plain_path(table)
                                                 : plain_path(file) + "' of '" + plain_path(table);
  const std::string& first = claims_.try_emplace(line, name).first->second;
  if (first == name) return;
  throw InputError(fmt::format(
      "{}:{}: the name is ambiguous, since it fits both '{}' and '{}'; give each a line, with its folder",
      name_, line, utf8::printable(first, 4096), utf8::printable(name, 4096)));
}

}  // namespace wordrec
