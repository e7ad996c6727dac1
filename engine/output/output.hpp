#pragma once

#include <vector>

#include "output/compress.hpp"
#include "output/lock_file.hpp"
#include "output/output_names.hpp"
#include "support/memory/buffer.hpp"
#include "support/system/busy_clock.hpp"
#include "support/system/checksum.hpp"
#include "support/threads/ordered_tasks.hpp"

namespace wordrec {

/// How far an Output had got.
struct OutputState {
  std::uint64_t bytes = 0, crc = 0;  ///< Of the partial file.
  std::string pending;               ///< Not yet compressed.
};

/// Where results go. A regular file is written as NAME.partial, and takes its name only when it is complete.
/// Pipes, devices and open descriptors ("-" is one) are written directly. The name's ending chooses the
/// compression.
/// @throws OutputError throughout.
class Output {
 public:
  /// Only words may take the place of a file of FASTA or FASTQ.
  enum class Kind : std::uint8_t { results, words };

  /// Opens and locks the file, but leaves a partial one as it is until start() or restore().
  explicit Output(const std::string& path, Kind kind = Kind::results);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  /// Removes an unfinished partial file, unless it is to be kept.
  ~Output();

  [[nodiscard]] bool is_staged() const { return !partial_.empty(); }
  /// The file's final name, with links followed.
  [[nodiscard]] const std::string& target() const { return target_; }

  [[nodiscard]] const std::string& partial() const { return partial_; }

  /// False if another run has taken the partial file over.
  [[nodiscard]] bool is_ours() const;

  void start();
  /// Goes on from a saved state. False if the partial file does not hold it.
  [[nodiscard]] bool restore(const OutputState& state);
  void write(std::string_view bytes);
  /// The same, but it may keep the text for another thread to write, and leave an empty one.
  void take(Text& bytes);
  /// How long those threads spent in the system, which lets one write to a file at a time. After finish().
  [[nodiscard]] double seconds_in_file() const { return writing_.seconds(); }
  /// With `durable`, the state also survives a power cut.
  [[nodiscard]] OutputState save(bool durable);
  void keep_partial() { remove_partial_ = false; }
  /// For a row that took long: it goes out at once, and stays in the partial file if the work is interrupted.
  void write_to_stay(std::string_view bytes) {
    write(bytes);
    settle(0);
    keep_partial();
  }

  /// Writes out all that is left, so that it survives a power cut. publish() then gives the file its name.
  void finish();
  /// If this fails, the partial file stays, and the error names it.
  void publish();
  void complete() {
    finish();
    publish();
  }

 private:
  void claim_partial();
  void check_is_ours() const;
  void cut_to(std::uint64_t bytes);

  /// Bytes on their way to the file.
  struct Piece {
    Text bytes;
    std::string archive;
    CrcPiece crc;
  };

  void store(std::string_view bytes);
  /// Leaves `bytes` empty.
  Piece& add_piece(Text& bytes);
  void compress_pending();
  /// Waits until at most so many pieces are on their way.
  void settle(std::size_t most);

  Compression compression_;
  std::string name_, target_, partial_;
  std::unique_ptr<LockFile> lock_file_;  ///< Only where there is no flock.
  File file_;
  File lock_;            ///< The same file, which stays open and locked after finish().
  bool is_new_ = false;  ///< No earlier run has had the partial file.
  std::uint64_t bytes_ = 0, crc_ = 0;
  Text pending_;
  bool remove_partial_ = false;
  std::deque<Piece> pieces_;
  std::vector<Text> spare_texts_;
  BusyClock writing_;
  OrderedTasks tasks_;  ///< One for each piece.
};

void write_file(const std::string& path, std::string_view content, Output::Kind kind = Output::Kind::results);

}  // namespace wordrec
