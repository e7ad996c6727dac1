#include "pipeline/file_source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/random.hpp"
#include "support/utf8.hpp"

namespace wordrec {

class FileSource::FileBatch final : public Batch {
 public:
  struct Entry {
    std::uint64_t record, line;
    std::size_t text_end, id_end;
  };

  FileBatch(Origin origin, const std::vector<Coding>& own_codings, Foreign foreign)
      : origin_(std::move(origin)), foreign_(foreign) {
    codings = own_codings;
    items_per_word = codings.size();
  }

  void visit(const Visitor& visitor, Totals& totals, bool last) override {
    std::vector<Encoder> encoders;
    encoders.reserve(codings.size());
    for (const Coding& coding : codings) encoders.emplace_back(coding, foreign_);
    Entry before{};
    for (const Entry& entry : entries) {
      const std::string_view id = view_of(ids).substr(before.id_end, entry.id_end - before.id_end);
      const std::span<char> word(text.data() + before.text_end, entry.text_end - before.text_end);
      before = entry;
      try {
        for (std::size_t map = 0; map < encoders.size(); ++map) {
          Encoder& encoder = encoders[map];
          // Encoding in place spills past the word's end, so only a batch's last word may do it.
          if (!encoder.encode(word, last && map + 1 == encoders.size() && &entry + 1 == entries.end())) {
            ++totals.skipped;
            continue;
          }
          totals.unmapped += encoder.has_unmapped() ? 1 : 0;
          visitor({origin_.path, entry.record, id, codings[map], encoder.word(), encoder.alphabet()});
        }
      } catch (...) {
        rethrow_at(fmt::format("{}: record '{}'", origin_.place(entry.line), utf8::printable(id)));
      }
    }
  }

  /// Forgets what was read after the last entry.
  void drop_rest() {
    text.resize(entries.empty() ? 0 : entries[entries.size() - 1].text_end);
    ids.resize(entries.empty() ? 0 : entries[entries.size() - 1].id_end);
  }

  Text text, ids;
  RawBuffer<Entry> entries;

 private:
  Origin origin_;

  Foreign foreign_;
};

FileSource::FileSource(CorpusOptions options, Warn warn)
    : options_(std::move(options)), warn_(std::move(warn)) {
  if (options_.files.empty()) options_.files.emplace_back("-");
  if (std::count(options_.files.begin(), options_.files.end(), "-") > 1)
    throw UsageError("standard input can be read only once; name '-' once");
  for (const LetterMap& map : options_.maps.empty() ? std::vector<LetterMap>(1) : options_.maps) {
    as_written_.emplace_back(map, options_.alphabet, false);
    folded_.emplace_back(map, options_.alphabet, true);
  }
  plan_.end = {options_.files.size(), 0};
  for (const std::string& path : options_.files) {
    struct stat status {};
    // Opening a named pipe would wait for its writer, and closing it again would end that.
    if (path == "-" || stat(path.c_str(), &status) != 0 || !S_ISFIFO(status.st_mode))
      status = File::open_input(path).status();
    knows_sizes_ = knows_sizes_ && S_ISREG(status.st_mode);
    plan_.sizes.push_back(static_cast<std::uint64_t>(status.st_size));
    bytes_in_all_ += static_cast<double>(status.st_size);
  }
}

void FileSource::restrict_to(Shard shard, bool may_shift) {
  plan_ = plan_shard(options_.files, options_.format, shard);
  is_shard_ = true;
  may_shift_ = may_shift;
  input_ = plan_.begin.input;
  span_.begin.input = plan_.begin.input;
  span_.end.input = plan_.end.input;
  found_begin_ = plan_.begin.offset == 0;
  bytes_before_input_ = -static_cast<double>(plan_.begin.offset);
  bytes_in_all_ = bytes_before_input_ + static_cast<double>(plan_.end.offset);
  for (std::size_t input = input_; input < plan_.end.input; ++input)
    bytes_in_all_ += static_cast<double>(plan_.sizes[input]);
}

LetterCheck FileSource::letter_check(InputFormat format) const {
  if (!options_.alphabet || options_.foreign != Foreign::error) return nullptr;
  return [&codings = codings(format), letters = utf8::encode(options_.alphabet->letters())](
             char32_t letter) -> std::optional<std::string> {
    for (const Coding& coding : codings) {
      if (coding(letter) != Coding::foreign_letter) continue;
      return fmt::format(
          "found {}, {}expected one of \"{}\"; fix the record, widen --alphabet, or pass --foreign drop or "
          "--foreign skip",
          utf8::describe(letter),
          coding.map().empty() ? ""
                               : fmt::format("and after --map {} ", utf8::printable(coding.map().name())),
          utf8::printable(letters));
    }
    return std::nullopt;
  };
}

bool FileSource::open_reader() {
  if (input_ > plan_.end.input || (input_ == plan_.end.input && plan_.end.offset == 0)) return false;
  ReadOptions reading;
  reading.format = options_.format;
  reading.window = options_.window;
  reading.rules = [this](InputFormat format) {
    return LetterRules{letter_check(format),
                       std::u32string(options_.alphabet ? options_.alphabet->letters() : U"")};
  };
  reading.warn = warn_;
  reader_.emplace(options_.files[input_], reading);
  if (is_shard_ && input_ == plan_.begin.input) {
    if (may_shift_) reader_->jump_towards(plan_.begin.offset);
    span_.first_file = options_.files[input_];
    span_.ids_are_lines = reader_->format() == InputFormat::lines;
  }
  return true;
}

bool FileSource::read_word(FileBatch& batch) {
  const std::optional<RawWord> word = reader_->next(batch.text, batch.ids);
  if (!word) return false;
  if (is_shard_) {
    const std::uint64_t middle = (word->begin + word->end) / 2;
    const Landmark landmark{input_, word->begin, word->record, word->line};
    if (input_ == plan_.begin.input && !found_begin_) {
      if (middle < plan_.begin.offset) {
        batch.drop_rest();
        return true;
      }
      found_begin_ = true;
      span_.begin = landmark;
    }
    if (input_ == plan_.end.input && middle >= plan_.end.offset) {
      span_.end = landmark;
      return false;
    }
  }
  batch.entries.push_back({word->record, word->line, batch.text.size(), batch.ids.size()});
  ++batch.words;
  batch.letters += word->letters;
  return true;
}

std::unique_ptr<Batch> FileSource::next(std::size_t most_words) {
  while (true) {
    if (error_) std::rethrow_exception(error_);
    if (!reader_ && !open_reader()) return nullptr;
    auto batch = std::make_unique<FileBatch>(reader_->origin(), codings(reader_->format()), options_.foreign);
    batch->is_shifted = reader_->origin().start > 0;
    batch->text.resize(4 * batch_letters);
    batch->drop_rest();
    try {
      while (reader_ && batch->words < most_words &&
             batch->text.size() + batch->ids.size() / 4 < batch_letters) {
        if (read_word(*batch)) continue;
        reader_.reset();
        bytes_before_input_ += static_cast<double>(plan_.sizes[input_++]);
      }
    } catch (...) {
      error_ = std::current_exception();
    }
    if (batch->words == 0) continue;
    batch->drop_rest();
    if (keeps_digest_) add_to_digest(*batch);
    return batch;
  }
}

std::optional<double> FileSource::share_given() const {
  if (input_ == options_.files.size()) return 1;
  if (!knows_sizes_ || bytes_in_all_ <= 0) return std::nullopt;
  const std::uint64_t offset = !reader_ ? 0 : is_shard_ ? reader_->offset() : reader_->used();
  return std::clamp((bytes_before_input_ + static_cast<double>(offset)) / bytes_in_all_, 1e-12, 1.0);
}

std::string FileSource::settings() const {
  const auto index = [](auto choice) { return static_cast<std::size_t>(choice); };
  std::string text =
      fmt::format("input-format={} alphabet={} foreign={} window={} keep-case={}",
                  input_format_names[index(options_.format)],
                  options_.alphabet ? as_json(utf8::encode(options_.alphabet->letters())) : "auto",
                  foreign_names[index(options_.foreign)], options_.window.value_or(0), options_.keep_case);
  for (const LetterMap& map : options_.maps) text += " map=" + as_json(map.name());
  return text;
}

std::uint64_t FileSource::identify(std::uint64_t whole_up_to) const {
  std::uint64_t identity = 0;
  for (const std::string& path : options_.files) {
    identity =
        mix(mix(identity, crc64(0, path)), is_regular_file(path) ? identify_file(path, whole_up_to) : 0);
  }
  return identity;
}

void FileSource::add_to_digest(const FileBatch& batch) {
  letters_crc_ = crc64(letters_crc_, view_of(batch.text));
  ids_crc_ = crc64(ids_crc_, view_of(batch.ids));
  FileBatch::Entry before{};
  for (const FileBatch::Entry& entry : batch.entries) {
    shape_ = (shape_ + (entry.text_end - before.text_end) + ((entry.id_end - before.id_end) << 32)) *
             0x9E3779B97F4A7C15;
    before = entry;
  }
}

std::uint64_t FileSource::digest() const { return mix(mix(letters_crc_, ids_crc_), shape_); }

}  // namespace wordrec
