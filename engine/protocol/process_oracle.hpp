#pragma once

// The protocol for oracles in other processes is a line "MODEL<tab>QUERY" for a line with a number.

#include <sys/types.h>

#include <chrono>
#include <vector>

#include "oracles/spelled/query_counter.hpp"
#include "protocol/terminal_loan.hpp"
#include "support/system/file.hpp"
#include "words/spelling.hpp"

namespace wordrec {

/// An oracle that is another program. The caller must ignore SIGPIPE.
class ProcessOracle final : public AnyOracle {
 public:
  struct Limits {
    double seconds;      ///< For each answer; 0 for no limit.
    std::size_t length;  ///< Of the hidden word, which bounds the size of an answer.
  };

  /// Starts `command` without a shell. @throws OracleError, here and below.
  ProcessOracle(const std::vector<std::string>& command, const Spelling& alphabet, Limits limits);
  ProcessOracle(const ProcessOracle&) = delete;
  ProcessOracle& operator=(const ProcessOracle&) = delete;
  /// Closes the program's input, and kills it and its children if they do not end soon.
  ~ProcessOracle() override;

  [[nodiscard]] mpz_class answer_any(Model model, AnyView query) override;

  /// Of the program and its children.
  [[nodiscard]] pid_t process_group() const { return process_; }

 private:
  /// Sends `request` and collects a line in `received_`, whichever is ready first.
  void exchange(std::string_view request, std::size_t most_bytes);
  void receive();
  /// The system stops a program that uses the terminal from a group of its own. This lets it go on.
  void lend_terminal_if_wanted(std::optional<TerminalLoan>& loan) const;
  /// Says how the program ended, if it does so within `patience`.
  std::optional<std::string> wait_for_end(std::chrono::milliseconds patience) const;
  [[noreturn]] void fail(std::string_view what) const;

  std::string name_;
  OwnedSpelling alphabet_;
  Limits limits_;
  pid_t process_ = 0;
  File to_oracle_, from_oracle_;
  Text request_;
  std::string received_;
  std::uint64_t queries_ = 0;
};

}  // namespace wordrec
