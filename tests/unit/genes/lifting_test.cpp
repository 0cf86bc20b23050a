#include <gtest/gtest.h>

#include "formats/annotation/gene_status.hpp"
#include "lib/liftover/liftover.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

TEST(Liftover, CountsAndImagesEqualAWalkOverTheBases) {
    check_property(200, [] {
        Random random = choose_random();
        const GenomePair genomes = pair_of({random_bases(300, random)}, {random_bases(300, random)});
        const Liftover liftover(genomes, {random_alignment(genomes, random)}, {});
        const Alignment& chain = liftover.chains().front();
        const Interval span = shifted({0, choose(1, 200)}, choose(0, 100));
        std::vector<Position> images;
        for (const Block& block : chain.blocks) {
            for (Position i = 0; i < block.length; ++i) {
                if (span.contains(block.target + i))
                    images.push_back(chain.pairing.strand == Strand::forward ? block.query + i
                                                                             : 299 - block.query - i);
            }
        }
        std::ranges::sort(images);
        REQUIRE(liftover.aligned_bases(chain, span) == std::ssize(images));
        REQUIRE(liftover.image(chain, span).value_or(Interval{}) ==
                (images.empty() ? Interval{} : Interval{images.front(), images.back() + 1}));
    });
}

TEST(GeneStatus, IsReadAsItWasWritten) {
    const GenePlace place{"c:1-2,;%", {4, 90}, Strand::reverse};
    const std::vector<TranscriptStatus> written{
        {"t 1",
         "g\t1",
         "A",
         true,
         Verdict::disrupted,
         Orthology::one_to_many,
         place,
         place,
         "7",
         0.5,
         0.25,
         {{Finding::Kind::frameshift, 3, 45, -1, 0, place.sequence}, {Finding::Kind::paralog}},
         {place, place}},
        {"t2", "g2", "B", false, Verdict::lost, Orthology::none, place}};
    const ScratchFolder folder;
    OutputFile file(folder.path("status"));
    write_gene_status(written, file);
    file.commit();
    EXPECT_EQ(read_gene_status(folder.path("status")), written);
    EXPECT_NE(error_of([&] { read_gene_status(folder.write("other", "a\tb\tc\n")); }), "");
}

}  // namespace
}  // namespace orthoweave::test
