#include "pipeline/sources/memory_source.hpp"

#include <fmt/format.h>

#include "input/reader.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {

Words Words::of(std::vector<std::string> texts, LetterOptions letters) {
  // Each call of the engine works on a copy of the function, so it starts from the first word.
  auto next = [all = std::make_shared<const std::vector<std::string>>(std::move(texts)),
               given = std::size_t{0}]() mutable {
    return given < all->size() ? std::optional(NamedWord{{}, (*all)[given++]}) : std::nullopt;
  };
  return {std::move(next), std::move(letters)};
}

MemorySource::MemorySource(Words words)
    : words_(std::move(words)),
      rules_(words_.letters),
      check_(rules_.letter_rules(false, &naming_).letter_check),
      accepted_(
          byte_set([&](char c) { return c != '\n' && (!check_ || !check_(static_cast<char32_t>(c))); })) {}

void MemorySource::restrict_to(Shard /*shard*/, bool /*may_shift*/) {
  throw UsageError("only files and sweeps can be cut into shards; give each process its own words");
}

bool MemorySource::add_word(TextBatch& batch) {
  if (!record_) {
    record_ = words_.next();
    if (!record_) return false;
    ++records_;
    at_ = letters_ = 0;
    record_->id = record_->id.empty() ? std::to_string(records_) : utf8::repair(record_->id);
    own_names_ = record_->names.empty() ? nullptr : std::make_shared<LetterNames>(std::move(record_->names));
    naming_ = {&words_.names, own_names_.get()};
    if (rules_.tokens && (own_names_ || !words_.names.empty()))
      throw UsageError(
          fmt::format("{} cuts text, and named letters are tokens already; leave it out", option("tokens")));
  }
  const std::size_t first = letters_;
  const bool has_more = rules_.tokens ? append_tokens(batch.text) : append_code_points(batch.text);
  if (!rules_.window && has_more)
    throw LimitError(fmt::format("{}: it is longer than the limit of {}{}", place(),
                                 counted(max_word_length, "letter"), shorter_words()));

  append(batch.ids, record_->id);
  if (rules_.window) append(batch.ids, fmt::format(":{}-{}", first + 1, letters_));
  batch.add_word(records_, records_, letters_ - first, cutter_.commas_separate());
  batch.own_names.push_back(own_names_);
  if (!has_more) record_.reset();
  return true;
}

std::string MemorySource::place() const {
  return fmt::format("{}:{}: record '{}'", shown_name(words_.name), records_, utf8::printable(record_->id));
}

bool MemorySource::append_tokens(Text& out) {
  if (letters_ == 0) {
    if (!utf8::is_valid(record_->text)) throw InputError(place() + ": it is not UTF-8; convert the text");
    cutter_ = TokenCutter(record_->text);
  }
  letters_ += cutter_.append_next(rules_.window.value_or(max_word_length), out);
  return cutter_.has_more();
}

bool MemorySource::append_code_points(Text& out) {
  const std::string_view text = record_->text;
  const std::size_t begin = at_;
  for (const std::size_t end = letters_ + rules_.window.value_or(max_word_length);
       at_ < text.size() && letters_ < end; ++letters_) {
    const char32_t letter = utf8::next(text, at_);
    if (letter < 0x80 && (accepted_.rows[letter % 16] >> (letter / 16) & 1) != 0) continue;
    const std::optional<std::string> fault = letter == utf8::invalid ? "it is not UTF-8; convert the text"
                                             : check_                ? check_(letter)
                                                                     : std::nullopt;
    if (fault) throw InputError(fmt::format("{}: letter {}: {}", place(), letters_ + 1, *fault));
  }
  append(out, text.substr(begin, at_ - begin));
  return at_ < text.size();
}

/// Under an alphabet of named letters, a checkpoint's hash of the words has "?" for each foreign one.
static TextDigest::Part digest_without_foreign(const TextBatch& batch, std::span<const Coding> codings) {
  const std::unique_ptr<TextBatch> hashed = batch.slice(0, batch.words);
  const std::string_view text = view_of(batch.text);
  hashed->text.resize(0);
  std::size_t at = 0;
  for (TextBatch::Entry& entry : hashed->entries) {
    while (at < entry.text_end) {
      const std::size_t begin = at;
      const char32_t letter = utf8::next(text, at);
      const bool is_foreign = std::ranges::all_of(
          codings, [letter](const Coding& coding) { return coding(letter) == Coding::foreign_letter; });
      append(hashed->text, is_foreign ? "?" : text.substr(begin, at - begin));
    }
    entry.text_end = hashed->text.size();
  }
  return hashed->digest();
}

std::unique_ptr<Batch> MemorySource::next(std::size_t most_words) {
  auto batch = std::make_unique<TextBatch>(Origin{words_.name}, rules_, rules_.codings(false));
  batch->common_names = &words_.names;
  try {
    while (!ended_ && !error_ && batch->has_room(most_words)) ended_ = !add_word(*batch);
  } catch (...) {
    error_ = std::current_exception();
  }
  if (batch->words == 0 && error_) std::rethrow_exception(error_);
  if (batch->words == 0) return nullptr;
  digest_.add(words_.names.empty() ? batch->digest() : digest_without_foreign(*batch, rules_.codings(false)));
  return batch;
}

}  // namespace wordrec
