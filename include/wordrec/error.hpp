#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace wordrec {

/// An option that an error or a warning speaks of.
struct NamedOption {
  std::string_view name;   ///< That of its long flag, such as "max-memory".
  std::string_view value;  ///< Empty unless the message names one.
  char letter;             ///< That of its short flag, if the message reads better with that. Otherwise 0.
  bool is_label;           ///< A colon follows, and then what is wrong with the option.
};
/// Gives an option as the users of some interface write it, or "" if they have no such option, which leaves
/// out the advice to use it. A null function gives the flag, as in "--foreign drop".
using OptionSpeller = std::function<std::string(const NamedOption&)>;

/// Base of everything that wordrec throws on purpose. The message says where, what and what to do.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& message);

  /// what(), with its options spelled by `spell` and not as flags. Users' text in it stays as it is.
  [[nodiscard]] std::string message(const OptionSpeller& spell) const;

 private:
  friend std::string at_place(std::string_view place, const Error& error);

  std::shared_ptr<const std::string> with_options_;
};

/// Malformed data, or a file that cannot be read or written.
class InputError : public Error {
 public:
  using Error::Error;
};

/// Arguments that make no sense, alone or together.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// A word, alphabet, pattern or deck past a stated limit. Thrown before the work starts.
class LimitError : public Error {
 public:
  using Error::Error;
};

/// An oracle that failed, or whose answers fit no word.
class OracleError : public Error {
 public:
  using Error::Error;
};

/// For a strategy of your own to throw. run() and hunt() add the word to its message.
class StrategyError : public Error {
 public:
  using Error::Error;
};

/// The caller asked for the work to stop.
class Cancelled : public Error {
 public:
  using Error::Error;
};

}  // namespace wordrec
