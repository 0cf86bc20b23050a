#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "lib/core/letters.hpp"
#include "lib/evolve/evolve.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

struct Differences {
    double pairs = 0;
    double transitions = 0;
    double transversions = 0;
    double gaps = 0;
    double gap_bases = 0;
};

Differences count_differences(const SimulatedPair& pair) {
    Differences counts;
    for (const Alignment& alignment : pair.truth) {
        const auto letters = letters_of(alignment, pair.genomes);
        for (const Block& block : alignment.blocks) {
            for (Position i = 0; i < block.length; ++i) {
                const int change = base_code(letters->target_at(block.target_span())[i]) ^
                                   base_code(letters->query_at(block.query_span())[i]);
                counts.transitions += change == 2 ? 1 : 0;
                counts.transversions += change % 2;
            }
        }
        const auto pairs = static_cast<double>(alignment.aligned_pairs());
        counts.pairs += pairs;
        counts.gaps += static_cast<double>(alignment.blocks.size() - 1);
        counts.gap_bases += static_cast<double>(letters->target.size() + letters->query.size()) - 2 * pairs;
    }
    return counts;
}

TEST(Evolve, TamurasFormulaRecoversTheDistanceAndKappa) {
    const SimulatedPair pair = evolve_pair({.gc_share = 0.3, .distance = 0.4, .kappa = 5}, {}, {});
    const Differences counts = count_differences(pair);
    // Tamura (1992), for equal shares of G and C and of A and T.
    const double h = 2 * 0.3 * 0.7;
    const double p = counts.transitions / counts.pairs;
    const double q = counts.transversions / counts.pairs;
    const double transversions = -std::log(1 - 2 * q) / 2;
    const double distance = -h * std::log(1 - p / h - q) + (1 - h) * transversions;
    EXPECT_NEAR(distance, 0.4, 0.005);
    EXPECT_NEAR((distance - transversions) / (h * transversions), 5, 0.15);

    const std::string query = pair.genomes.query->view(0).letters();
    const auto gc = std::ranges::count_if(query, [](char base) { return base == 'G' || base == 'C'; });
    EXPECT_NEAR(static_cast<double>(gc) / static_cast<double>(query.size()), 0.3, 0.003);
}

TEST(Evolve, IndelsHaveTheGivenRateAndLength) {
    const Differences counts = count_differences(evolve_pair(
        {.distance = 0.05, .indel_rate = 0.1, .indel_lengths = IndelLengths::geometric(3)}, {}, {}));
    EXPECT_NEAR(counts.gaps / counts.pairs, 0.005, 0.0003);
    EXPECT_NEAR(counts.gap_bases / counts.gaps, 3, 0.15);
}

TEST(Evolve, WithoutMutationsTheTruthPairsEveryBaseOnceWithItsEqual) {
    check_property(50, [] {
        const EvolveOptions options{.length = choose(500, 5000),
                                    .records = choose(1, 4),
                                    .distance = 0,
                                    .inversions = choose(0, 5),
                                    .translocations = choose(0, 5),
                                    .rearrangement_length = choose(1, 900),
                                    .repeat_share = 0.3,
                                    .young_repeat_share = 0.3,
                                    .random_seed = static_cast<std::uint64_t>(choose(0, 1000))};
        const SimulatedPair pair = evolve_pair(options, {}, {});
        const Differences counts = count_differences(pair);
        REQUIRE(counts.pairs == static_cast<double>(options.length) &&
                counts.transitions + counts.transversions == 0);
        const auto inverted = [](const Alignment& alignment) {
            return alignment.pairing.strand == Strand::reverse;
        };
        REQUIRE(std::ranges::count_if(pair.truth, inverted) == options.inversions);
        REQUIRE(std::ssize(pair.truth) ==
                options.records + 2 * options.inversions + 3 * options.translocations);
        REQUIRE(std::ranges::is_sorted(pair.truth, target_order));
    });
}

TEST(Evolve, TheAnnotationCoversTheLowerCase) {
    const SimulatedPair pair =
        evolve_pair({.records = 2, .inversions = 4, .repeat_share = 0.3, .young_repeat_share = 0.1}, {}, {});
    const Genome& query = *pair.genomes.query;
    double annotated = 0;
    double lower = 0;
    for (const Repeat& repeat : pair.query_repeats) {
        annotated += static_cast<double>(repeat.span.length());
        lower += static_cast<double>(
            std::ranges::count_if(query.view(repeat.record).letters(repeat.span), is_lower));
    }
    const auto masked = static_cast<double>(query.total_length() - query.unmasked_length());
    EXPECT_NEAR(masked, 400'000, 60'000);
    EXPECT_NEAR(annotated / masked, 1, 0.002);
    EXPECT_NEAR(lower / masked, 1, 0.002);
}

}  // namespace
}  // namespace orthoweave::test
