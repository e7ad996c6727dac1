#pragma once

#include "pipeline/batch.hpp"

namespace wordrec {

/// Writes the words themselves: the output of `generate`.
class FastaJob final : public Job {
 public:
  [[nodiscard]] std::string header() const override { return {}; }
  [[nodiscard]] TableFormat format() const override { return TableFormat::tsv; }
  [[nodiscard]] std::string settings() const override { return "command=generate"; }
  [[nodiscard]] std::size_t bytes_per_letter() const override { return 5; }

  void process(Batch& batch, Product& product, ProgressReporter /*reporter*/) const override {
    const auto write = [&out = product.rows](const Item& item) {
      out.push_back('>');
      append(out, item.id);
      out.push_back('\n');
      append_letters(out, item.word, item.alphabet);
      out.push_back('\n');
    };
    batch.visit(write, product.totals, true);
  }
};

}  // namespace wordrec
