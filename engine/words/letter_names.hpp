#pragma once

#include "wordrec/batch.hpp"
#include "words/spelling.hpp"

namespace wordrec {

/// Shows the code points of one word in memory as the tokens that they stand in for.
class Naming {
 public:
  Naming() = default;
  /// Either may be null. They must outlive this.
  Naming(const LetterNames* common, const LetterNames* own) : common_(common), own_(own) {}

  /// Null for a code point that stands for itself.
  [[nodiscard]] const std::string* find(char32_t letter) const;
  /// The name of one code point in UTF-8, or else that itself.
  [[nodiscard]] std::string shown(std::string_view letter) const;
  /// A copy of these symbols that is written as tokens. Nothing if none has a name.
  [[nodiscard]] std::optional<OwnedSpelling> spelling_of(std::u32string_view letters) const;

 private:
  const LetterNames* common_ = nullptr;
  const LetterNames* own_ = nullptr;
};

}  // namespace wordrec
