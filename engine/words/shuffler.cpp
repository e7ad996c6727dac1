#include "words/shuffler.hpp"

#include <numeric>

#include "support/threads/cancellation.hpp"

namespace wordrec {
namespace {

void stop_now_and_then(std::size_t step) {
  if (rarely(step % (1 << 20) == 0)) stop_if_cancelled();
}

template <class Value>
void fisher_yates(Value* values, std::size_t size, Random& random) {
  Random own = random;  // A local copy stays in a register, although bytes are stored.
  for (std::size_t left = size; left > 1; --left) {
    std::swap(values[left - 1], values[own.below(left)]);
    stop_now_and_then(left);
  }
  random = own;
}

/// Calls visit(number) for each letter of the word, and returns how many differ. They are numbered as they
/// first occur, so a shuffle does not depend on the letters of the alphabet that the word lacks.
template <class Visit>
std::size_t number_letters(AnyView word, std::size_t k, const Visit& visit) {
  Buffer<std::uint32_t> one_more(k);
  std::uint32_t distinct = 0;
  word.visit([&](auto letters) {
    for (const auto letter : letters) {
      if (rarely(one_more[letter] == 0)) one_more[letter] = ++distinct;
      visit(one_more[letter] - 1);
    }
  });
  return distinct;
}

/// `factors` numbers the factors of some length, of which so many are `distinct`. This gives the same for
/// those that are `step` letters longer, which must be at most twice as long. That is prefix doubling.
Buffer<std::uint32_t> number_longer_factors(const Buffer<std::uint32_t>& factors, std::size_t step,
                                            std::size_t& distinct) {
  Buffer<std::uint32_t> longer(factors.size() - step);
  // A hash table of where each pair of numbers first stood, plus one.
  Buffer<std::uint32_t> places(2 * std::min(longer.size(), distinct * distinct));
  distinct = 0;
  for (std::size_t at = 0; at < longer.size(); ++at) {
    std::size_t slot = Random(std::uint64_t{factors[at]} << 32 | factors[at + step]).below(places.size());
    while (places[slot] != 0 && (factors[places[slot] - 1] != factors[at] ||
                                 factors[places[slot] - 1 + step] != factors[at + step]))
      slot = slot + 1 == places.size() ? 0 : slot + 1;
    longer[at] = places[slot] != 0 ? longer[places[slot] - 1] : static_cast<std::uint32_t>(distinct++);
    if (places[slot] == 0) places[slot] = static_cast<std::uint32_t>(at + 1);
    stop_now_and_then(at + 1);
  }
  return longer;
}

}  // namespace

Shuffler::Shuffler(AnyView word, std::size_t k, std::size_t keeps, std::uint64_t seed)
    : word_(word), keeps_(keeps) {
  assert(keeps >= 1);
  std::uint64_t hash = mix(mix(seed, keeps), word.size());
  number_letters(word, k,
                 [&](std::uint32_t number) { hash = std::rotl((hash ^ number) * 0x9E3779B97F4A7C15, 29); });
  hash_ = hash;
  if (keeps == 1 || word.size() <= keeps) return;

  Vertices path(word.size());
  std::uint32_t* next = path.data();
  std::size_t vertices = number_letters(word, k, [&](std::uint32_t number) { *next++ = number; });
  for (std::size_t length = 1; length < keeps - 1; length *= 2)
    path = number_longer_factors(path, std::min(length, keeps - 1 - length), vertices);
  list_edges(path, vertices);
}

void Shuffler::list_edges(const Vertices& path, std::size_t vertices) {
  const std::size_t edges = path.size() - 1;
  last_vertex_ = path[edges];
  last_letters_.resize(vertices);
  for (std::size_t at = 0, vertex = 0; vertex < vertices; ++at) {
    if (path[at] == vertex) last_letters_[vertex++] = word_[at + keeps_ - 2];
  }
  // A counting sort, which fills each list from its end.
  first_edge_.resize(vertices + 1);
  for (std::size_t edge = 0; edge < edges; ++edge) ++first_edge_[path[edge]];
  std::partial_sum(first_edge_.begin(), first_edge_.end(), first_edge_.begin());
  targets_.resize(edges);
  for (std::size_t edge = edges; edge > 0; --edge) {
    targets_[--first_edge_[path[edge - 1]]] = path[edge];
    stop_now_and_then(edge);
  }
}

Shuffler::Vertices Shuffler::ordered_edges(Random& random) const {
  const std::size_t vertices = last_letters_.size();
  Vertices edges = Vertices::copy_of(targets_.view());
  const auto degree = [&](std::size_t vertex) { return first_edge_[vertex + 1] - first_edge_[vertex]; };
  const auto last_edge = [&](std::size_t vertex) -> std::uint32_t& {
    return edges[first_edge_[vertex + 1] - 1];
  };
  // The last edges must form a tree that leads to the last vertex. From each vertex, walk at random until the
  // tree is met. A vertex keeps only the edge by which the walk left it last, and that erases the loops.
  Buffer<bool> is_in_tree(vertices);
  is_in_tree[last_vertex_] = true;
  for (std::size_t start = 0, steps = 0; start < vertices; ++start) {
    for (std::size_t vertex = start; !is_in_tree[vertex]; vertex = last_edge(vertex)) {
      std::swap(last_edge(vertex), edges[first_edge_[vertex] + random.below(degree(vertex))]);
      stop_now_and_then(++steps);
    }
    for (std::size_t vertex = start; !is_in_tree[vertex]; vertex = last_edge(vertex))
      is_in_tree[vertex] = true;
  }
  for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
    fisher_yates(edges.data() + first_edge_[vertex], degree(vertex) - (vertex == last_vertex_ ? 0 : 1),
                 random);
    stop_now_and_then(vertex + 1);
  }
  return edges;
}

template <class L>
Buffer<L> Shuffler::shuffle_of(std::span<const L> word, Random& random) const {
  Buffer<L> shuffled = Buffer<L>::copy_of(word);
  L* letters = shuffled.data();
  if (keeps_ == 1) fisher_yates(letters, word.size(), random);
  if (targets_.empty()) return shuffled;
  const Vertices ordered = ordered_edges(random);
  Vertices next_edges = Vertices::copy_of(first_edge_.view());
  const std::uint32_t* edges = ordered.data();
  std::uint32_t* next_edge = next_edges.data();
  const WideLetter* last_letters = last_letters_.data();
  for (std::size_t at = keeps_ - 1, vertex = 0; at < word.size(); ++at) {
    vertex = edges[next_edge[vertex]++];
    letters[at] = static_cast<L>(last_letters[vertex]);
    stop_now_and_then(at);
  }
  return shuffled;
}

AnyWord Shuffler::shuffle(std::uint64_t number) const {
  Random random(mix(hash_, number));
  return word_.visit([&](auto letters) { return AnyWord(shuffle_of(letters, random)); });
}

}  // namespace wordrec
