#include "pipeline/sources/text_batch.hpp"

#include <fmt/format.h>

#include "support/numbers/random.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/parallel.hpp"
#include "words/tuples.hpp"

namespace wordrec {
namespace {

/// At least the number of distinct code points among the `letters` of a text.
std::size_t distinct_up_to(std::string_view text, std::size_t letters) {
  constexpr std::size_t ascii_letters = 128;
  if (text.size() == letters) return ascii_letters;
  std::vector<bool> is_seen(0x110000);
  std::size_t count = 0;
  for (std::size_t at = 0; at < text.size() && !is_wide(count);) {
    const char32_t letter = utf8::next(text, at);
    count += is_seen[letter] ? 0 : 1;
    is_seen[letter] = true;
  }
  return is_wide(count) ? letters : count;
}

/// What became of one word under all its maps. It counts once, however many of them lost something.
struct Losses {
  void note_dropped(const Encoder& encoder, const TextRules& rules) {
    for (const auto& [letter, count] : encoder.dropped().letters)
      dropped[letter] = std::max(dropped[letter], count);
    const std::size_t kept = encoder.word().word.size();
    const auto is_shifted = [&](std::size_t width) { return encoder.dropped().shifts_tuples(width, kept); };
    is_emptied |= kept == 0;
    is_out_of_frame |= rules.foreign == Foreign::drop && std::ranges::any_of(rules.tuples, is_shifted);
  }

  void add_to(Totals& totals, const Naming& naming) const {
    totals.skipped += is_skipped ? 1 : 0;
    totals.unmapped += has_unmapped ? 1 : 0;
    totals.emptied += is_emptied ? 1 : 0;
    totals.out_of_frame += is_out_of_frame ? 1 : 0;
    totals.dropped_tuples += tuples;
    totals.mistaken_maps += has_mistaken_map ? 1 : 0;
    if (strays && totals.with_strays++ == 0) totals.first_strays = strays;
    for (const auto& [letter, count] : dropped) totals.dropped[naming.shown(letter)] += count;
  }

  bool is_skipped = false, has_unmapped = false, is_emptied = false, is_out_of_frame = false;
  bool has_mistaken_map = false;
  std::optional<StrayLetters> strays;
  std::uint64_t tuples = 0;
  LetterTally dropped;
};

/// Turns the text of one word after another into its items under one map.
class ItemMaker {
 public:
  ItemMaker(const Coding& coding, const TextRules& rules, TupleFormer& former)
      : encoder(coding, rules.foreign), rules_(rules), former_(former) {}

  /// Has the encoder's word shown by these names.
  void name_letters(const Naming& naming) {
    // A fixed alphabet has the same names for every word.
    if (!named_ || !rules_.alphabet) named_ = naming.spelling_of(encoder.word().alphabet.symbols.code_points);
  }

  template <class Visit>
  void for_each_item(const Batch::Filter& filter, std::size_t most_listed_tuples, Losses& losses,
                     const Visit& visit) {
    losses.has_unmapped |= encoder.has_unmapped();
    losses.has_mistaken_map |= encoder.has_mistaken_map();
    const bool has_lost = !encoder.dropped().runs.empty();
    if (has_lost) losses.note_dropped(encoder, rules_);
    const SpelledWord whole = spelled(encoder.word());
    if (rules_.tuples.empty() && (!filter || filter(whole.word.size(), whole.alphabet.size))) visit(whole);
    std::uint64_t broken = 0;
    for (const std::size_t width : rules_.tuples) {
      const std::size_t n = whole.word.size() / width;
      if (filter && !filter(n, std::min(count_tuples(whole.alphabet.size, width, UINT32_MAX),
                                        rules_.alphabet ? SIZE_MAX : n)))
        continue;
      const bool keeps_frame = has_lost && rules_.foreign == Foreign::drop_tuple && width > 1;
      visit(former_.form(keeps_frame ? spelled(encoder.whole_tuples(width, broken)) : whole, width,
                         rules_.alphabet && count_tuples(whole.alphabet.size, width) <= most_listed_tuples));
    }
    losses.tuples = std::max(losses.tuples, broken);
  }

  Encoder encoder;

 private:
  [[nodiscard]] SpelledWord spelled(const SpelledWord& word) const {
    return named_ ? SpelledWord{word.word, named_->view()} : word;
  }

  const TextRules& rules_;
  TupleFormer& former_;
  std::optional<OwnedSpelling> named_;
};

}  // namespace

TextBatch::TextBatch(Origin origin, const TextRules& rules, std::span<const Coding> own_codings)
    : origin_(std::move(origin)), rules_(rules) {
  codings = own_codings;
  items_per_word = codings.size() * std::max<std::size_t>(rules.tuples.size(), 1);
  is_shifted = origin_.start > 0;
  // Room for the whole batch at once.
  text.resize(4 * batch_letters);
  drop_rest();
}

void TextBatch::drop_rest() {
  text.resize(entries.empty() ? 0 : entries[entries.size() - 1].text_end);
  ids.resize(entries.empty() ? 0 : entries[entries.size() - 1].id_end);
}

void TextBatch::preview(const Filter& filter, const Visitor& visitor) {
  Totals counted_later;
  if (items_per_word > 1 &&
      std::ranges::any_of(entries, [](const Entry& entry) { return entry.letters >= long_word; }))
    visit(filter, visitor, counted_later, false);
}

std::uint64_t TextBatch::memory(std::size_t bytes_per_letter, std::size_t few_letters) const {
  // A short batch takes little in any case, and is not worth a look at its letters.
  const std::size_t k =
      rules_.most_letters().value_or(letters <= 2 * batch_letters ? 0
                                     : rules_.tokens              ? letters
                                                                  : distinct_up_to(view_of(text), letters));
  std::uint64_t most = letters * bytes_per_letter;
  for (const std::size_t width : rules_.tuples.empty() ? std::vector<std::size_t>{1} : rules_.tuples) {
    const std::size_t n = letters / width;
    const std::size_t tuples = std::min(count_tuples(k, width), rules_.alphabet ? SIZE_MAX : n);
    if (tuples > few_letters)
      most = std::max(most, text.size() + n * bytes_per_letter * wide_memory_factor +
                                std::min(tuples, max_wide_alphabet_size) * bytes_per_alphabet_letter);
  }
  return most;
}

void TextBatch::visit(const Filter& filter, const Visitor& visitor, Totals& totals, bool last) {
  TupleFormer former;
  std::vector<ItemMaker> makers;
  makers.reserve(codings.size());
  for (const Coding& coding : codings) makers.emplace_back(coding, rules_, former);
  Entry before{};
  for (const Entry& entry : entries) {
    const std::string_view id = view_of(ids).substr(before.id_end, entry.id_end - before.id_end);
    const std::span<char> word(text.data() + before.text_end, entry.text_end - before.text_end);
    before = entry;
    try {
      const Naming naming(common_names,
                          own_names.empty() ? nullptr : own_names[&entry - entries.begin()].get());
      Losses losses;
      for (std::size_t map = 0; map < makers.size(); ++map) {
        ItemMaker& maker = makers[map];
        // Encoding in place spills past the word's end, so only a batch's last word may do it.
        const bool may_overwrite = last && map + 1 == makers.size() && &entry + 1 == entries.end();
        if (!(rules_.tokens ? maker.encoder.encode_tokens(word, entry.commas_separate)
                            : maker.encoder.encode(word, may_overwrite))) {
          losses.is_skipped = true;
          continue;
        }
        if (!own_names.empty()) maker.name_letters(naming);
        if (counts_strays && !rules_.alphabet && codings[map].map().empty())
          losses.strays = stray_letters_of(maker.encoder.word());
        maker.for_each_item(filter, most_listed_tuples, losses, [&](const SpelledWord& spelled) {
          visitor(
              {spelled, origin_.name, record_base + entry.record, id, codings[map], !rules_.tuples.empty()});
        });
      }
      if (losses.strays) losses.strays->has_maps = makers.size() > 1;
      losses.add_to(totals, naming);
    } catch (...) {
      rethrow_at(fmt::format("{}: record '{}'", origin_.place(line_base + entry.line), utf8::printable(id)));
    }
  }
}

void TextBatch::truncate(std::size_t count) {
  for (; words > count; --words) letters -= entries[words - 1].letters;
  entries.resize(words);
  drop_rest();
}

std::unique_ptr<TextBatch> TextBatch::slice(std::size_t first, std::size_t count) const {
  auto part = std::make_unique<TextBatch>(origin_, rules_, codings);
  part->record_base = record_base;
  part->line_base = line_base;
  Entry before = first == 0 ? Entry{} : entries[first - 1];
  for (const Entry& entry : entries.view().subspan(first, count)) {
    append(part->text, view_of(text).substr(before.text_end, entry.text_end - before.text_end));
    append(part->ids, view_of(ids).substr(before.id_end, entry.id_end - before.id_end));
    part->add_word(entry.record, entry.line, entry.letters, entry.commas_separate);
    before = entry;
  }
  return part;
}

TextDigest::Part TextBatch::digest() const {
  constexpr std::uint64_t factor = 0x9E3779B97F4A7C15;
  TextDigest::Part part{CrcPiece(view_of(text)), CrcPiece(view_of(ids))};
  Entry before{};
  for (const Entry& entry : entries) {
    part.shape =
        (part.shape + (entry.text_end - before.text_end) + ((entry.id_end - before.id_end) << 32)) * factor;
    part.shape_factor *= factor;
    before = entry;
  }
  return part;
}

void TextDigest::add(const Part& part) {
  letters_crc_ = part.letters.after(letters_crc_);
  ids_crc_ = part.ids.after(ids_crc_);
  shape_ = shape_ * part.shape_factor + part.shape;
}

std::uint64_t TextDigest::value() const { return mix(mix(letters_crc_, ids_crc_), shape_); }

}  // namespace wordrec
