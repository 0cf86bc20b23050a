#include "lib/seed/composition.hpp"

#include <cmath>

#include "lib/core/gc_map.hpp"

namespace orthoweave {
namespace {

Composition unmasked_composition(std::span<const Planes> words) {
    Composition count;
    for (const Planes& word : words) {
        count.strong += std::popcount((word.pyrimidine ^ word.keto) & ~word.masked);
        count.plain += std::popcount(~word.masked);
    }
    return count;
}

double unmasked_gc(const Genome& genome) {
    const Composition count = unmasked_composition(genome.all_words());
    return count.plain == 0 ? 0.5 : static_cast<double>(count.strong) / static_cast<double>(count.plain);
}

}  // namespace

GcProfile::GcProfile(const Genome& genome) : mean_(unmasked_gc(genome)) {
    const GcMap map(genome);
    std::array<Position, 101> by_percent{};
    for (RecordId id = 0; id < genome.size(); ++id) {
        Position at = 0;
        for (const Planes& word : genome.words(id)) {
            by_percent[map.percent_at(id, at)] += std::popcount(~word.masked);
            at += bases_per_word;
        }
    }
    for (int percent = 0; percent <= 100; ++percent) {
        if (by_percent[percent] == 0) continue;
        parts_.push_back({std::min(percent + 0.5, 99.5) / 100, static_cast<double>(by_percent[percent])});
        bases_ += parts_.back().bases;
    }
}

PairGc PairGc::of(const GenomePair& genomes) {
    // A short or simple sequence may lack a base altogether.
    const auto share = [](const Genome& genome) { return std::clamp(unmasked_gc(genome), 0.05, 0.95); };
    const PairGc gc{share(*genomes.target), share(*genomes.query)};
    return std::max(std::abs(gc.target - 0.5), std::abs(gc.query - 0.5)) > ordinary_gc_reach ? gc : PairGc{};
}

}  // namespace orthoweave
