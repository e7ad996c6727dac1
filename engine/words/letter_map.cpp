#include "words/letter_map.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/error.hpp"
#include "words/tokens.hpp"

namespace wordrec {
namespace {

constexpr std::string_view letters_prefix = "letters:";

using Named = std::pair<std::string_view, std::string_view>;

constexpr std::array<Named, 9> named_maps{
    {{"ry", "AG=R,CTU=Y"},
     {"sw", "CG=S,ATU=W"},
     {"km", "GTU=K,AC=M"},
     {"dayhoff6", "C=a,AGPST=b,DENQ=c,HKR=d,ILMV=e,FWY=f"},
     {"hp", "AFGILMPVWY=h,CDEHKNQRST=p"},
     // After Murphy, Wallqvist and Levy (Protein Engineering 13, 2000).
     {"murphy15", "LVIM=L,C=C,A=A,G=G,S=S,T=T,P=P,FY=F,W=W,E=E,D=D,N=N,Q=Q,KR=K,H=H"},
     {"murphy10", "LVIM=L,C=C,A=A,G=G,ST=S,P=P,FYW=F,EDNQ=E,KR=K,H=H"},
     {"murphy8", "LVIMC=L,AG=A,ST=S,P=P,FYW=F,EDNQ=E,KR=K,H=H"},
     {"murphy4", "LVIMC=L,AGSTP=A,FYW=F,EDNQKRH=E"}}};

constexpr std::array<Named, 5> named_alphabets{{{"dna", "ACGT"},
                                                {"rna", "ACGU"},
                                                {"iupac", "ABCDGHKMNRSTVWY"},
                                                {"protein", "ACDEFGHIKLMNPQRSTVWY"},
                                                {"binary", "01"}}};

std::u32string letters_of(std::string_view flag, std::string_view text) {
  std::u32string letters = utf8::is_valid(text) ? utf8::decode(text) : U"\n";
  if (std::any_of(letters.begin(), letters.end(), [](char32_t c) { return c == '\n' || c == '\r'; })) {
    throw UsageError(
        fmt::format("{}: '{}' is not one line of UTF-8; retype it", option(flag), utf8::printable(text)));
  }
  return letters;
}

/// The first range such as a-z, 0-9 or α-ω.
std::optional<std::u32string> range_in(const std::u32string& letters) {
  const auto kind_of = [](char32_t c) {
    return c >= 0x80 ? 4 : c >= 'a' && c <= 'z' ? 3 : c >= 'A' && c <= 'Z' ? 2 : c >= '0' && c <= '9' ? 1 : 0;
  };
  for (std::size_t at = 0; at + 2 < letters.size(); ++at) {
    const char32_t from = letters[at];
    const char32_t to = letters[at + 2];
    if (letters[at + 1] == '-' && from + 1 < to && kind_of(from) != 0 && kind_of(from) == kind_of(to))
      return letters.substr(at, 3);
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> map_names() {
  std::vector<std::string> names;
  names.reserve(named_maps.size() + 1);
  for (const auto& [name, classes] : named_maps) names.emplace_back(name);
  names.emplace_back("none");
  return names;
}

LetterMap::LetterMap(std::string_view spec) : name_(spec) {
  if (spec == "none") return;
  for (const auto& [name, classes] : named_maps) {
    if (name == name_) spec = classes;
  }
  for (const std::string_view part : split(spec, ',')) {
    const std::u32string letters = letters_of("map", part);
    if (letters.size() < 3 || letters[letters.size() - 2] != '=') {
      throw UsageError(fmt::format("{}: found '{}', expected {}, or classes such as AG=R,CT=Y", option("map"),
                                   utf8::printable(name_), fmt::join(map_names(), ", ")));
    }
    for (const char32_t letter : letters.substr(0, letters.size() - 2)) {
      if (classes_.emplace(letter, letters.back()).first->second != letters.back()) {
        throw UsageError(fmt::format("{}: {} is in two classes of '{}'; keep it in one", option("map"),
                                     utf8::describe(letter), utf8::printable(name_)));
      }
    }
  }
  constexpr std::size_t amino_acids = 20;
  is_for_proteins_ = spec != name_ && classes_.size() == amino_acids;
}

std::optional<char32_t> LetterMap::class_of(char32_t letter) const {
  const auto found = classes_.find(letter);
  return found == classes_.end() ? std::nullopt : std::optional(found->second);
}

bool LetterMap::is_class(char32_t letter) const {
  return std::any_of(classes_.begin(), classes_.end(),
                     [&](const auto& entry) { return entry.second == letter; });
}

bool LetterMap::tells_case_apart() const {
  std::u32string classes;
  for (char32_t small = 'a'; small <= 'z'; ++small) {
    const std::optional<char32_t> own = class_of(small);
    if (!own) continue;
    if (class_of(utf8::fold_case(small)).value_or(*own) != *own) return true;
    if (!class_of(utf8::fold_case(small))) classes += *own;
  }
  // Fewer letters than those of DNA in one class are an ordinary map, typed in lower case.
  constexpr std::size_t nucleotides = 4;
  return classes.size() >= nucleotides && classes.find_first_not_of(classes[0]) == std::u32string::npos;
}

std::vector<std::string_view> listed_maps(std::span<const std::string> values) {
  std::vector<std::string_view> specs;
  for (const std::string_view value : values) {
    if (value.find('=') != std::string_view::npos) {
      specs.push_back(value);
    } else {
      std::ranges::copy(split(value, ','), std::back_inserter(specs));
    }
  }
  return specs;
}

bool is_named_map(std::string_view spec) { return std::ranges::count(map_names(), spec) > 0; }

bool is_cut_map(std::string_view spec) {
  const std::string_view last_class = split(spec, ',').back();
  if (spec.find('=') != std::string_view::npos)
    return last_class.find('=') >= last_class.size() - 1 || last_class.empty();
  return !is_named_map(spec) &&
         std::ranges::any_of(map_names(), [&](const std::string& name) { return name.starts_with(spec); });
}

std::optional<Alphabet> named_alphabet(std::string_view name) {
  const std::optional<WideAlphabet> alphabet = named_wide_alphabet(name);
  if (alphabet && is_wide(alphabet->size()))
    bad_value("alphabet", name, fmt::format("at most {} letters", max_alphabet_size));
  return alphabet ? std::optional(Alphabet(utf8::encode(alphabet->letters()))) : std::nullopt;
}

std::optional<WideAlphabet> named_wide_alphabet(std::string_view name) {
  return alphabet_of_flag("alphabet", name);
}

std::optional<OwnedSpelling> tokens_of_flag(std::string_view flag, std::string_view name,
                                            bool commas_separate) {
  const std::optional<WideAlphabet> alphabet = alphabet_of_flag(flag, name);
  if (!alphabet) return std::nullopt;
  std::string text(name.substr(std::min(name.size(), letters_prefix.size())));
  if (!name.starts_with(letters_prefix)) {
    text.clear();
    for (const char32_t letter : alphabet->letters()) text += utf8::encode({&letter, 1}) + " ";
  }
  TokenCutter cutter(text, has_only_numbers(text) && (commas_separate || !has_commas_in_tokens(text)));
  Text cut;
  cutter.append_next(SIZE_MAX, cut);
  Vocabulary vocabulary;
  vocabulary.read(view_of(cut), cutter.commas_separate());
  if (vocabulary.symbols().size() == 0 || vocabulary.symbols().size() > max_wide_alphabet_size)
    bad_value(flag, name, "from 1 to 2^20 tokens, with blanks between them");
  return OwnedSpelling(vocabulary.symbols());
}

std::optional<WideAlphabet> alphabet_of_flag(std::string_view flag, std::string_view name) {
  if (name == "auto") return std::nullopt;
  for (const auto& [known, letters] : named_alphabets) {
    if (known == name) return WideAlphabet(letters);
  }
  if (!name.starts_with(letters_prefix) || name == letters_prefix)
    bad_value(flag, name, "auto, dna, rna, iupac, protein, binary or letters:XYZ");
  try {
    return WideAlphabet(utf8::encode(letters_of(flag, name.substr(letters_prefix.size()))));
  } catch (const LimitError& error) {
    throw UsageError(at_place(option(flag), error));
  }
}

std::optional<std::string> doubt_about_alphabet(std::string_view name) {
  return doubt_about_alphabet(name, nullptr);
}

std::optional<std::string> doubt_about_alphabet(std::string_view name, const OptionSpeller& spell) {
  const std::optional<std::string> doubt = doubt_about_flag("alphabet", name);
  return doubt ? std::optional(spell_options(*doubt, spell)) : std::nullopt;
}

std::optional<std::string> doubt_about_flag(std::string_view flag, std::string_view name) {
  if (!name.starts_with(letters_prefix) || !utf8::is_valid(name)) return std::nullopt;
  const std::string_view letters = name.substr(letters_prefix.size());
  if (const std::optional<std::u32string> range = range_in(utf8::decode(letters))) {
    return fmt::format(
        "{}: '{}' looks like a range, but is three letters, '-' among them; write out each letter",
        option(flag), utf8::printable(utf8::encode(*range)));
  }
  const std::vector<std::string_view> parts = tokens(letters, ", ;|");
  const auto is_one_letter = [](std::string_view part) { return utf8::decode(part).size() == 1; };
  const bool is_list = parts.size() > 1 && (std::all_of(parts.begin(), parts.end(), is_one_letter) ||
                                            std::count(letters.begin(), letters.end(), ',') > 1);
  if (!is_list) return std::nullopt;
  return fmt::format(
      "{}: '{}' looks like a list, but each character is a letter, {} too; write the letters with "
      "nothing between them",
      option(flag), utf8::printable(letters, 40),
      utf8::describe(static_cast<char32_t>(*(parts[0].data() + parts[0].size()))));
}

}  // namespace wordrec
