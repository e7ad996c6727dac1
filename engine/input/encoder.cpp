#include "input/encoder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "kernel/simd/dispatch.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/text/options.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/error.hpp"
#include "words/molecules.hpp"

namespace wordrec {
namespace {

char32_t lower_case(char32_t c) { return c >= 'A' && c <= 'Z' ? c + 32 : c; }

}  // namespace

Coding::Coding(LetterMap map, std::optional<WideAlphabet> alphabet, bool fold_case)
    : map_(std::move(map)), alphabet_(std::move(alphabet)), fold_case_(fold_case) {
  fill_ascii();
}

Coding Coding::of_inputs(LetterMap map, WideAlphabet inputs, bool fold_case) {
  Coding coding(std::move(map), std::nullopt, fold_case);
  std::u32string image(inputs.letters());
  for (char32_t& letter : image) letter = coding.class_of(letter).value_or(letter);
  coding.alphabet_ = WideAlphabet(utf8::encode(image));
  coding.inputs_ = std::move(inputs);
  coding.fill_ascii();
  return coding;
}

Coding Coding::of_tokens(std::string_view flag, std::string_view alphabet, bool fold_case) {
  Coding coding({}, std::nullopt, fold_case);
  coding.alphabet_flag_ = flag;
  std::string name(alphabet);
  for (std::size_t at = name.find(':'); at < name.size(); ++at)
    name[at] = static_cast<char>(coding.folded(static_cast<unsigned char>(name[at])));
  for (const bool commas_separate : {false, true}) {
    if (std::optional<OwnedSpelling> tokens = tokens_of_flag(flag, name, commas_separate))
      coding.tokens_[commas_separate ? 1 : 0] = std::make_shared<OwnedSpelling>(std::move(*tokens));
  }
  return coding;
}

std::optional<std::string> Coding::doubt() const {
  if (!fold_case_) return std::nullopt;
  const std::string_view why =
      "but FASTA and FASTQ are folded to upper case first; to tell the two apart, pass";
  if (map_.tells_case_apart())
    return fmt::format("{} treats small letters and capitals differently, {} {}",
                       option("map", utf8::printable(map_.name())), why, option("keep-case"));
  const std::optional<WideAlphabet>& before_map = inputs_ || !map_.empty() ? inputs_ : alphabet_;
  const std::u32string_view letters = before_map ? before_map->letters() : U"";
  for (char32_t small = 'a'; small <= 'z'; ++small) {
    if (std::ranges::binary_search(letters, small) && std::ranges::binary_search(letters, folded(small)))
      return fmt::format("the alphabet has both {} and {}, {} {}", utf8::describe(small),
                         utf8::describe(folded(small)), why, option("keep-case"));
  }
  return std::nullopt;
}

std::optional<Symbols> Coding::alphabet(bool commas_separate) const {
  if (const auto& tokens = tokens_[commas_separate ? 1 : 0]) return tokens->view().symbols;
  return alphabet_ ? std::optional(Symbols{alphabet_->letters()}) : std::nullopt;
}

std::optional<WideWord> Coding::ranks_of_pattern(std::u32string typed, const Symbols& symbols) const {
  for (char32_t& letter : typed) letter = of_pattern(letter);
  return typed.find(foreign_letter) == std::u32string::npos ? symbols.ranks_of(utf8::encode(typed))
                                                            : std::nullopt;
}

void Coding::fill_ascii() {
  for (char32_t c = 0; c < ascii_.size(); ++c) ascii_[c] = recode(c);
}

// Where case is folded, a map or alphabet typed in lower case still matches.
std::optional<char32_t> Coding::class_of(char32_t input) const {
  if (!fold_case_) return map_.class_of(input);
  const std::optional<char32_t> upper = map_.class_of(utf8::fold_case(input));
  return upper ? upper : map_.class_of(lower_case(input));
}

char32_t Coding::in_alphabet(const std::optional<WideAlphabet>& alphabet, char32_t letter) const {
  if (!alphabet) return letter;
  const std::u32string_view letters = alphabet->letters();
  if (std::binary_search(letters.begin(), letters.end(), letter)) return letter;
  const char32_t lower = lower_case(letter);
  return fold_case_ && std::binary_search(letters.begin(), letters.end(), lower) ? lower : foreign_letter;
}

char32_t Coding::recode(char32_t input) const {
  const char32_t letter = in_alphabet(inputs_, folded(input));
  return letter == foreign_letter ? letter : in_alphabet(alphabet_, class_of(input).value_or(letter));
}

void Dropped::add(std::string_view letter, std::size_t place) {
  if (runs.empty() || letter != last_->first) last_ = letters.try_emplace(std::string(letter)).first;
  ++last_->second;
  if (runs.empty() || runs.back().start + runs.back().length != place)
    runs.push_back({static_cast<std::uint32_t>(place), 0});
  ++runs.back().length;
}

std::size_t Dropped::total() const {
  std::size_t sum = 0;
  for (const auto& [letter, count] : letters) sum += count;
  return sum;
}

bool Dropped::shifts_tuples(std::size_t width, std::size_t kept) const {
  std::size_t lost = 0;
  for (const Run& run : runs) {
    // Only whole tuples count, and the letters after the last are dropped anyway.
    if (run.start - lost >= kept / width * width) return false;
    if (run.start % width != 0 || run.length % width != 0) return true;
    lost += run.length;
  }
  return false;
}

void Encoder::drop(char32_t input, std::size_t place) {
  const char32_t letter = coding_.folded(input);
  dropped_.add(utf8::encode({&letter, 1}), place);
}

void Encoder::choose_alphabet(std::u32string_view inputs) {
  alphabet_.clear();
  has_foreign_ = has_unmapped_ = false;
  has_mistaken_map_ = coding_.map().is_for_proteins() && inputs.size() >= 3 && are_nucleotides(inputs);
  for (const char32_t input : inputs) {
    const char32_t letter = coding_(input);
    has_foreign_ = has_foreign_ || letter == Coding::foreign_letter;
    has_unmapped_ = has_unmapped_ || (letter != Coding::foreign_letter && coding_.is_unmapped(input));
    alphabet_ += letter;
  }
  std::sort(alphabet_.begin(), alphabet_.end());
  alphabet_.erase(std::unique(alphabet_.begin(), alphabet_.end()), alphabet_.end());
  symbols_ = coding_.alphabet().value_or(Symbols{alphabet_});
}

std::uint32_t Encoder::rank_of(char32_t letter) const { return symbols_.find(letter).value_or(0); }

void Encoder::make_table(kernel::AsciiSet found) {
  std::u32string inputs;
  for (char32_t half = 0; half < 2; ++half) {
    for (std::uint64_t bits = found.half[half]; bits != 0; bits &= bits - 1) {
      inputs.push_back(64 * half + static_cast<char32_t>(std::countr_zero(bits)));
    }
  }
  choose_alphabet(inputs);
  for (const char32_t input : inputs) table_[input] = static_cast<Letter>(rank_of(coding_(input)));
  table_letters_ = found;
}

bool Encoder::encode(std::span<char> text, bool may_overwrite) {
  wide_ = {};
  if (!dropped_.runs.empty()) dropped_ = {};
  const kernel::Kernels& kernels = kernel::active();
  auto* bytes = reinterpret_cast<std::uint8_t*>(text.data());
  kernel::AsciiSet found{};
  if (!kernels.find_ascii(bytes, text.size(), &found)) return encode_code_points({text.data(), text.size()});
  if (!table_letters_ || table_letters_->half[0] != found.half[0] || table_letters_->half[1] != found.half[1])
    make_table(found);
  if (rarely(is_wide(symbols_.size()))) return encode_code_points({text.data(), text.size()});
  if (has_foreign_ && foreign_ == Foreign::skip) return false;

  if (!may_overwrite) storage_.resize(text.size());
  Letter* word = may_overwrite ? bytes : storage_.data();
  std::size_t size = 0;
  if (has_foreign_) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      const std::uint8_t input = bytes[at];
      if (coding_(input) == Coding::foreign_letter) {
        drop(input, at);
      } else {
        word[size++] = table_[input];
      }
    }
  } else {
    size = text.size();
    kernels.translate(bytes, size, table_.data(), word);
  }
  word_ = WordView(word, size);
  return true;
}

bool Encoder::encode_code_points(std::string_view text) {
  table_letters_.reset();
  std::u32string inputs;
  std::size_t length = 0;
  for (std::size_t at = 0; at < text.size(); ++length) {
    const char32_t input = utf8::next(text, at);
    if (rarely(input >= marks_.size())) marks_.resize(input + 1);
    if (rarely(marks_[input] == 0)) inputs += input;
    marks_[input] = 1;
  }
  choose_alphabet(inputs);
  const bool is_kept = !has_foreign_ || foreign_ != Foreign::skip;
  // A mark now becomes the rank plus one, or 0 for a foreign letter.
  for (const char32_t input : inputs)
    marks_[input] = coding_(input) == Coding::foreign_letter ? 0 : rank_of(coding_(input)) + 1;
  const auto fill = [&]<class Rank>(RawBuffer<Rank>& ranks) {
    ranks.resize(length);
    Rank* next = ranks.data();
    for (std::size_t at = 0, place = 0; at < text.size(); ++place) {
      const char32_t input = utf8::next(text, at);
      const std::uint32_t mark = marks_[input];
      if (rarely(mark == 0)) drop(input, place);
      *next = static_cast<Rank>(mark - 1);
      next += mark != 0 ? 1 : 0;
    }
    ranks.resize(static_cast<std::size_t>(next - ranks.data()));
    word_ = ranks.view();
  };
  if (is_kept) is_wide(symbols_.size()) ? fill(wide_) : fill(storage_);
  for (const char32_t input : inputs) marks_[input] = 0;
  return is_kept;
}

bool Encoder::encode_tokens(std::span<char> text, bool commas_separate) {
  dropped_ = {};
  for (char& byte : text) byte = static_cast<char>(coding_.folded(static_cast<unsigned char>(byte)));
  vocabulary_.read({text.data(), text.size()}, commas_separate);
  const Symbols own = vocabulary_.symbols();
  RawBuffer<WideLetter>& word = vocabulary_.word();
  symbols_ = coding_.alphabet(commas_separate).value_or(own);
  if (coding_.alphabet()) {
    std::vector<std::optional<WideLetter>> ranks(own.size());
    std::ranges::transform(own.tokens, ranks.begin(),
                           [&](std::string_view token) { return symbols_.find(token); });
    std::size_t kept = 0;
    for (std::size_t place = 0; place < word.size(); ++place) {
      if (const std::optional<WideLetter> rank = ranks[word[place]]) {
        word[kept++] = *rank;
        continue;
      }
      const std::string_view token = own.tokens[word[place]];
      if (foreign_ == Foreign::skip) return false;
      if (foreign_ == Foreign::error)
        throw ForeignToken(
            fmt::format("letter {}: found '{}', which is no token of the alphabet; fix the record, widen {}, "
                        "or pass {} or {}",
                        place + 1, utf8::printable(token, 40), option(coding_.alphabet_flag()),
                        option("foreign", "drop"), option("foreign", "skip")));
      dropped_.add(token, place);
    }
    word.resize(kept);
  }
  word_ = word.view();
  if (is_wide(symbols_.size())) return true;
  storage_.resize(word.size());
  std::ranges::transform(word, storage_.begin(), [](WideLetter rank) { return static_cast<Letter>(rank); });
  word_ = storage_.view();
  return true;
}

SpelledWord Encoder::whole_tuples(std::size_t width, std::uint64_t& broken) {
  const std::size_t tuples = (word_.size() + dropped_.total()) / width;
  in_frame_ = AnyWord::run(0, 0, word_.is_wide());
  // Places are those of the text. Between two runs, the word's own are less by all that was lost before.
  std::size_t begin = 0;
  std::size_t lost = 0;
  const auto keep_up_to = [&](std::size_t end) {
    const std::size_t first = ceil_div(begin, width) * width;
    if (first < end) in_frame_.append(word_.subspan(first - lost, (end - first) / width * width));
  };
  for (const Dropped::Run& run : dropped_.runs) {
    keep_up_to(run.start);
    begin = std::size_t{run.start} + run.length;
    lost += run.length;
  }
  keep_up_to(word_.size() + lost);
  broken += tuples - in_frame_.size() / width;
  return {in_frame_.view(), symbols_};
}

}  // namespace wordrec
