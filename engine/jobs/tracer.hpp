#pragma once

#include "oracles/query_counter.hpp"
#include "output/output.hpp"
#include "words/spelling.hpp"

namespace wordrec {

/// Passes queries on to an oracle, and writes each with its answer as a line of JSON.
class Tracer final : public AnyOracle {
 public:
  struct Game {
    std::uint64_t record;
    std::string_view strategy;
    Spelling alphabet;
    std::string_view more_fields;  ///< Each with its leading comma.
  };

  Tracer(Oracle& oracle, Output& output, Game game) : oracle_(oracle), output_(output), game_(game) {}

  [[nodiscard]] mpz_class answer_any(Model model, AnyView query) override;
  /// Lines are buffered until this.
  void flush();

 private:
  Oracle& oracle_;
  Output& output_;
  Game game_;
  Text query_, lines_;
};

}  // namespace wordrec
