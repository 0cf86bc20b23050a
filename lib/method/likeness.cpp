#include "lib/method/likeness.hpp"

#include "lib/core/sample.hpp"
#include "lib/method/aligner.hpp"

namespace orthoweave {

std::string_view Likeness::preset() const {
    constexpr double primate_identity = 0.9;
    constexpr double mammal_share = 0.12;
    return covered_share < mammal_share ? "far" : identity >= primate_identity ? "near" : "medium";
}

Likeness sample_likeness(const GenomePair& genomes, const Context& context) {
    constexpr Position sample_bases = 1'000'000;
    constexpr Position stretch_length = 2000;
    const bool from_query = genomes.query->unmasked_length() <= genomes.target->unmasked_length();
    const Genome& smaller = from_query ? *genomes.query : *genomes.target;
    const GenomePair pair{
        std::make_shared<Genome>(excerpts(smaller, even_sample(smaller, sample_bases, stretch_length))),
        from_query ? genomes.target : genomes.query};
    const Target sample(pair.target, {});
    std::vector<Segment> hsps;
    Aligner(sample, context).hsps(pair.query, sink_into(hsps));
    std::ranges::stable_sort(hsps, std::greater(), &Segment::score);

    std::vector<bool> taken(pair.target->joined(Strand::forward).length());
    double covered = 0;
    double matches = 0;
    for (const auto& [pairing, block, score] : hsps) {
        const auto first = taken.begin() + (*pair.target)[pairing.target].offset + block.target;
        const double fresh = static_cast<double>(std::count(first, first + block.length, false));
        if (fresh == 0) continue;
        std::fill_n(first, block.length, true);
        covered += fresh;
        matches +=
            fresh *
            static_cast<double>(count_matches({&block, 1}, letters_of({&block, 1}, pair.views(pairing)))) /
            static_cast<double>(block.length);
    }
    return covered == 0
               ? Likeness{}
               : Likeness{covered / static_cast<double>(pair.target->unmasked_length()), matches / covered};
}

}  // namespace orthoweave
