#pragma once

#include <stdexcept>

namespace wordrec {

/// Base of everything that wordrec throws on purpose. The message says where, what and what to do.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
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
