#include <fmt/format.h>

#include <algorithm>

#include "output/json.hpp"
#include "shards/shard.hpp"

namespace wordrec {
namespace {

constexpr std::uint64_t footer_version = 1;

/// Calls visit(key, field) for each number of a footer.
template <class Footer, class Visit>
void for_each_number(Footer& footer, const Visit& visit) {
  visit("index", footer.shard.index);
  visit("count", footer.shard.count);
  visit("job", footer.job);
  visit("crc", footer.crc);
  visit("words", footer.words);
  visit("letters", footer.letters);
  visit("rows", footer.rows);
  visit("failures", footer.failures);
  visit("shifted_rows", footer.shifted_rows);
  for (const std::string side : {"begin", "end"}) {
    auto& landmark = side == "begin" ? footer.span.begin : footer.span.end;
    visit(side + "_input", landmark.input);
    visit(side + "_offset", landmark.offset);
    visit(side + "_record", landmark.record);
    visit(side + "_line", landmark.line);
  }
}

}  // namespace

std::string ShardFooter::line() const {
  JsonWriter json("wordrec_shard", footer_version);
  for_each_number(*this, [&](const std::string& key, std::uint64_t value) { json.add(key, value); });
  json.add("format", table_format_names[static_cast<std::size_t>(format)]);
  json.add("first_file", span.first_file);
  json.add("ids_are_lines", span.ids_are_lines ? 1 : 0);
  return (format == TableFormat::jsonl ? "" : "#") + json.line();
}

bool ShardFooter::is_one(std::string_view line) {
  return line.substr(line.starts_with('#') ? 1 : 0).starts_with("{\"wordrec_shard\":");
}

ShardFooter ShardFooter::parse(std::string_view line, const std::string& name) {
  const JsonRecord json(
      line.substr(line.find('{')),
      fmt::format("{}: the shard's last line is damaged or unfinished; run that shard again", name));
  if (json.number("wordrec_shard") != footer_version) {
    throw InputError(
        fmt::format("{}: this shard has format version {}, and this wordrec reads {}; upgrade it", name,
                    json.number("wordrec_shard"), footer_version));
  }
  ShardFooter footer{};
  for_each_number(footer, [&](const std::string& key, std::uint64_t& value) { value = json.number(key); });
  const auto* format = std::find(table_format_names.begin(), table_format_names.end(), json.text("format"));
  if (format == table_format_names.end() || footer.shard.index == 0 ||
      footer.shard.index > footer.shard.count)
    json.complain();
  footer.format = static_cast<TableFormat>(format - table_format_names.begin());
  footer.span.first_file = json.text("first_file");
  footer.span.ids_are_lines = json.number("ids_are_lines") != 0;
  return footer;
}

}  // namespace wordrec
