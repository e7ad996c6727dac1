#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "words/spelling.hpp"

namespace wordrec {

[[nodiscard]] std::vector<std::string> map_names();

/// A recoding of letters into classes (--map). A letter in no class stays as it is.
class LetterMap {
 public:
  /// Changes nothing.
  LetterMap() = default;
  /// A name such as "ry", or classes such as "AG=R,CT=Y". @throws UsageError
  explicit LetterMap(std::string_view spec);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool empty() const { return classes_.empty(); }
  [[nodiscard]] std::optional<char32_t> class_of(char32_t letter) const;
  [[nodiscard]] bool is_class(char32_t letter) const;
  /// Whether it is one of the named maps for amino acids.
  [[nodiscard]] bool is_for_proteins() const { return is_for_proteins_; }
  /// Whether it seems meant to tell small letters from capitals, as acgt=N and a=0,A=1 do.
  [[nodiscard]] bool tells_case_apart() const;

 private:
  std::string name_;
  std::map<char32_t, char32_t> classes_;
  bool is_for_proteins_ = false;
};

/// As named_alphabet and doubt_about_alphabet, for the value of any flag.
[[nodiscard]] std::optional<WideAlphabet> alphabet_of_flag(std::string_view flag, std::string_view name);
[[nodiscard]] std::optional<std::string> doubt_about_flag(std::string_view flag, std::string_view name);

/// Under --tokens, where "letters:" is followed by tokens. They are cut to suit a record whose commas
/// separate, or one whose commas do not.
[[nodiscard]] std::optional<OwnedSpelling> tokens_of_flag(std::string_view flag, std::string_view name,
                                                          bool commas_separate);

/// The maps that these values stand for. One without "=" may list several names, with commas between them.
[[nodiscard]] std::vector<std::string_view> listed_maps(std::span<const std::string> values);
/// Whether `spec` is the whole name of a map, or only the start of one.
[[nodiscard]] bool is_named_map(std::string_view spec);
[[nodiscard]] bool is_cut_map(std::string_view spec);

}  // namespace wordrec
