#pragma once

#include <optional>

#include "output/output.hpp"
#include "pipeline/batch.hpp"

namespace wordrec {

/// The finished work of a run, from which --resume goes on. docs/formats.md gives the format.
struct Checkpoint {
  std::string settings;
  std::uint64_t inputs = 0;  ///< WordSource::identify
  std::uint64_t digest = 0;  ///< Of the finished words.
  std::uint64_t rows_crc = 0;
  Totals totals;
  std::vector<OutputState> outputs;

  /// Replaces the file in one step. @throws OutputError
  void save(const std::string& path, const std::string& rows, bool durable) const;
  /// Nothing if there is no such file. @throws InputError if it is damaged, or from a later version.
  [[nodiscard]] static std::optional<Checkpoint> load(const std::string& path);
};

}  // namespace wordrec
