#include "shards/merge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/bytes/line_reader.hpp"
#include "output/output.hpp"
#include "shards/shard.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {
namespace {

struct Part {
  std::string path;
  ShardFooter footer;
  /// What turns its numbers in its first file into the true ones.
  std::uint64_t record_shift = 0, line_shift = 0;

  [[nodiscard]] std::string name() const { return shown_name(path); }
};

/// A partial file is whole if only its renaming failed.
bool has_footer(const std::string& path) try {
  LineReader reader(path);
  while (const std::optional<std::string_view> line = reader.next()) {
    if (ShardFooter::is_one(*line)) return true;
  }
  return false;
} catch (const DamageError&) {
  return false;
}

ShardFooter checked_footer(const std::string& path) {
  if (path.ends_with(partial_ending) && !has_footer(path))
    throw InputError(fmt::format("{}: this shard is unfinished; {}", shown_name(path), resume_advice));
  LineReader reader(path);
  if (!is_regular_file(path))
    throw InputError(
        fmt::format("{}: merge reads each part twice; save it to a regular file first", reader.name()));
  std::uint64_t crc = 0;
  while (const std::optional<std::string_view> line = reader.next()) {
    if (!ShardFooter::is_one(*line)) {
      crc = crc64(crc, *line);
      continue;
    }
    ShardFooter footer = ShardFooter::parse(*line, reader.name());
    if (footer.crc != crc || !line->ends_with('\n') || reader.next())
      reader.fail("this shard was changed after it was written; run it again");
    return footer;
  }
  throw InputError(fmt::format(
      "{}: this shard is unfinished, or is no shard at all: it lacks the closing line; run it again",
      reader.name()));
}

void check_complete(const std::vector<Part>& parts) {
  const ShardFooter& first = parts[0].footer;
  for (const Part& part : parts) {
    if (part.footer.job == first.job && part.footer.shard.count == first.shard.count) continue;
    throw InputError(fmt::format(
        "{}: this is a foreign shard: its input, options or number of shards differ from those of {}; "
        "merge the shards of one command",
        part.name(), parts[0].name()));
  }
  for (std::size_t i = 1; i < parts.size(); ++i) {
    if (parts[i].footer.shard.index != parts[i - 1].footer.shard.index) continue;
    throw InputError(fmt::format("{}: shard {}/{} is repeated, as it is also in {}; give each shard once",
                                 parts[i].name(), parts[i].footer.shard.index, first.shard.count,
                                 parts[i - 1].name()));
  }
  if (parts.size() == first.shard.count) return;
  std::size_t present = 0;
  while (present < parts.size() && parts[present].footer.shard.index == present + 1) ++present;
  throw InputError(fmt::format("shard {}/{} is missing ({} missing in all); run it, and give every part",
                               present + 1, first.shard.count, first.shard.count - parts.size()));
}

void find_shifts(std::vector<Part>& parts) {
  for (std::size_t i = 1; i < parts.size(); ++i) {
    const Part& before = parts[i - 1];
    const Landmark& end = before.footer.span.end;
    const Landmark& begin = parts[i].footer.span.begin;
    if (end.input != begin.input || end.offset != begin.offset) {
      throw InputError(
          fmt::format("{}: this shard does not start where {} ends; run both again on the same input, with "
                      "the same wordrec",
                      parts[i].name(), before.name()));
    }
    const bool carries = end.input == before.footer.span.begin.input;
    parts[i].record_shift = end.record + (carries ? before.record_shift : 0) - begin.record;
    parts[i].line_shift = end.line + (carries ? before.line_shift : 0) - begin.line;
  }
}

/// Moves the text up to and including its first number to `out`, with `shift` added.
void shift_number(std::string_view& text, std::uint64_t shift, Text& out) {
  const std::size_t begin = std::min(text.find_first_of(decimal_digits), text.size());
  const std::string_view digits = text.substr(begin, text.find_first_not_of(decimal_digits, begin) - begin);
  append(out, text.substr(0, begin));
  append(out, fmt::format_int(parse_number(digits).value_or(0) + shift).c_str());
  text.remove_prefix(begin + digits.size());
}

void copy_rows(const Part& part, bool with_header, Output& output) {
  const ShardFooter& footer = part.footer;
  const bool is_json = footer.format == TableFormat::jsonl;
  const auto field_for = [&](bool marks_escapes) {
    return (is_json ? "{\"file\":" : "") + as_field(footer.format, footer.span.first_file, marks_escapes);
  };
  const std::string marked = field_for(true);
  const std::string unmarked = field_for(false);
  LineReader reader(part.path);
  const auto next_line = [&] {
    const std::optional<std::string_view> line = reader.next();
    if (!line || ShardFooter::is_one(*line))
      reader.fail("this shard has fewer rows than it says; run it again");
    return *line;
  };
  Text out;
  if (const std::string_view header = is_json ? "" : next_line(); with_header) append(out, header);
  for (std::uint64_t row = 0; row < footer.rows; ++row) {
    std::string_view line = next_line();
    if (row < footer.shifted_rows) {
      const std::string& file_field = line.starts_with(marked) ? marked : unmarked;
      if (!line.starts_with(file_field))
        reader.fail("this row is not from the shard's first file; run the shard again");
      append(out, file_field);
      line.remove_prefix(file_field.size());
      shift_number(line, part.record_shift, out);
      if (footer.span.ids_are_lines) shift_number(line, part.line_shift, out);
    }
    append(out, line);
    if (out.size() < 1 << 18) continue;
    output.write(view_of(out));
    out.resize(0);
  }
  output.write(view_of(out));
}

}  // namespace

BatchReport merge_shards(std::span<const std::string> paths, const std::string& out_file) {
  check_distinct(paths, {&out_file, 1});
  std::vector<Part> parts(paths.size());
  parallel_for(paths.size(), [&](std::size_t i) { parts[i] = {paths[i], checked_footer(paths[i])}; });
  std::stable_sort(parts.begin(), parts.end(),
                   [](const Part& a, const Part& b) { return a.footer.shard.index < b.footer.shard.index; });
  check_complete(parts);
  find_shifts(parts);

  Output output(out_file);
  output.start();
  BatchReport totals;
  for (const Part& part : parts) {
    copy_rows(part, &part == parts.data(), output);
    totals.words += part.footer.words;
    totals.letters += part.footer.letters;
    totals.rows += part.footer.rows;
    totals.failures += part.footer.failures;
  }
  output.complete();
  return totals;
}

}  // namespace wordrec
