#include "oracles/foul_play.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "wordrec/error.hpp"

namespace wordrec {

void misuse(const char* what) { throw std::logic_error(what); }

void impossible_answers(std::string_view why) {
  throw OracleError(fmt::format(
      "the oracle's answers are impossible: {}; check the oracle, the alphabet and the length", why));
}

}  // namespace wordrec
