#include <fmt/format.h>

#include <algorithm>

#include "output/json.hpp"
#include "shards/shard.hpp"

namespace wordrec {
namespace {

constexpr std::uint64_t version = 1;

/// Calls visit(key, field) for each number of a seal.
template <class Seal, class Visit>
void for_each_number(Seal& seal, const Visit& visit) {
  visit("index", seal.shard.index);
  visit("count", seal.shard.count);
  visit("job", seal.job);
  visit("crc", seal.crc);
  visit("words", seal.words);
  visit("letters", seal.letters);
  visit("rows", seal.rows);
  visit("failures", seal.failures);
  visit("shifted_rows", seal.shifted_rows);
  for (const std::string side : {"begin", "end"}) {
    auto& landmark = side == "begin" ? seal.span.begin : seal.span.end;
    visit(side + "_input", landmark.input);
    visit(side + "_offset", landmark.offset);
    visit(side + "_record", landmark.record);
    visit(side + "_line", landmark.line);
  }
}

}  // namespace

std::string ShardSeal::line() const {
  JsonWriter json("wordrec_shard", version);
  for_each_number(*this, [&](const std::string& key, std::uint64_t value) { json.add(key, value); });
  json.add("format", table_format_names[static_cast<std::size_t>(format)]);
  json.add("first_file", span.first_file);
  json.add("ids_are_lines", span.ids_are_lines ? 1 : 0);
  return (format == TableFormat::jsonl ? "" : "#") + json.line();
}

bool ShardSeal::is_one(std::string_view line) {
  return line.substr(line.starts_with('#') ? 1 : 0).starts_with("{\"wordrec_shard\":");
}

ShardSeal ShardSeal::parse(std::string_view line, const std::string& name) {
  const JsonRecord json(
      line.substr(line.find('{')),
      fmt::format("{}: the shard's last line is damaged or unfinished; run that shard again", name));
  if (json.number("wordrec_shard") != version) {
    throw InputError(
        fmt::format("{}: this shard has format version {}, and this wordrec reads {}; upgrade it", name,
                    json.number("wordrec_shard"), version));
  }
  ShardSeal seal{};
  for_each_number(seal, [&](const std::string& key, std::uint64_t& value) { value = json.number(key); });
  const auto* format = std::find(table_format_names.begin(), table_format_names.end(), json.text("format"));
  if (format == table_format_names.end() || seal.shard.index == 0 || seal.shard.index > seal.shard.count)
    json.complain();
  seal.format = static_cast<TableFormat>(format - table_format_names.begin());
  seal.span.first_file = json.text("first_file");
  seal.span.ids_are_lines = json.number("ids_are_lines") != 0;
  return seal;
}

}  // namespace wordrec
