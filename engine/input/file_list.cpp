#include "input/file_list.hpp"

#include <fmt/format.h>

#include "input/reader.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"

namespace wordrec {
namespace {

std::string text_of_file(const std::string& path, const Warn& warn) {
  Lookahead source(open_decoded({path}, warn));
  std::string text;
  for (std::string_view next; !(next = source.ahead()).empty(); source.take(next.size())) text += next;
  return text;
}

struct PatternList {
  PatternList(const std::string& name, std::string text, const ReadOptions& options) {
    Reader reader({name, {}, [&text] { return std::exchange(text, {}); }}, options);
    format = reader.format();
    Text ids;
    for (Text letters; reader.next(letters, ids); letters.resize(0))
      patterns.emplace_back(options.tokens ? trimmed(view_of(letters)) : view_of(letters));
  }

  InputFormat format;
  std::vector<std::string> patterns;
};

bool has_only_whole_records(const std::string& name, const std::string& text, ReadOptions options) try {
  options.warn = nullptr;
  const PatternList guessed(name, text, options);
  return has_headers(guessed.format) && std::ranges::count(guessed.patterns, "") == 0;
} catch (const InputError&) {
  return false;
}

}  // namespace

std::vector<std::string> read_file_list(const std::string& path) {
  Scanner scanner(open_decoded({path}), {path});
  std::vector<std::string> names;
  for (Text line; scanner.peek() != Scanner::end_of_text; line.resize(0)) {
    const std::uint64_t number = scanner.line();
    scanner.copy_line(line);
    const std::string_view name = view_of(line);
    if (consists_of(name, blanks)) continue;
    if (name.find('\0') != std::string_view::npos ||
        (name.starts_with('>') && !is_regular_file(std::string(name)))) {
      throw InputError(fmt::format("{}: this is not a file's name; {} takes one name on each line",
                                   scanner.origin().place(number), option("infile-list")));
    }
    names.emplace_back(name);
  }
  if (names.empty())
    throw InputError(fmt::format("{}: found no file name; write one on each line", shown_name(path)));
  return names;
}

std::vector<std::string> read_patterns(const std::string& path, const Files& inputs, const Warn& warn) {
  // It may be a pipe, and may have to be read twice.
  const std::string text = text_of_file(path, warn);
  ReadOptions options;
  options.warn = warn;
  options.tokens = inputs.letters.tokens;
  options.keeps_commas = true;
  if (inputs.format != InputFormat::automatic && !has_headers(inputs.format)) {
    if (!has_only_whole_records(path, text, options)) {
      options.format = InputFormat::lines;
    } else if (warn) {
      warn(
          fmt::format("{}: each pattern here has a header, so the headers are not taken as patterns; if they "
                      "are, give them with {}",
                      shown_name(path), option("pattern", {}, 'p')));
    }
  }
  std::vector<std::string> patterns = PatternList(path, text, options).patterns;
  if (patterns.empty())
    throw InputError(fmt::format("{}: found no pattern; write one on each line", shown_name(path)));
  return patterns;
}

}  // namespace wordrec
