#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include "input/reader.hpp"
#include "shards/shard.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/text/options.hpp"

namespace wordrec {
namespace {

constexpr std::uint64_t probes = 128;
constexpr std::uint64_t probe_bytes = 2048;
/// Compressed inputs are decoded this far, in all and at least each, and taken to go on alike.
constexpr std::uint64_t decoded_in_all = 256 << 20;
constexpr std::uint64_t decoded_each = 4 << 20;
/// The weight of a letter, where any byte weighs 1, so that empty records are shared out too.
constexpr std::uint64_t letter_weight = 64;

/// Estimates the weight of consecutive pieces of text.
class Scale {
 public:
  explicit Scale(InputFormat format) : format_(format) {}

  /// For a piece that starts in the middle of a line: only headers have these characters.
  void guess_line(std::string_view text) {
    at_line_start_ = false;
    in_header_ = has_headers(format_) &&
                 text.substr(0, text.find('\n')).find_first_of(" |=_") != std::string_view::npos;
  }

  std::uint64_t weigh(std::string_view text) {
    std::uint64_t letters = 0;
    for (std::size_t at = 0; at < text.size();) {
      if (at_line_start_)
        in_header_ = format_ == InputFormat::fasta ? text[at] == '>'
                                                   : format_ == InputFormat::fastq && text[at] == '@';
      const std::size_t end = std::min(text.find('\n', at), text.size());
      letters += in_header_ ? 0 : end - at;
      at_line_start_ = end < text.size();
      at = end + 1;
    }
    return text.size() + letters * (format_ == InputFormat::fastq ? letter_weight / 2 : letter_weight);
  }

 private:
  InputFormat format_;
  bool at_line_start_ = true, in_header_ = false;
};

std::uint64_t scaled(std::uint64_t value, std::uint64_t up, std::uint64_t down) {
  return down == 0 ? 0 : static_cast<std::uint64_t>(Uint128{value} * up / down);
}

/// The weight of a file up to some offsets, and by straight lines between them.
struct Profile {
  std::vector<std::uint64_t> offsets{0}, weights{0};

  void add(std::uint64_t bytes, std::uint64_t weight) {
    offsets.push_back(offsets.back() + bytes);
    weights.push_back(weights.back() + weight);
  }
  /// @pre weight < weights.back()
  [[nodiscard]] std::uint64_t offset_at(std::uint64_t weight) const {
    assert(weight < weights.back());
    const auto next =
        static_cast<std::size_t>(std::upper_bound(weights.begin(), weights.end(), weight) - weights.begin());
    return offsets[next - 1] + scaled(offsets[next] - offsets[next - 1], weight - weights[next - 1],
                                      weights[next] - weights[next - 1]);
  }
};

Profile profile_by_probes(const File& file, std::uint64_t size, Scale scale) {
  Profile profile;
  for (std::uint64_t probe = 0; probe < probes; ++probe) {
    const std::uint64_t bytes = size * (probe + 1) / probes - profile.offsets.back();
    const std::string text = file.read_at(profile.offsets.back() + (bytes - probe_bytes) / 2, probe_bytes);
    scale.guess_line(text);
    profile.add(bytes, scaled(scale.weigh(text), bytes, probe_bytes));
  }
  return profile;
}

Profile profile_by_reading(std::unique_ptr<ByteSource> source, std::uint64_t file_size,
                           std::uint64_t most_bytes, Scale scale) {
  Lookahead text(std::move(source));
  Profile profile;
  while (text.offset() < most_bytes) {
    std::uint64_t weight = 0;
    const std::uint64_t end = text.offset() + std::max<std::uint64_t>(16, text.offset() / 64);
    while (text.offset() < end && !text.ahead().empty()) {
      const std::string_view piece = text.ahead().substr(0, end - text.offset());
      weight += scale.weigh(piece);
      text.take(piece.size());
    }
    profile.add(text.offset() - profile.offsets.back(), weight);
    if (text.ahead().empty()) return profile;
  }
  const std::uint64_t rest =
      std::max(text.offset(), scaled(text.offset(), file_size, text.used())) - text.offset();
  profile.add(rest, scaled(profile.weights.back(), rest, text.offset()));
  return profile;
}

Profile profile_of(const std::string& path, InputFormat format, std::uint64_t most_decoded) {
  if (!is_regular_file(path)) {
    throw UsageError(fmt::format("{} needs regular files, and {} is not one; save it to a file first",
                                 option("shard"), shown_name(path)));
  }
  const File file = File::open_input(path);
  const auto size = static_cast<std::uint64_t>(file.status().st_size);
  ReadOptions options;
  options.format = format;
  const Reader reader({path}, options);
  const Scale scale(reader.format());
  if (reader.source().is_verbatim() && size > probes * probe_bytes)
    return profile_by_probes(file, size, scale);
  return profile_by_reading(open_decoded({path}, {}, content_of(format)), size, most_decoded, scale);
}

}  // namespace

ShardPlan plan_shard(std::span<const std::string> paths, InputFormat format, Shard shard) {
  ShardPlan plan;
  std::vector<Profile> profiles;
  std::uint64_t total = 0;
  for (const std::string& path : paths) {
    profiles.push_back(profile_of(path, format, std::max(decoded_each, decoded_in_all / paths.size())));
    plan.sizes.push_back(profiles.back().offsets.back());
    total += profiles.back().weights.back();
  }
  const auto boundary = [&](std::uint64_t shards_before) -> Boundary {
    if (shards_before == 0) return {};
    std::uint64_t weight = scaled(total, shards_before, shard.count);
    for (std::size_t input = 0; input < profiles.size(); weight -= profiles[input++].weights.back()) {
      if (weight < profiles[input].weights.back()) return {input, profiles[input].offset_at(weight)};
    }
    return {paths.size(), 0};
  };
  plan.begin = boundary(shard.index - 1);
  plan.end = boundary(shard.index);
  return plan;
}

}  // namespace wordrec
