#include <gmock/gmock.h>

#include "lib/plan/jobs.hpp"
#include "lib/plan/pieces.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

Genome chosen_lengths() {
    Genome genome;
    for (std::int64_t count = choose(1, 12); count > 0; --count)
        genome.declare_record("s" + std::to_string(count), choose(0, 400));
    return genome;
}

std::vector<std::string> jobs_of_step(const std::vector<Job>& jobs, std::string_view step) {
    std::vector<std::string> names;
    for (const Job& job : jobs) {
        if (job.step == step) names.push_back(job.name);
    }
    return names;
}

TEST(Plan, PiecesCoverEveryRecordAndOverlapAsAsked) {
    check_property(200, [] {
        const Genome genome = chosen_lengths();
        const PieceSize size{choose(20, 150), choose(0, 19)};
        std::vector<Position> reached(genome.size());
        for (const std::vector<Region>& piece : cut_into_pieces(genome, size)) {
            REQUIRE(!piece.empty() && total_length(piece) <= size.length);
            for (const Region& region : piece) {
                REQUIRE(region.span.begin == std::max<Position>(reached[region.record] - size.overlap, 0));
                reached[region.record] = region.span.end;
            }
        }
        for (RecordId id = 0; id < genome.size(); ++id) REQUIRE(reached[id] == genome[id].length);
    });
}

TEST(Plan, RunsOfRecordsAreFullButNotOverfull) {
    check_property(200, [] {
        const Genome genome = chosen_lengths();
        const Position room = choose(1, 900);
        RecordId next = 0;
        for (const Interval run : pack_records(genome, room)) {
            REQUIRE(run.begin == next && !run.empty());
            Position bases = 0;
            for (; next < run.end; ++next) bases += genome[next].length;
            REQUIRE(bases <= room || run.length() == 1);
            REQUIRE(next == genome.size() || bases + genome[next].length > room);
        }
        REQUIRE(next == genome.size());
    });
}

TEST(Plan, JobsAreNamedForTheirSharesAndLessMemoryMakesMore) {
    Random random(1);
    const GenomePair pair =
        pair_of({random_bases(1'200'000, random), "ACGT"}, {random_bases(100'000, random)});
    const auto planned = [&](Split split, Position shards, std::uint64_t memory) {
        return plan_jobs(pair, {}, split, shards, memory);
    };
    using testing::ElementsAre;
    EXPECT_THAT(jobs_of_step(planned(Split::buckets, 2, 1 << 30), "search"), ElementsAre("1-of-2", "2-of-2"));
    EXPECT_THAT(jobs_of_step(planned(Split::pieces, 0, 1 << 30), "search"), ElementsAre("t1-q1", "t2-q1"));
    EXPECT_THAT(jobs_of_step(planned(Split::buckets, 0, 1 << 30), "align"), ElementsAre("1-2"));
    EXPECT_EQ(jobs_of_step(planned(Split::buckets, 0, 1 << 30), "search").size(), 1);
    // The index takes 6.5 MB, and the genomes leave 1.6 MB of these 2 MiB.
    EXPECT_EQ(jobs_of_step(planned(Split::buckets, 0, 2 << 20), "search").size(), 5);
}

}  // namespace
}  // namespace orthoweave::test
