#pragma once

#include "pipeline/batch.hpp"
#include "words/families.hpp"

namespace wordrec {

/// Generated words: for each family, each alphabet size and each length. A batch makes its words when
/// visited.
class FamilySource final : public WordSource {
 public:
  /// @throws UsageError, LimitError
  explicit FamilySource(Sweep options);

  [[nodiscard]] std::unique_ptr<Batch> next(std::size_t most_words) override;
  [[nodiscard]] std::optional<double> share_given() const override;
  [[nodiscard]] std::vector<std::string> files() const override { return {}; }
  [[nodiscard]] std::string settings() const override;
  [[nodiscard]] std::uint64_t identify(std::uint64_t /*whole_up_to*/) const override { return 0; }
  void preview(const Batch::Filter& filter, const Batch::Visitor& visitor) const override;
  void restrict_to(Shard shard, bool may_shift) override;

 private:
  struct Cell {
    WordKind kind;
    std::uint64_t words;
    std::uint64_t begin, end;  ///< Those still to give out.
  };

  Sweep options_;
  std::vector<Cell> cells_;
  std::size_t cell_ = 0;
  std::uint64_t records_before_cell_ = 0;
  Uint128 weight_in_all_ = 0, weight_given_ = 0;
};

}  // namespace wordrec
