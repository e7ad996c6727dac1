#include "pipeline/checkpoints/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "output/json.hpp"
#include "support/system/permissions.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"

namespace wordrec {
namespace {

constexpr std::uint64_t version = 1;
constexpr std::size_t crc_line_bytes = 17;
constexpr std::uint64_t most_outputs = 3;

std::string crc_line(std::string_view bytes) { return fmt::format("{:016x}\n", crc64(0, bytes)); }

Totals totals_in(const JsonRecord& json) {
  Totals totals;
  for (std::size_t i = 0; i < total_fields.size(); ++i) {
    const auto& [key, field] = total_fields[i];
    if (i < required_total_fields || json.has(key)) totals.*field = json.number(key);
  }
  if (!json.has("dropped")) return totals;
  for (std::size_t i = 0; i < json.number("dropped"); ++i) {
    const std::string& entry = json.text(fmt::format("dropped_{}", i));
    const std::size_t blank = entry.find(' ');
    totals.dropped[entry.substr(blank + 1)] = parse_number(entry.substr(0, blank)).value_or(0);
  }
  return totals;
}

}  // namespace

void Checkpoint::save(const std::string& path, const std::string& rows, bool durable) const {
  JsonWriter json("wordrec_checkpoint", version);
  json.add("settings", settings);
  json.add("inputs", inputs);
  json.add("digest", digest);
  json.add("rows_crc", rows_crc);
  for (const auto& [key, field] : total_fields) json.add(key, totals.*field);
  json.add("dropped", totals.dropped.size());
  std::size_t index = 0;
  for (const auto& [letter, count] : totals.dropped)
    json.add(fmt::format("dropped_{}", index++), fmt::format("{} {}", count, letter));
  json.add("outputs", outputs.size());
  std::string pending;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    json.add(fmt::format("bytes_{}", i), outputs[i].bytes);
    json.add(fmt::format("crc_{}", i), outputs[i].crc);
    json.add(fmt::format("pending_{}", i), outputs[i].pending.size());
    pending += outputs[i].pending;
  }
  const std::string content = json.line() + pending;

  const std::string fresh = companion_of(path, partial_ending);
  try {
    File file = File::open_output(fresh, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, path);
    // It may hold rows that were not yet compressed.
    copy_permissions(rows, file);
    file.write(content + crc_line(content));
    if (durable) file.sync();
    file.close();
    if (rename(fresh.c_str(), path.c_str()) != 0) file.fail_to("replace");
    if (durable) sync_folder_of(path);
  } catch (const OutputError&) {
    unlink(fresh.c_str());
    throw;
  }
}

std::optional<Checkpoint> Checkpoint::load(const std::string& path) {
  if (!is_regular_file(path)) return std::nullopt;
  const File file = File::open_input(path);
  const std::string whole = file.read_at(0, static_cast<std::size_t>(file.status().st_size));
  const std::size_t line_end = whole.find('\n');
  const JsonRecord json(whole.substr(0, line_end),
                        fmt::format("{}: this checkpoint is damaged; run without {} to start again",
                                    file.name(), option("resume")));
  if (json.number("wordrec_checkpoint") != version) {
    throw InputError(fmt::format(
        "{}: this checkpoint has format version {}, and this wordrec reads {}; upgrade it, or run without {}",
        file.name(), json.number("wordrec_checkpoint"), version, option("resume")));
  }
  if (line_end == std::string::npos || whole.size() < line_end + 1 + crc_line_bytes) json.complain();
  const std::string_view content = std::string_view(whole).substr(0, whole.size() - crc_line_bytes);
  if (!whole.ends_with(crc_line(content)) || json.number("outputs") > most_outputs) json.complain();

  Checkpoint checkpoint{
      json.text("settings"), json.number("inputs"), json.number("digest"), json.number("rows_crc"), {}, {}};
  checkpoint.totals = totals_in(json);
  std::string_view pending = content.substr(line_end + 1);
  for (std::size_t i = 0; i < json.number("outputs"); ++i) {
    const std::string_view own = pending.substr(0, json.number(fmt::format("pending_{}", i)));
    checkpoint.outputs.push_back(
        {json.number(fmt::format("bytes_{}", i)), json.number(fmt::format("crc_{}", i)), std::string(own)});
    pending.remove_prefix(own.size());
  }
  return checkpoint;
}

}  // namespace wordrec
