#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wordrec/word.hpp"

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

 private:
  std::string name_;
  std::map<char32_t, char32_t> classes_;
};

}  // namespace wordrec
