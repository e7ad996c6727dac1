#include "pipeline/sources/file_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "support/numbers/random.hpp"
#include "support/text/options.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {

FileSource::FileSource(Files options, Warn warn, std::size_t chunk_bytes)
    : options_(std::move(options)),
      rules_(options_.letters),
      warn_(std::move(warn)),
      chunk_bytes_(chunk_bytes) {
  for (const std::string& path : options_.paths) inputs_.push_back({path});
  inputs_.insert(inputs_.end(), options_.inputs.begin(), options_.inputs.end());
  if (const auto paths = files(); std::count(paths.begin(), paths.end(), "-") > 1)
    throw UsageError("standard input can be read only once; name '-' once");
  if (rules_.tokens && (options_.format == InputFormat::bytes || options_.format == InputFormat::fastq))
    throw UsageError(fmt::format("{} is for lines, text and FASTA; leave it out, or choose another {}",
                                 option("tokens"), option("input-format")));
  plan_.end = {inputs_.size(), 0};
  std::map<std::pair<dev_t, ino_t>, const Input*> by_inode;
  bool has_warned = !warn_;
  for (const Input& input : inputs_) {
    struct stat status {};
    // To open a named pipe and close it again would end its writer.
    if (!input.read && !is_pipe(input.location())) status = open_file(input).status();
    const Input* first = by_inode.try_emplace({status.st_dev, status.st_ino}, &input).first->second;
    if (S_ISREG(status.st_mode) && first != &input && !std::exchange(has_warned, true))
      warn_(fmt::format("{}: this is the same file as the input {}, so its words count twice; name it once",
                        shown_name(input.name), shown_name(first->name)));
    knows_sizes_ = knows_sizes_ && S_ISREG(status.st_mode);
    plan_.sizes.push_back(static_cast<std::uint64_t>(status.st_size));
    bytes_in_all_ += static_cast<double>(status.st_size);
  }
}

void FileSource::restrict_to(Shard shard, bool may_shift) {
  if (files().size() < inputs_.size())
    throw UsageError(option("shard") + " needs regular files; save each stream to a file first");
  plan_ = plan_shard(files(), options_.format, shard);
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

bool FileSource::open_reader() {
  if (input_ > plan_.end.input || (input_ == plan_.end.input && plan_.end.offset == 0)) return false;
  ReadOptions reading;
  reading.format = options_.format;
  reading.window = rules_.window;
  reading.rules = [this](InputFormat format) { return rules_.letter_rules(folds_case(format)); };
  reading.warn = warn_;
  reading.tokens = rules_.tokens;
  reader_.emplace(inputs_[input_], reading, chunk_bytes_);
  if (is_shard_ && input_ == plan_.begin.input) {
    if (may_shift_) reader_->jump_towards(plan_.begin.offset);
    span_.first_file = inputs_[input_].name;
    span_.ids_are_lines = reader_->format() == InputFormat::lines;
  }
  reader_->parse_ahead([this, origin = reader_->origin(), format = reader_->format(), reading](
                           std::string_view text) { return parse_chunk(text, origin, format, reading); });
  return true;
}

std::unique_ptr<FileSource::ParsedBatches> FileSource::parse_chunk(std::string_view text,
                                                                   const Origin& origin, InputFormat format,
                                                                   const ReadOptions& options) const {
  auto parsed = std::make_unique<ParsedBatches>();
  std::deque<ReadyBatch>& batches = parsed->batches;
  std::size_t kept_batches = 0;
  std::size_t kept_words = 0;  // Of the last of those.
  const auto read = [&](Reader& reader) {
    if (batches.empty() || !batches.back().batch->has_room(batch_words))
      batches.push_back(
          {std::make_unique<TextBatch>(origin, rules_, rules_.codings(folds_case(format))), {}});
    TextBatch& batch = *batches.back().batch;
    const std::optional<RawWord> word = reader.next(batch.text, batch.ids);
    if (word) batch.add_word(word->record, word->line, word->letters, word->commas_separate);
    return word.has_value();
  };
  Reader::parse_records(text, format, options, *parsed, read, [&] {
    kept_batches = batches.size();
    kept_words = batches.back().batch->words;
  });
  batches.resize(kept_batches);
  if (!batches.empty()) batches.back().batch->truncate(kept_words);
  for (ReadyBatch& ready : batches) {
    if (keeps_digest_) ready.digest = ready.batch->digest();
  }
  return parsed;
}

bool FileSource::take_parsed() {
  // The word at a boundary of a shard is read on its own.
  const bool is_before_shard = is_shard_ && input_ == plan_.begin.input && !found_begin_;
  const std::uint64_t limit = is_before_shard             ? plan_.begin.offset
                              : input_ == plan_.end.input ? plan_.end.offset
                                                          : UINT64_MAX;
  RawWord base{};
  const std::unique_ptr<ReadAhead::ParsedStretch> parsed = reader_->take_parsed(limit - 1, base);
  if (!parsed || is_before_shard) return false;
  ready_ = std::move(static_cast<ParsedBatches&>(*parsed).batches);
  for (const ReadyBatch& ready : ready_) {
    ready.batch->record_base = base.record;
    ready.batch->line_base = base.line;
  }
  return true;
}

std::unique_ptr<Batch> FileSource::give_out_ready(std::size_t most_words) {
  ReadyBatch& first = ready_.front();
  const std::size_t words = first.batch->words;
  const std::size_t count = std::min(most_words, words - given_of_first_);
  std::unique_ptr<TextBatch> batch =
      count == words ? std::move(first.batch) : first.batch->slice(given_of_first_, count);
  if (keeps_digest_) digest_.add(count == words ? first.digest : batch->digest());
  given_of_first_ = (given_of_first_ + count) % words;
  if (given_of_first_ == 0) ready_.pop_front();
  return batch;
}

bool FileSource::read_word(TextBatch& batch) {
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
  batch.add_word(word->record, word->line, word->letters, word->commas_separate);
  return true;
}

std::unique_ptr<Batch> FileSource::next(std::size_t most_words) {
  while (true) {
    if (!ready_.empty()) return give_out_ready(most_words);
    if (error_) std::rethrow_exception(error_);
    if (!reader_ && !open_reader()) return nullptr;
    auto batch =
        std::make_unique<TextBatch>(reader_->origin(), rules_, rules_.codings(folds_case(reader_->format())));
    try {
      while (reader_ && batch->has_room(most_words) && !take_parsed()) {
        if (read_word(*batch)) continue;
        reader_.reset();
        bytes_before_input_ += static_cast<double>(plan_.sizes[input_++]);
      }
    } catch (...) {
      error_ = std::current_exception();
    }
    if (batch->words == 0) continue;
    batch->drop_rest();
    if (keeps_digest_) digest_.add(batch->digest());
    return batch;
  }
}

std::optional<double> FileSource::share_given() const {
  if (input_ == inputs_.size()) return 1;
  if (!knows_sizes_ || bytes_in_all_ <= 0) return std::nullopt;
  const std::uint64_t offset = !reader_ ? 0 : is_shard_ ? reader_->offset() : reader_->used();
  return std::clamp((bytes_before_input_ + static_cast<double>(offset)) / bytes_in_all_, 1e-12, 1.0);
}

std::vector<std::string> FileSource::files() const {
  std::vector<std::string> paths;
  for (const Input& input : inputs_) {
    if (!input.read) paths.push_back(input.location());
  }
  return paths;
}

std::string FileSource::settings() const {
  return fmt::format("input-format={} {}", input_format_names[static_cast<std::size_t>(options_.format)],
                     rules_.settings(options_.keep_case));
}

std::uint64_t FileSource::identify(std::uint64_t whole_up_to) const {
  std::uint64_t identity = 0;
  for (const Input& input : inputs_) {
    identity = mix(mix(identity, crc64(0, input.name)),
                   is_regular_file(input) ? identify_file(input.location(), whole_up_to) : 0);
  }
  return identity;
}

}  // namespace wordrec
