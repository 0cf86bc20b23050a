#include <gtest/gtest.h>

#include "lib/evaluate/sites.hpp"
#include "tests/unit/support/support.hpp"

#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace orthoweave::test {
namespace {

using Partner = std::pair<Pairing, Position>;
constexpr Partner none{{}, -1};

TEST(Sites, EqualACountBaseByBase) {
    check_property(200, [] {
        Random random = choose_random();
        const Position length = choose(1, 60);
        const GenomePair genomes = pair_of({random_bases(length, random)}, {random_bases(length, random)});
        const bool on_query = choose_bool();
        const IntervalSet constrained =
            united({shifted({0, 9}, random.below(length)), shifted({0, 4}, random.below(length))});
        std::vector<Alignment> all(choose(1, 6));
        for (Alignment& alignment : all) alignment = random_alignment(genomes, random);
        if (all.size() > 2) all[2].blocks = {all[0].blocks[0]};
        JudgedRecord record{on_query ? &Pairing::query : &Pairing::target,
                            length,
                            constrained,
                            {all.data()},
                            {},
                            choose_bool()};
        for (const Alignment& alignment : std::span(all).subspan(1)) record.found.push_back(&alignment);

        SiteCounts expected;
        for (Position site = 0; site < length; ++site) {
            bool included = record.global && !record.found.empty();
            const auto partner_in = [&](const Alignment& alignment) -> Partner {
                const Position at =
                    on_query && alignment.pairing.strand == Strand::reverse ? length - 1 - site : site;
                included =
                    included || (&alignment != all.data() &&
                                 (on_query ? alignment.query_span() : alignment.target_span()).contains(at));
                for (const Block& block : alignment.blocks) {
                    if ((on_query ? block.query_span() : block.target_span()).contains(at))
                        return std::pair(alignment.pairing, on_query ? at + block.begin().diagonal()
                                                                     : at - block.begin().diagonal());
                }
                return none;
            };
            Partner chosen = none;
            Score best = 0;
            for (const Alignment* alignment : record.found) {
                if (const Partner partner = partner_in(*alignment);
                    partner != none && (chosen == none || alignment->score > best))
                    std::tie(chosen, best) = std::pair(partner, alignment->score);
            }
            const Partner right = partner_in(all[0]);
            const Verdict verdict = chosen != none ? (chosen == right ? Verdict::correct : Verdict::wrong)
                                    : included     ? Verdict::gapped
                                                   : Verdict::not_aligned;
            ++expected.sites[right != none ? 1 : 0][overlapping(constrained, {site, site + 1}).size()]
                            [static_cast<int>(verdict)];
        }
        SiteCounts counts;
        count_sites(record, counts);
        REQUIRE(counts.sites == expected.sites);
    });
}

}  // namespace
}  // namespace orthoweave::test
