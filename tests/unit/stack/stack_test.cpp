#include <fmt/core.h>
#include <gmock/gmock.h>

#include <set>

#include "formats/multiple/newick.hpp"
#include "lib/core/letters.hpp"
#include "lib/stack/guide_tree.hpp"
#include "lib/stack/stack.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

using testing::HasSubstr;

Tree tree_in(const std::string& text) {
    const ScratchFolder folder;
    InputFile file(folder.write("tree", text));
    return read_newick(file);
}

/// Along the branches, between every two of the named leaves.
Distances path_lengths(const Tree& tree, std::span<const std::string> species) {
    Distances distances(species.size(), std::vector<double>(species.size()));
    std::vector<std::vector<bool>> below;
    for (const Tree::Node& node : tree.nodes) {
        std::vector<bool> leaves(species.size());
        for (std::size_t i = 0; i < species.size(); ++i) {
            leaves[i] = species[i] == node.name || std::ranges::any_of(node.children, [&](std::size_t child) {
                            return below[child][i];
                        });
        }
        for (std::size_t a = 0; a < species.size(); ++a) {
            for (std::size_t b = 0; b < species.size(); ++b)
                distances[a][b] += leaves[a] != leaves[b] ? node.length.value_or(0) : 0;
        }
        below.push_back(leaves);
    }
    return distances;
}

bool are_near(const Distances& a, const Distances& b) {
    return std::ranges::equal(a, b, [](const auto& x, const auto& y) {
        return std::ranges::equal(x, y, [](double p, double q) { return std::abs(p - q) < 1e-3; });
    });
}

TEST(Newick, IsReadAsPeopleWriteIt) {
    EXPECT_EQ(
        newick_text(tree_in("[&R] ( ('a b':1e-1, \"it\"\"s\" : 2)95:0.5[x\n y],\r\n c,d:-0.1 )root;\n")),
        "((a_b:0.100000,it\"s:2.000000):0.500000,c,d:0.000000);\n");
    for (const auto& [text, cause] : {std::pair{"(a,b", "expected ',' or ')'"},
                                      {"(a,,b);", "expected a name"},
                                      {"(a,b);\n(a,b);", "tree:2: expected the end"},
                                      {"(a:x,b);", "'x' is not the length"},
                                      {">a", "expected '('"},
                                      {"('a,b);", "does not end"}})
        EXPECT_THAT(error_of([&, given = text] { tree_in(given); }), HasSubstr(cause));
}

TEST(GuideTree, NeighbourJoiningAndRerootingKeepTheDistancesOfAnyTree) {
    check_property(60, [] {
        Tree tree;
        std::vector<std::string> species;
        std::vector<std::size_t> tops;
        const auto length = [] { return static_cast<double>(choose(1, 40)) / 100; };
        for (std::int64_t count = choose(2, 9); count > 0; --count)
            tops.push_back(tree.add({species.emplace_back(fmt::format("s{}", count)), length()}));
        while (tops.size() > 1) {
            const std::size_t last = tops.back();
            tops.pop_back();
            std::size_t& other = tops[choose(0, std::ssize(tops) - 1)];
            other = tree.add({"", length(), {other, last}});
        }
        const Distances distances = path_lengths(tree, species);
        REQUIRE(are_near(path_lengths(estimate_tree(species, distances), species), distances));
        REQUIRE(are_near(path_lengths(rerooted_in_the_middle(tree, species), species), distances));
    });
}

TEST(GuideTree, IsPrunedAndCompletedToTheSpecies) {
    const std::vector<std::string> species{"a", "b", "c", "d", "e"};
    const Distances distances =
        path_lengths(tree_in("(((a:.1,b:.1):.1,(c:.05,d:.05):.15):.3,e:.5);"), species);
    const FittedTree fitted =
        fit_tree(tree_in("(((A:.05,x:9):.05,b:.1):.1,(c:.2,(y:1,z:1):1):0);"), species, distances);
    EXPECT_THAT(fitted.added, testing::ElementsAre("d", "e"));
    EXPECT_TRUE(are_near(path_lengths(fitted.tree, species), distances));
    EXPECT_TRUE(are_near(
        path_lengths(fit_tree(tree_in("(((a,b),(c,d)),e);"), species, distances).tree, species), distances));
    EXPECT_THAT(error_of([&] { fit_tree(tree_in("(p,q);"), species, distances); }),
                HasSubstr("which are a, b"));
    EXPECT_THAT(error_of([&] { fit_tree(tree_in("(a,(b,a));"), species, distances); }),
                HasSubstr("'a' twice"));
}

/// One record for each species.
struct Stacked {
    GenomeSet genomes;

    explicit Stacked(const Records& letters) {
        for (std::size_t i = 0; i < letters.size(); ++i) {
            const std::string name(1, static_cast<char>('a' + i));
            genomes.species.push_back({name, genome_of({letters[i]})});
            (i == 0 ? genomes.reference_records : genomes.records)
                .push_back({i, name + ".s", std::ssize(letters[i])});
        }
    }

    std::vector<MultipleBlock> blocks(std::vector<Alignment> alignments, const std::string& tree,
                                      const StackOptions& options, int threads = 1) const {
        std::ranges::sort(alignments, target_order);
        std::vector<MultipleBlock> found;
        stack_alignments(genomes, tree_in(tree), options, {threads}, source_of(std::move(alignments)),
                         sink_into(found));
        return found;
    }
};

/// The positions of two species that share a column.
std::set<Point> pairs_between(std::span<const MultipleBlock> blocks, std::string_view first,
                              std::string_view second) {
    std::set<Point> pairs;
    for (const MultipleBlock& block : blocks) {
        const auto row_of = [&](std::string_view name) {
            return std::ranges::find_if(block.rows,
                                        [&](const MultipleRow& row) { return row.source.species() == name; });
        };
        const auto a = row_of(first);
        const auto b = row_of(second);
        if (a == block.rows.end() || b == block.rows.end()) continue;
        Point at{a->source.span.begin, b->source.span.begin};
        for (std::size_t i = 0; i < a->text.size(); ++i) {
            if (a->text[i] != '-' && b->text[i] != '-') pairs.insert(at);
            at = {at.target + (a->text[i] != '-' ? 1 : 0), at.query + (b->text[i] != '-' ? 1 : 0)};
        }
    }
    return pairs;
}

TEST(Stack, AnyInputGivesRowsThatSpellTheirGenomesAndEachReferenceBaseOnce) {
    check_property(40, [] {
        Random random = choose_random();
        Records letters;
        for (int i = 0; i < 4; ++i)
            letters.push_back(blemished(random_bases(choose(1, 900), random), 2, random));
        const Stacked set(letters);
        std::vector<Alignment> alignments;
        for (std::int64_t count = choose(1, 8); count > 0; --count) {
            const auto record = static_cast<RecordId>(choose(0, 2));
            alignments.push_back(random_alignment(
                {set.genomes.species[0].bases, set.genomes.species[record + 1].bases}, random));
            alignments.back().pairing.query = record;
        }
        Position reached = 0;
        for (const MultipleBlock& block :
             set.blocks(alignments, "((a:.1,c:.1):.1,(b:.1,d:.2):.1);", {.refines = choose_bool()})) {
            REQUIRE(block.rows[0].source.name == "a.s" && block.rows[0].source.span.begin == reached);
            reached = block.rows[0].source.span.end;
            for (MultipleRow row : block.rows) {
                REQUIRE(row.text.size() == block.rows[0].text.size());
                std::erase(row.text, '-');
                const Genome& genome = *set.genomes.species[row.source.name[0] - 'a'].bases;
                REQUIRE(!row.text.empty() &&
                        row.text == genome.view(0, row.source.strand).letters(row.source.span));
            }
        }
        REQUIRE(reached == std::ssize(letters[0]));
    });
}

TEST(Stack, WhatTheReferenceLacksIsAlignedAmongTheOthersAcrossWindows) {
    Random random(1);
    const std::string left = random_bases(50'000, random);
    const std::string lost = random_bases(700, random);
    const std::string right = random_bases(40'000, random);
    const auto descendant = [&](const std::string& letters) { return mutated(letters, 0.05, 0, random); };
    const Stacked set(
        {descendant(left + right), descendant(left + lost + right), descendant(left + lost + right)});
    std::vector<Alignment> alignments;
    for (const RecordId record : {0, 1}) {
        alignments.push_back({{0, record}, 0, {{0, 0, 50'000}}});
        alignments.push_back({{0, record}, 0, {{50'000, 50'700, 40'000}}});
    }
    const std::string tree = "(a:.05,(b:.05,c:.05):.01);";
    const std::vector<MultipleBlock> refined = set.blocks(alignments, tree, {});
    const std::set<Point> pairs = pairs_between(refined, "b", "c");
    EXPECT_GT(std::ranges::count_if(pairs, [](Point pair) { return pair.diagonal() == 0; }), 90'690);
    EXPECT_EQ(set.blocks(alignments, tree, {}, 3), refined);

    const std::vector<MultipleBlock> stacked = set.blocks(alignments, tree, {.refines = false});
    EXPECT_EQ(pairs_between(stacked, "b", "c").size(), 90'000);
    EXPECT_EQ(pairs_between(stacked, "a", "b").size(), 90'000);
}

TEST(Stack, RowsSayHowTheyJoinAndAbsentSpeciesAreListed) {
    Random random(2);
    const Stacked set({random_bases(1000, random), random_bases(1000, random), random_bases(1000, random)});
    const std::vector<MultipleBlock> blocks = set.blocks({{{0, 0}, 0, {{0, 0, 1000}}},
                                                          {{0, 1}, 0, {{0, 0, 200}}},
                                                          {{0, 1}, 0, {{500, 230, 200}}},
                                                          {{0, 1, Strand::reverse}, 0, {{700, 0, 300}}}},
                                                         "(a:.1,(b:.1,c:.1):.1);", {.refines = false});
    ASSERT_EQ(blocks.size(), 4);
    EXPECT_EQ(blocks[0].rows[1].after, (Adjacency{'C', 0}));
    EXPECT_EQ(blocks[0].rows[2].after, (Adjacency{'I', 30}));
    EXPECT_THAT(blocks[1].absent,
                testing::ElementsAre(AbsentRow{{"c.s", {200, 230}, Strand::forward, 1000}, 'I'}));
    EXPECT_EQ(blocks[2].rows[2].before, (Adjacency{'I', 30}));
    EXPECT_EQ(blocks[3].rows[2].before, (Adjacency{'N', 0}));
}

}  // namespace
}  // namespace orthoweave::test
