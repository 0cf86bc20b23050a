#include <gtest/gtest.h>

#include "lib/chain/colinear.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

/// lastz's rule, in hundredths.
Score link_cost(const Block& a, const Block& b, const ColinearPenalties& penalties) {
    const Position nearer = std::min(b.target - a.end().target, b.query - a.end().query);
    return penalties.diagonal * std::abs(a.begin().diagonal() - b.begin().diagonal()) +
           (nearer >= 0 ? penalties.distance * nearer : -nearer * 9100);
}

bool starts_before(const Block& a, const Block& b) { return a.target < b.target && a.query < b.query; }

TEST(Colinear, ScoresAsWellAsTheQuadraticRecurrence) {
    check_property(200, [] {
        Random random = choose_random();
        const ColinearPenalties penalties{choose_from<Score>({0, 0, 50, 3000}),
                                          choose_from<Score>({0, 0, 20, 900})};
        const Position side = choose_from<Position>({40, 400, 5000});
        std::vector<Segment> hsps(choose(1, 150));
        for (Segment& hsp : hsps)
            hsp = {
                {}, {random.below(side), random.below(side), 1 + random.below(80)}, 1 + random.below(5000)};
        std::ranges::sort(hsps, query_order);

        std::vector<Score> totals;
        for (const Segment& hsp : hsps) {
            Score best = 0;
            for (std::size_t i = 0; i < totals.size(); ++i) {
                if (starts_before(hsps[i].block, hsp.block))
                    best = std::max(best, totals[i] - link_cost(hsps[i].block, hsp.block, penalties));
            }
            totals.push_back(best + 100 * hsp.score);
        }
        const std::vector<Segment> chain = best_colinear(hsps, penalties, 91, 1);
        Score total = 100 * chain.front().score;
        for (std::size_t i = 1; i < chain.size(); ++i) {
            REQUIRE(starts_before(chain[i - 1].block, chain[i].block));
            total += 100 * chain[i].score - link_cost(chain[i - 1].block, chain[i].block, penalties);
        }
        REQUIRE(total == std::ranges::max(totals));
    });
}

TEST(Colinear, KeepsOneChainForEachPairOfRecordsAndStrand) {
    const Pairing minus{0, 0, Strand::reverse};
    const std::vector<Segment> hsps{{{}, {0, 90, 5}, 10}, {{}, {50, 0, 5}, 20}, {minus, {0, 0, 5}, 1}};
    EXPECT_EQ(best_colinear(hsps, {}, 91, 2), (std::vector{hsps[1], hsps[2]}));
}

}  // namespace
}  // namespace orthoweave::test
