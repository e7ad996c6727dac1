#include "results/summary/summary_table.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "results/tables/table_header.hpp"
#include "support/text/text.hpp"

namespace wordrec {

SummaryTable::SummaryTable(TableFormat format, std::span<const std::string> names) : format_(format) {
  std::set<std::string> taken;
  for (std::string name : names) {
    while (!taken.insert(name).second) name += "_";
    heads_.push_back(as_field(format, name));
  }
  if (format == TableFormat::jsonl) return;
  for (const std::string& head : heads_) add(head);
}

void SummaryTable::add(std::string_view field) {
  const bool is_json = format_ == TableFormat::jsonl;
  if (column_ > 0) text_ += format_ == TableFormat::tsv ? '\t' : ',';
  if (is_json) text_.append(column_ == 0 ? "{" : "").append(heads_[column_]).append(1, ':');
  text_ += field;
  column_ = (column_ + 1) % heads_.size();
  if (column_ == 0) text_ += is_json ? "}\n" : "\n";
}

void SummaryTable::text(std::string_view value) { add(as_field(format_, value)); }

void SummaryTable::label(std::string_view column, std::string_view value) {
  constexpr std::array texts{Column::file,  Column::id,  Column::strategy,
                             Column::model, Column::map, other_column};
  if (format_ != TableFormat::jsonl) return text(value);
  const Column own = column_named(column);
  if (std::ranges::count(texts, own) > 0) return text(value);
  if (own == Column::verified) return add(value);
  if (const std::optional<std::uint64_t> whole = parse_number(value)) return number(*whole);
  const std::optional<double> real = parse_real(value);
  real ? add(fmt::to_string(*real)) : value == "NA" ? figure(std::nullopt) : text(value);
}

void SummaryTable::figure(std::optional<double> value) {
  if (!value) return add(format_ == TableFormat::jsonl ? "null" : "NA");
  if (*value != 0 && std::abs(*value) < 1e-3) return add(fmt::format("{:.6g}", *value));
  std::string digits = fmt::format("{:.6f}", *value);
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  add(digits);
}

}  // namespace wordrec
