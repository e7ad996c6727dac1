#include <fmt/format.h>

#include "input/formats/parser.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "words/tokens.hpp"

namespace wordrec {
namespace {

/// Holds a whole record, since only its end shows whether it has numbers alone, and so whether commas
/// separate.
class TokenParser final : public Parser {
 public:
  TokenParser(Scanner& scanner, const TokenOptions& options)
      : Parser(scanner, {}, is_visible, is_visible), options_(options) {}

  bool find_record() override {
    if (format_ == InputFormat::fasta) return find_header('>', "a FASTA header ('>'); add one");
    if (format_ == InputFormat::text) return !has_begun_;
    while (true) {
      if (is_blank(scanner().peek())) {
        scanner().take(1);
      } else if (!scanner().take_line_end()) {
        return scanner().peek() != Scanner::end_of_text;
      }
    }
  }

  std::size_t read_letters(std::size_t most, Text& out) override {
    const std::size_t count = cutter_.append_next(most, out);
    count_letters(count, cutter_.has_more());
    return count;
  }

 private:
  void read_header() override {
    has_begun_ = true;
    const std::uint64_t first_line = scanner().line();
    record_.resize(0);
    if (format_ == InputFormat::fasta) {
      read_header_line();
    } else {
      set_id(format_ == InputFormat::lines ? std::to_string(first_line)
                                           : id_of_whole_file(scanner().origin()));
    }
    if (format_ == InputFormat::lines) read_line();
    for (int next = 0; format_ != InputFormat::lines && (next = scanner().peek()) != Scanner::end_of_text;) {
      if (format_ == InputFormat::fasta && next == '>') break;
      format_ == InputFormat::fasta && (next == ';' || next == '#') ? scanner().skip_line() : read_line();
    }

    const std::string_view text = trimmed(view_of(record_));
    if (text.size() > 2 && text.starts_with('[') && text.ends_with(']') &&
        has_only_numbers(text.substr(1, text.size() - 2)))
      findings().note(Oddity::bracketed_numbers, first_line, text.substr(0, 100));
    cutter_ = options_.keeps_commas ? TokenCutter(text, false) : TokenCutter(text);
    let_commas_separate(cutter_.commas_separate());
    if (format_ == InputFormat::fasta) examine_record(first_line, text);
    if (options_.is_guessed) look_for_spoiled_list(first_line, text);
  }

  /// One item that is no whole number, among lists of those, makes its whole line one token.
  void look_for_spoiled_list(std::uint64_t line, std::string_view text) {
    if (findings().has(Oddity::spoiled_list) || text.find(',') == std::string_view::npos) return;
    has_lists_ |= commas_separate();
    if (!spoiled_ && !commas_separate() && text.find_first_of(blanks) == std::string_view::npos)
      spoiled_ = {line, std::string(text.substr(0, 100))};
    if (has_lists_ && spoiled_) findings().note(Oddity::spoiled_list, spoiled_->first, spoiled_->second);
  }

  /// Lines of tokens may well start with '>', and their case mostly matters.
  void examine_record(std::uint64_t line, std::string_view text) {
    const bool has_lost_tokens = text.empty() && trimmed(header()) != id();
    if (options_.is_guessed && (has_lost_tokens || header().starts_with('>'))) {
      findings().note(Oddity::tokens_in_header, line, header());
    } else if (!findings().has(Oddity::tokens_in_header)) {
      findings().note(Oddity::all_empty, line, header());
    }
    findings().note_record(text.size());
    const auto has_letter_from = [&](char first) {
      return std::ranges::any_of(text, [&](char c) { return c >= first && c < first + 26; });
    };
    // Tokens that are all in lower case stay distinct.
    if (options_.folds_case && !findings().has(Oddity::folded_tokens) && has_letter_from('a') &&
        has_letter_from('A'))
      findings().note(Oddity::folded_tokens, line, "");
  }

  void read_line() {
    const std::uint64_t line = scanner().line();
    const std::size_t begin = record_.size();
    scanner().copy_long_line(record_, format_ != InputFormat::text);
    const std::string_view text = view_of(record_).substr(begin);
    if (!utf8::is_valid(text)) {
      fail_at(line, is_in_binary_data(text)
                        ? binary_message()
                        : "this line is not UTF-8; convert the file, as with iconv -f LATIN1 -t UTF-8");
    }
    if (text.find('\0') != std::string_view::npos)
      fail_at(line, "found a NUL byte, so the file is damaged, or " + binary_message());
    record_.push_back(' ');
  }

  bool find_letter() override { return cutter_.has_more(); }

  TokenOptions options_;
  InputFormat format_ = options_.format;
  bool has_begun_ = false, has_lists_ = false;
  std::optional<std::pair<std::uint64_t, std::string>> spoiled_;
  Text record_;
  TokenCutter cutter_;
};

}  // namespace

std::unique_ptr<Parser> token_parser(Scanner& scanner, const TokenOptions& options) {
  if (options.format == InputFormat::fastq) {
    throw InputError(
        fmt::format("{}: this starts as FASTQ does, which has no tokens; leave out {}, or pass {} or text",
                    shown_name(scanner.origin().name), option("tokens"), option("input-format", "lines")));
  }
  return std::make_unique<TokenParser>(scanner, options);
}

}  // namespace wordrec
