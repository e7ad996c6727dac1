#pragma once

#include "words/letters.hpp"

namespace wordrec {

/// One query after another in a gap buffer, so that a small change to a long one costs little.
class EditedQuery {
 public:
  explicit EditedQuery(bool is_wide) : unit_(is_wide ? sizeof(WideLetter) : 1) {}

  /// As Queries::ask_edited. @pre the letters fit this width, and before + after <= size()
  void edit(std::size_t before, AnyView middle, std::size_t after);
  /// The same, but it finds what stays. @pre it has this width.
  void assign(AnyView query);

  [[nodiscard]] std::size_t size() const { return (front_ + back_) / unit_; }
  /// Of the last edit: the letters that stayed at either end.
  [[nodiscard]] std::size_t kept_before() const { return kept_before_; }
  [[nodiscard]] std::size_t kept_after() const { return kept_after_; }

  /// The query is front() and then back(). After an edit, back() is what stayed at the end.
  [[nodiscard]] AnyView front() const { return view(0, front_); }
  [[nodiscard]] AnyView back() const { return view(bytes_.size() - back_, back_); }
  [[nodiscard]] AnyView whole();
  /// Whether its letters begin..end-1 are those of `word` from `place` on. @pre they all exist.
  [[nodiscard]] bool matches(std::size_t begin, std::size_t end, AnyView word, std::size_t place) const;

 private:
  [[nodiscard]] AnyView view(std::size_t offset, std::size_t bytes) const;
  void move_gap(std::size_t front);

  std::size_t unit_;
  Text bytes_;
  std::size_t front_ = 0, back_ = 0;  ///< In bytes.
  std::size_t kept_before_ = 0, kept_after_ = 0;
};

[[nodiscard]] inline std::string_view bytes_of(AnyView word) {
  return word.visit([](auto letters) {
    return std::string_view(reinterpret_cast<const char*>(letters.data()), letters.size_bytes());
  });
}

}  // namespace wordrec
