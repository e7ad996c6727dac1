#include "pipeline/sources/text_rules.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "output/table.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "words/tuples.hpp"

namespace wordrec {

TextRules::TextRules(const LetterOptions& options)
    : alphabet(named_wide_alphabet(options.alphabet)),
      tokens(options.tokens),
      foreign(options.foreign),
      window(options.window),
      tuples(options.tuples) {
  if (std::optional<WideAlphabet> inputs = alphabet_of_flag("input-alphabet", options.input_alphabet)) {
    if (alphabet)
      throw UsageError(
          fmt::format("{} names the letters after the map, and {} those before it; give one of the two",
                      option("alphabet"), option("input-alphabet")));
    alphabet = std::move(inputs);
    judges_inputs = true;
  }
  for (const std::size_t width : tuples) {
    if (width == 0 || width > longest_tuple)
      bad_value("tuple", std::to_string(width), fmt::format("a whole number from 1 to {}", longest_tuple));
  }
  if (window && (*window == 0 || *window > max_word_length))
    bad_value("window", std::to_string(*window), fmt::format("a whole number from 1 to {}", max_word_length));
  const std::vector<std::string_view> specs = listed_maps(options.maps);
  std::vector<LetterMap> maps(specs.begin(), specs.end());
  if (tokens) {
    if (!maps.empty())
      throw UsageError(fmt::format("{} recodes characters, and {} has none as letters; give one of the two",
                                   option("map"), option("tokens")));
    for (const bool folds : {false, true}) {
      (folds ? folded_ : as_written_)
          .push_back(judges_inputs ? Coding::of_tokens("input-alphabet", options.input_alphabet, folds)
                                   : Coding::of_tokens("alphabet", options.alphabet, folds));
    }
  } else if (maps.empty()) {
    maps.emplace_back();
  }
  for (const LetterMap& map : maps) {
    for (const bool folds : {false, true})
      (folds ? folded_ : as_written_)
          .push_back(alphabet && judges_inputs ? Coding::of_inputs(map, *alphabet, folds)
                                               : Coding(map, alphabet, folds));
  }
  find_doubts(options);
}

void TextRules::find_doubts(const LetterOptions& options) {
  if (const auto doubt = judges_inputs ? doubt_about_flag("input-alphabet", options.input_alphabet)
                                       : doubt_about_flag("alphabet", options.alphabet);
      doubt && !tokens)
    doubts_.push_back(*doubt);
  for (const std::size_t width : tuples) {
    if (window.value_or(0) % width == 0) continue;
    doubts_.push_back(
        fmt::format("{}: {} letters are no whole number of tuples of {}, so each window loses its last "
                    "letters, and the next starts out of frame; use a multiple of each {}",
                    option("window"), window.value_or(0), width, option("tuple")));
    break;
  }
  if (!alphabet && foreign != Foreign::error) {
    doubts_.push_back(fmt::format(
        "{} does nothing, since each word has its own alphabet and so no letter is foreign; name one, as "
        "with {}",
        option("foreign", foreign_names[static_cast<std::size_t>(foreign)]), option("alphabet", "dna", 'a')));
  }
  if (!alphabet || judges_inputs) return;
  for (const Coding& coding : as_written_) {
    const LetterMap& map = coding.map();
    const auto is_recoded = [&](char32_t letter) { return map.class_of(letter) && !map.is_class(letter); };
    const std::u32string_view letters = alphabet->letters();
    const auto* const recoded = std::find_if(letters.data(), letters.data() + letters.size(), is_recoded);
    if (recoded == letters.data() + letters.size()) continue;
    doubts_.push_back(
        fmt::format("{} names the letters after the map, but has {}, which {} recodes; to name the letters "
                    "before it, use {}",
                    option("alphabet"), utf8::describe(*recoded), option("map", utf8::printable(map.name())),
                    option("input-alphabet")));
    break;
  }
}

std::optional<std::size_t> TextRules::most_letters() const {
  std::optional<std::size_t> most;
  for (const bool folds : {false, true}) {
    for (const Coding& coding : codings(folds)) {
      for (const bool commas_separate : {false, true}) {
        if (const std::optional<Symbols> own = coding.alphabet(commas_separate))
          most = std::max(most.value_or(0), own->size());
      }
    }
  }
  return most;
}

LetterRules TextRules::letter_rules(bool fold_case, const Naming* naming) const {
  if (!alphabet || tokens) return {.letter_check = nullptr, .folds_case = fold_case};
  LetterRules rules{nullptr, std::u32string(alphabet->letters()), fold_case};
  if (foreign != Foreign::error) return rules;
  const auto named = naming != nullptr ? naming->spelling_of(rules.expected) : std::nullopt;
  const std::string expected =
      named ? fmt::format("{}", fmt::join(named->view().symbols.tokens, " ")) : utf8::encode(rules.expected);
  rules.letter_check = [own = codings(fold_case), is_input = judges_inputs, naming,
                        letters = utf8::printable(expected)](char32_t letter) -> std::optional<std::string> {
    for (const Coding& coding : own) {
      if (coding(letter) != Coding::foreign_letter) continue;
      const std::string* name = naming != nullptr ? naming->find(letter) : nullptr;
      return fmt::format("found {}, {}expected one of \"{}\"; fix the record, widen {}, or pass {} or {}",
                         name != nullptr ? utf8::describe(*name) : utf8::describe(letter),
                         coding.map().empty() || is_input
                             ? ""
                             : "and after " + option("map", utf8::printable(coding.map().name())) + " ",
                         letters, option(is_input ? "input-alphabet" : "alphabet"), option("foreign", "drop"),
                         option("foreign", "skip"));
    }
    return std::nullopt;
  };
  return rules;
}

std::string TextRules::settings(bool keep_case) const {
  std::string text =
      fmt::format("{}alphabet={} foreign={} window={} keep-case={}", judges_inputs ? "input-" : "",
                  alphabet ? as_json(utf8::encode(alphabet->letters())) : "auto",
                  foreign_names[static_cast<std::size_t>(foreign)], window.value_or(0), keep_case);
  for (const Coding& coding : as_written_) {
    if (!coding.map().name().empty()) text += " map=" + as_json(coding.map().name());
  }
  if (tokens)
    text += " tokens=" + as_json(fmt::format(
                             "{}", fmt::join(as_written_[0].alphabet(true).value_or(Symbols()).tokens, " ")));
  if (!tuples.empty()) text += fmt::format(" tuple={}", fmt::join(tuples, ","));
  return text;
}

}  // namespace wordrec
