#include "lib/core/reshape.hpp"

#include <gtest/gtest.h>

#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

/// Takes the best run, the shortest of equal ones, and then does the same on both sides of it.
void naive_maximal(std::span<const Score> items, Score min_score, std::vector<Score>& found) {
    Score best = 0;
    std::size_t begin = 0;
    std::size_t end = 0;
    for (std::size_t from = 0; from < items.size(); ++from) {
        Score sum = 0;
        for (std::size_t to = from + 1; to <= items.size(); ++to) {
            sum += items[to - 1];
            if (sum > best || (sum == best && to - from < end - begin))
                std::tie(best, begin, end) = std::tuple(sum, from, to);
        }
    }
    if (best < min_score) return;
    naive_maximal(items.first(begin), min_score, found);
    found.push_back(best);
    naive_maximal(items.subspan(end), min_score, found);
}

TEST(Reshape, MaximalPiecesAreThoseOfTheRecursiveDefinition) {
    check_property(300, [] {
        Random random = choose_random();
        const GenomePair genomes =
            pair_of({random_bases(300, random)}, {blemished(random_bases(300, random), 2, random)});
        const Alignment alignment = random_alignment(genomes, random);
        const AlignmentScorer scorer({.matrix = symmetric_matrix(200, 250, -30, -90, -100, -110),
                                      .gap_open = choose(0, 200),
                                      .gap_extend = 3});
        const SpanLetters letters = *letters_of(alignment, genomes);
        std::vector<Score> items;
        for (std::size_t i = 0; i < alignment.blocks.size(); ++i) {
            const Block& block = alignment.blocks[i];
            if (i > 0) items.push_back(-scorer.gap_cost(alignment.blocks[i - 1], block));
            for (Position k = 0; k < block.length; ++k)
                items.push_back(
                    scorer.score(std::array{Block{block.target + k, block.query + k, 1}}, letters));
        }
        const Score min_score = choose(1, 600);
        std::vector<Score> expected;
        naive_maximal(items, min_score, expected);
        std::vector<Score> found;
        for (const Alignment& piece : maximal_pieces(alignment, scorer, letters, min_score)) {
            REQUIRE(piece.score == scorer.score(piece.blocks, letters));
            found.push_back(piece.score);
        }
        REQUIRE(found == expected);
    });
}

TEST(Reshape, SwappingKeepsThePairsOfBasesAndUndoesItself) {
    check_property(200, [] {
        Random random = choose_random();
        const GenomePair genomes =
            pair_of({random_bases(200, random), "ACGTN"}, {blemished(random_bases(150, random), 2, random)});
        const GenomePair other_way{genomes.query, genomes.target};
        Alignment alignment = random_alignment(genomes, random);
        alignment.carried = letters_of(alignment, genomes);
        const Alignment turned = swapped(alignment, genomes);
        const SpanLetters letters = letters_of(turned.blocks, other_way.views(turned.pairing));
        REQUIRE(turned.carried->target == letters.target && turned.carried->query == letters.query);
        REQUIRE(count_matches(turned.blocks, letters) == count_matches(alignment.blocks, *alignment.carried));
        REQUIRE(swapped(turned, other_way) == alignment);
    });
}

}  // namespace
}  // namespace orthoweave::test
