#include "pipeline/text_batch.hpp"

#include <fmt/format.h>

#include "support/numbers/random.hpp"
#include "support/text/utf8.hpp"
#include "words/tuples.hpp"

namespace wordrec {
namespace {

/// A letter that several maps drop counts once in `dropped`, which is for one word.
void note_losses(const Encoder& encoder, const TextRules& rules, LetterTally& dropped, Totals& totals) {
  for (const auto& [letter, count] : encoder.dropped().letters)
    dropped[letter] = std::max(dropped[letter], count);
  const std::size_t kept = encoder.word().word.size();
  const auto is_shifted = [&](std::size_t width) { return encoder.dropped().shifts_tuples(width, kept); };
  totals.emptied += kept == 0 ? 1 : 0;
  totals.out_of_frame +=
      rules.foreign == Foreign::drop && std::ranges::any_of(rules.tuples, is_shifted) ? 1 : 0;
}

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

void TextBatch::visit(const Visitor& visitor, Totals& totals, bool last) {
  std::vector<Encoder> encoders;
  encoders.reserve(codings.size());
  for (const Coding& coding : codings) encoders.emplace_back(coding, rules_.foreign);
  std::vector<TupleFormer> formers(rules_.tuples.begin(), rules_.tuples.end());
  Entry before{};
  for (const Entry& entry : entries) {
    const std::string_view id = view_of(ids).substr(before.id_end, entry.id_end - before.id_end);
    const std::span<char> word(text.data() + before.text_end, entry.text_end - before.text_end);
    before = entry;
    try {
      LetterTally dropped;
      for (std::size_t map = 0; map < encoders.size(); ++map) {
        Encoder& encoder = encoders[map];
        // Encoding in place spills past the word's end, so only a batch's last word may do it.
        if (!encoder.encode(word, last && map + 1 == encoders.size() && &entry + 1 == entries.end())) {
          ++totals.skipped;
          continue;
        }
        totals.unmapped += encoder.has_unmapped() ? 1 : 0;
        const bool has_lost = !encoder.dropped().runs.empty();
        if (has_lost) note_losses(encoder, rules_, dropped, totals);
        const auto visit_word = [&](const SpelledWord& spelled) {
          visitor({spelled, origin_.name, record_base + entry.record, id, codings[map], !formers.empty()});
        };
        if (formers.empty()) visit_word(encoder.word());
        for (TupleFormer& former : formers) {
          const bool keeps_frame = has_lost && rules_.foreign == Foreign::drop_tuple && former.width() > 1;
          visit_word(former.form(
              keeps_frame ? encoder.whole_tuples(former.width(), totals.dropped_tuples) : encoder.word(),
              rules_.alphabet.has_value()));
        }
      }
      for (const auto& [letter, count] : dropped) totals.dropped[letter] += count;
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
    part->add_word(entry.record, entry.line, entry.letters);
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
