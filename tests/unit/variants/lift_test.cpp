#include "lib/variants/lift_site.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lib/core/letters.hpp"
#include "lib/core/reshape.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

/// The query is given along the chain's strand.
Liftover liftover_of(const std::string& target, const std::string& query, std::vector<Block> blocks,
                     Strand strand = Strand::forward) {
    return {pair_of({target}, {strand == Strand::forward ? query : reverse_complement(query)}),
            {{.pairing = {0, 0, strand}, .blocks = std::move(blocks)}},
            {}};
}

std::string lifted(const Liftover& liftover, Position begin, std::vector<std::string> alleles) {
    const SiteImages images = variants::lift_site({0, begin, std::move(alleles)}, liftover);
    if (images.sites.empty()) return "rejected";
    return fmt::format("{} {}", images.sites[0].site.begin, fmt::join(images.sites[0].site.alleles, ","));
}

LiftFault fault_of(const Liftover& liftover, Position begin, std::vector<std::string> alleles) {
    return variants::lift_site({0, begin, std::move(alleles)}, liftover).fault;
}

TEST(LiftSite, TheNewGenomesAlleleComesFirst) {
    const Liftover liftover = liftover_of("GCATCG", "GCGTCG", {{0, 0, 6}});
    EXPECT_EQ(lifted(liftover, 1, {"C", "T"}), "1 C,T");
    EXPECT_EQ(lifted(liftover, 2, {"A", "T", "G"}), "2 G,T,A");
    EXPECT_EQ(lifted(liftover, 2, {"A", "C"}), "2 G,A,C");
}

TEST(LiftSite, AnIndelOnTheMinusStrandIsMovedLeftAgain) {
    EXPECT_EQ(lifted(liftover_of("TGCAAAAGCC", "TGCAAAAGCC", {{0, 0, 10}}, Strand::reverse), 2, {"CA", "C"}),
              "2 CT,C");
}

TEST(LiftSite, AnIndelThatTheNewGenomeHasIsSwappedWhereverTheChainPutsIt) {
    for (const Position gap : {3, 5, 6}) {
        const Liftover liftover =
            liftover_of("TGCAAAAGCC", "TGCAAAGCC", {{0, 0, gap}, {gap + 1, gap, 9 - gap}});
        EXPECT_EQ(lifted(liftover, 2, {"CA", "C"}), "2 C,CA");
        EXPECT_EQ(lifted(liftover, 2, {"C", "CA"}), "2 C,CA,CAA");
    }
}

TEST(LiftSite, IndelsAtTheEndsOfASequenceLift) {
    const Liftover liftover = liftover_of("AACGTGG", "AACGTGG", {{0, 0, 7}}, Strand::reverse);
    EXPECT_EQ(lifted(liftover, 0, {"AA", "A"}), "4 GT,G");
    EXPECT_EQ(lifted(liftover, 4, {"TG", "T"}), "0 CC,C");
}

TEST(LiftSite, EachRejectionHasItsReason) {
    const Liftover liftover = liftover_of("GCATCGTTAC", "GNATTTAC", {{0, 0, 4}, {6, 4, 4}});
    EXPECT_EQ(fault_of(liftover, 4, {"C", "T"}), LiftFault::deleted);
    EXPECT_EQ(fault_of(liftover, 3, {"TC", "GG"}), LiftFault::split);
    EXPECT_EQ(fault_of(liftover, 2, {"G", "T"}), LiftFault::wrong_reference);
    EXPECT_EQ(fault_of(liftover, 9, {"CA", "C"}), LiftFault::wrong_reference);
    EXPECT_EQ(fault_of(liftover, 1, {"C", "T"}), LiftFault::ambiguous_bases);
}

std::string with_allele(std::string genome, const Site& site, std::size_t allele) {
    return genome.replace(site.begin, site.alleles[0].size(), site.alleles[allele]);
}

TEST(LiftSite, ThereAndBackGivesTheSameHaplotypes) {
    int came_back = 0;
    check_property(1000, [&] {
        Random random = choose_random();
        const auto bases = [&](Position length) {
            std::string letters;
            while (std::ssize(letters) < length) letters += "AAAACCGT"[random.below(8)];
            return letters;
        };
        std::string target;
        std::string query;
        std::vector<Block> blocks;
        for (int i = 0; i < 5; ++i) {
            if (i > 0) (random.chance(0.5) ? target : query) += bases(1 + random.below(4));
            const std::string shared = bases(3 + random.below(20));
            blocks.push_back({std::ssize(target), std::ssize(query), std::ssize(shared)});
            target += shared;
            query += mutated(shared, 0.05, 0, random);
        }
        const Liftover there =
            liftover_of(target, query, blocks, choose_from({Strand::forward, Strand::reverse}));
        const GenomePair& genomes = there.genomes();
        const Liftover back({genomes.query, genomes.target}, {swapped(there.chains()[0], genomes)}, {});
        const Position begin = random.below(std::ssize(target) - 4);
        const Site site{0, begin, {target.substr(begin, 1 + random.below(4)), bases(1 + random.below(4))}};
        if (site.alleles[0] == site.alleles[1]) return;

        for (const LiftedSite& out : variants::lift_site(site, there).sites) {
            REQUIRE(genomes.query->view(0).letters().substr(out.site.begin).starts_with(out.site.alleles[0]));
            for (const LiftedSite& home : variants::lift_site(out.site, back).sites) {
                ++came_back;
                REQUIRE(home.site.alleles.size() == 2);
                for (std::size_t i = 0; i < 2; ++i) {
                    REQUIRE(out.sources[home.sources[i].value()] == i);
                    REQUIRE(with_allele(target, home.site, i) == with_allele(target, site, i));
                }
            }
        }
    });
    EXPECT_GT(came_back, 700);
}

}  // namespace
}  // namespace orthoweave::test
