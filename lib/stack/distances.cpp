#include "lib/stack/distances.hpp"

#include <cmath>

#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t most_tiles = 8192;
constexpr double largest_distance = 2;

void put_letters(Planes& planes, std::string_view letters, Position offset) {
    for (const char letter : letters) {
        const std::uint64_t code = base_code(letter);
        const std::uint64_t bit = std::uint64_t{1} << offset++;
        if (code == not_a_base || (planes.masked & bit) == 0) continue;
        planes = {planes.pyrimidine | ((code & 1) != 0 ? bit : 0), planes.keto | ((code & 2) != 0 ? bit : 0),
                  planes.masked & ~bit};
    }
}

struct Comparison {
    double sites = 0;
    double changes = 0;
};

/// Visits each two species that share a site of the tile.
template <class Visitor>
void compare_species(std::span<const Planes> tile, Visitor visit) {
    for (std::size_t a = 0; a < tile.size(); ++a) {
        for (std::size_t b = 0; b < a && tile[a].masked != all_bits; ++b) {
            const std::uint64_t shared = ~(tile[a].masked | tile[b].masked);
            const std::uint64_t differ =
                (tile[a].pyrimidine ^ tile[b].pyrimidine) | (tile[a].keto ^ tile[b].keto);
            if (shared != 0)
                visit(a, b,
                      Comparison{static_cast<double>(std::popcount(shared)),
                                 static_cast<double>(std::popcount(shared & differ))});
        }
    }
}

double jukes_cantor(double changed_share) {
    return -0.75 * std::log(std::max(1 - changed_share / 0.75, 0.05));
}

}  // namespace

void DistanceSample::add(const Alignment& alignment) {
    std::uint64_t salt = 0;
    for (const char letter : genomes_.reference_records[alignment.pairing.target].name)
        salt = scrambled(salt + static_cast<unsigned char>(letter));
    const std::size_t species = genomes_.records[alignment.pairing.query].species;
    for (const Block& block : alignment.blocks) {
        for (Position at = block.target; at < block.end().target; at = round_up(at + 1, bases_per_word)) {
            const std::uint64_t hash = scrambled(salt + at / bases_per_word);
            if (tiles_.size() == most_tiles && hash > tiles_.rbegin()->first) continue;
            Tile& tile = tiles_[hash];
            tile.resize(std::max(tile.size(), species + 1));
            const Interval span{at, std::min(round_up(at + 1, bases_per_word), block.end().target)};
            put_letters(tile[0], genomes_.reference_letters(alignment, span), at % bases_per_word);
            put_letters(tile[species],
                        genomes_.query_letters(alignment, shifted(span, block.query - block.target)),
                        at % bases_per_word);
            if (tiles_.size() > most_tiles) tiles_.erase(std::prev(tiles_.end()));
        }
    }
}

Distances DistanceSample::distances() const {
    constexpr int rounds = 6;
    constexpr double prior_changes = 2;  // so that a tile of two close genomes keeps a rate near 1
    const std::size_t count = genomes_.species.size();
    const Distances zeros(count, std::vector<double>(count));
    Distances sites = zeros;
    Distances changes = zeros;
    for (const auto& [hash, tile] : tiles_) {
        compare_species(tile, [&](std::size_t a, std::size_t b, Comparison seen) {
            sites[a][b] += seen.sites;
            changes[a][b] += seen.changes;
        });
    }

    // The changes of a pair in a tile are expected to be its sites, times the tile's rate, times the pair's
    // own share.
    Distances rated_sites = sites;
    for (int round = 0; round < rounds; ++round) {
        Distances next = zeros;
        for (const auto& [hash, tile] : tiles_) {
            double found = prior_changes;
            double expected = prior_changes;
            compare_species(tile, [&](std::size_t a, std::size_t b, Comparison seen) {
                found += seen.changes;
                expected += seen.sites * changes[a][b] / rated_sites[a][b];
            });
            compare_species(tile, [&](std::size_t a, std::size_t b, Comparison seen) {
                next[a][b] += seen.sites * found / expected;
            });
        }
        rated_sites = std::move(next);
    }

    constexpr double fewest_sites = 50;
    Distances distances = zeros;
    for (std::size_t a = 0; a < count; ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            // Two that share no sites are as far apart as the way through the reference.
            const double unknown = b == 0 ? largest_distance : distances[a][0] + distances[b][0];
            const double distance = sites[a][b] < fewest_sites ? unknown
                                                               : jukes_cantor(changes[a][b] / sites[a][b]) *
                                                                     sites[a][b] / rated_sites[a][b];
            distances[a][b] = distances[b][a] = std::min(distance, largest_distance);
        }
    }
    return distances;
}

}  // namespace orthoweave
