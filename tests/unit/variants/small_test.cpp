#include "lib/variants/small.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lib/core/letters.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

using testing::ElementsAre;

struct Call {
    Position target;
    Position query;
    std::string reference;
    std::string alternative;
};

struct Stretch {
    Counterparts place;
    std::vector<Call> calls;
};

std::vector<Stretch> stretches_of(const Alignment& alignment, const GenomePair& genomes) {
    std::vector<Stretch> stretches;
    std::vector<Call> calls;
    variants::call_small_variants(
        alignment, genomes, {},
        {[&](const SmallVariant& v) {
             calls.push_back({v.target, v.query, std::string(v.reference), std::string(v.alternative)});
         },
         [&](const Counterparts& place, Position) {
             stretches.push_back({place, std::exchange(calls, {})});
         }});
    return stretches;
}

std::vector<std::string> calls_of(const std::string& target, const std::string& query,
                                  std::vector<Block> blocks, Strand strand = Strand::forward) {
    std::vector<std::string> shown;
    for (const Stretch& stretch :
         stretches_of({.pairing = {0, 0, strand}, .blocks = std::move(blocks)}, pair_of({target}, {query}))) {
        for (const Call& call : stretch.calls)
            shown.push_back(
                fmt::format("{} {}>{} at {}", call.target, call.reference, call.alternative, call.query));
    }
    return shown;
}

std::string upper(std::string letters) {
    std::ranges::transform(letters, letters.begin(), to_upper);
    return letters;
}

TEST(SmallVariants, AnIndelMovesLeftAndPastASubstitution) {
    EXPECT_THAT(calls_of("GCAAAAT", "GCAAAT", {{0, 0, 5}, {6, 5, 1}}), ElementsAre("1 CA>C at 1"));
    EXPECT_THAT(calls_of("GCAAAAT", "GCAGAT", {{0, 0, 5}, {6, 5, 1}}),
                ElementsAre("1 CA>C at 1", "4 A>G at 3"));
}

TEST(SmallVariants, TheQueryPositionIsOnTheForwardStrand) {
    EXPECT_THAT(calls_of("GCATCG", reverse_complement("GTATGGCG"), {{0, 0, 4}, {4, 6, 2}}, Strand::reverse),
                ElementsAre("1 C>T at 6", "3 T>TGG at 2"));
}

TEST(SmallVariants, NothingIsCalledAtAnAmbiguousLetter) {
    EXPECT_THAT(calls_of("GCNTCGRATC", "GCATCNAACC", {{0, 0, 10}}), ElementsAre("8 T>C at 8"));
    EXPECT_THAT(calls_of("GCATCG", "GCANNTCG", {{0, 0, 3}, {3, 5, 3}}), ElementsAre());
}

TEST(SmallVariants, SpellTheQueryAndAreNormalisedWhateverTheAlignment) {
    check_property(300, [] {
        Random random = choose_random();
        // Few kinds of letter make the repeats in which indels slide and meet.
        const auto letters = [&] {
            std::string bases = random_bases(choose(1, 300), random);
            for (char& base : bases) base = random.chance(0.8) ? "AAT"[random.below(3)] : base;
            return blemished(bases, static_cast<int>(choose(0, 2)), random);
        };
        const GenomePair genomes = pair_of({letters()}, {letters()});
        const Alignment alignment = random_alignment(genomes, random);
        const std::string target = upper(genomes.target->view(0).letters());
        Position done = 0;
        for (const Stretch& stretch : stretches_of(alignment, genomes)) {
            const Interval span = stretch.place.target;
            REQUIRE(span.begin >= std::exchange(done, span.end));
            std::string made;
            Position at = span.begin;
            for (const Call& call : stretch.calls) {
                const std::string& old = call.reference;
                REQUIRE(old == target.substr(call.target, old.size()) && call.target >= span.begin);
                REQUIRE(old.back() != call.alternative.back());
                const bool is_padded = old[0] == call.alternative[0];
                REQUIRE(!is_padded || std::min(old.size(), call.alternative.size()) == 1);
                const Position first = call.target + (is_padded ? 1 : 0);
                REQUIRE(first >= at);
                made += target.substr(at, first - at) + call.alternative.substr(first - call.target);
                at = call.target + std::ssize(old);
            }
            made += target.substr(at, span.end - at);
            const std::string query = upper(genomes.query->view(0).letters(stretch.place.query));
            REQUIRE(made ==
                    (alignment.pairing.strand == Strand::forward ? query : reverse_complement(query)));
            REQUIRE((made + target.substr(span.begin, span.length())).find_first_not_of("ACGT") ==
                    std::string::npos);
        }
    });
}

}  // namespace
}  // namespace orthoweave::test
