#pragma once

#include "output/output.hpp"
#include "wordrec/oracle.hpp"
#include "words/spelling.hpp"

namespace wordrec {

/// Writes each query of a game, with its answer, as a line of JSON.
class Tracer {
 public:
  struct Game {
    std::uint64_t record;
    std::string_view strategy;
    Model model;
    Spelling alphabet;
    std::string_view more_fields;  ///< Each with its leading comma.
  };

  Tracer(Output& output, Game game) : output_(output), game_(game) {}

  void write(std::string_view phase, AnyView query, const mpz_class& answer);
  /// Lines are buffered until this.
  void flush();

 private:
  Output& output_;
  Game game_;
  Text query_, lines_;
  std::string last_phase_, phase_field_;
};

}  // namespace wordrec
