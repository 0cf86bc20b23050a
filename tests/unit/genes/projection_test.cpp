#include <fmt/format.h>
#include <gtest/gtest.h>

#include "lib/core/letters.hpp"
#include "lib/genes/genes.hpp"
#include "lib/genes/genetic_code.hpp"
#include "tests/unit/support/support.hpp"

namespace orthoweave::test {
namespace {

using Kind = Finding::Kind;

/// A gene of four exons, and a copy that is edited by hand. Either genome may hold it on either strand, and
/// the chain between them is the true one.
class EditedGene {
public:
    EditedGene() : random_(choose_random()) {
        std::string coding = "ATG";
        while (coding.size() < 597) {
            const std::string codon = random_bases(3, random_);
            if (codon != "TAA" && codon != "TAG" && codon != "TGA" && codon != "ATG") coding += codon;
        }
        coding += "TAA";
        coding.replace(126, 24, "AAAACAAAAACAAAAACAACACAG");  // no spare donor near the first exon's end
        bases_ = random_bases(1500, random_);
        Position used = 0;
        for (const Position length : {150, 151, 150, 149}) {
            if (used > 0) bases_ += "GTAAGT" + random_bases(300, random_) + "TTTCTTTTCCCTCAG";
            exons_.push_back(shifted({0, length}, std::ssize(bases_)));
            bases_ += coding.substr(std::exchange(used, used + length), length);
        }
        bases_ += random_bases(1500, random_);
    }

    Interval exon(std::size_t index) const { return exons_[index]; }
    std::string bases(Interval span) const { return bases_.substr(span.begin, span.length()); }
    std::string noise(Position length) { return random_bases(length, random_); }

    /// Edits must come from left to right. Text of the same length stays aligned.
    void replace(Interval span, const std::string& text) { edits_.emplace_back(span, text); }
    void replace(Position at, const std::string& text) { replace({at, at + std::ssize(text)}, text); }
    /// Adds a sequence to the query, with a chain from these parts of the gene to all of it.
    void add_copy(std::vector<Interval> parts) { copy_ = std::move(parts); }

    ProjectedGene project() const {
        Records queries{""};
        std::vector<Alignment> chains(1);
        Position from = 0;
        const auto keep = [&](std::size_t record, Position begin, const std::string& text) {
            append_block(chains[record].blocks, {begin, std::ssize(queries[record]), std::ssize(text)});
            queries[record] += text;
        };
        for (const auto& [span, text] : edits_) {
            keep(0, from, bases({from, span.begin}));
            if (span.length() == std::ssize(text)) {
                keep(0, span.begin, text);
            } else {
                queries[0] += text;
            }
            from = span.end;
        }
        keep(0, from, bases_.substr(from));
        if (!copy_.empty()) {
            queries.emplace_back();
            chains.push_back({.pairing = {0, 1}, .score = 1'000'000});
            for (const Interval part : copy_) keep(1, part.begin, bases(part));
        }

        TranscriptModel model{turn_target_ ? Strand::reverse : Strand::forward, exons_};
        if (turn_target_) model.exons = on_other_strand(exons_, std::ssize(bases_));
        model.coding = model.exons;
        for (Alignment& chain : chains) {
            std::string& query = queries[chain.pairing.query];
            if (turn_target_) mirror(chain.blocks, {std::ssize(bases_), std::ssize(query)});
            if (turn_query_) query = reverse_complement(query);
            chain.pairing.strand = turn_target_ == turn_query_ ? Strand::forward : Strand::reverse;
        }
        const GenomePair genomes = pair_of({turn_target_ ? reverse_complement(bases_) : bases_}, queries);
        const std::vector<GeneModel> genes{{(*genomes.target)[0].name, false, {model}}};
        return project_genes(genes, Liftover(genomes, chains, {}), {}, {}).genes.front();
    }

    /// Whether the best copy gets this verdict, with just these findings.
    bool ends_as(Verdict verdict, const std::vector<Kind>& kinds) {
        result = project().copies.front().transcripts.front();
        const bool is_so =
            result.verdict == verdict && std::ranges::equal(result.evidence, kinds, {}, &Finding::kind);
        for (const Finding& finding : is_so ? std::vector<Finding>{} : result.evidence)
            fmt::print("{}: {} at codon {}\n", name_of(result.verdict), name_of(finding.kind), finding.codon);
        return is_so;
    }

    ProjectedTranscript result;

private:
    Random random_;
    bool turn_target_ = choose_bool();
    bool turn_query_ = choose_bool();
    std::string bases_;
    IntervalSet exons_;
    std::vector<std::pair<Interval, std::string>> edits_;
    std::vector<Interval> copy_;
};

void check_gene(const std::function<void(EditedGene&)>& property) {
    check_property(20, [&] {
        EditedGene gene;
        property(gene);
    });
}

TEST(Projection, AnUnchangedGeneIsIntact) {
    check_gene([](EditedGene& gene) {
        REQUIRE(gene.ends_as(Verdict::intact, {}));
        REQUIRE(gene.result.coverage == 1 && gene.result.identity == 1 && gene.result.protein.size() == 199);
    });
}

TEST(Projection, AStopIsFoundAtItsCodon) {
    check_gene([](EditedGene& gene) {
        const Position codon = choose(0, 49);
        gene.replace(gene.exon(1).begin + 3 * codon, "TGA");
        REQUIRE(gene.ends_as(Verdict::disrupted, {Kind::stop}));
        REQUIRE(gene.result.evidence[0].exon == 2 && gene.result.evidence[0].codon == 51 + codon);
        REQUIRE(gene.result.protein.find('*') == static_cast<std::size_t>(50 + codon));
    });
}

TEST(Projection, AStopThatAnIntronSplitsIsFound) {
    check_gene([](EditedGene& gene) {
        gene.replace(gene.exon(1).end - 1, "T");
        gene.replace(gene.exon(2).begin, "AG");
        REQUIRE(gene.ends_as(Verdict::disrupted, {Kind::stop}));
    });
}

TEST(Projection, AFrameshiftIsNotBentAway) {
    check_gene([](EditedGene& gene) {
        const Position at = gene.exon(1).begin + 3 * choose(1, 48);
        const Position lost = choose(1, 2);
        gene.replace({at, at + lost}, "");
        REQUIRE(gene.ends_as(Verdict::disrupted, {Kind::frameshift}));
        REQUIRE(gene.result.evidence[0].bases == -lost);
    });
}

TEST(Projection, DamageAtTheEndsOnlyMovesThem) {
    check_gene([](EditedGene& gene) {
        gene.replace(gene.exon(0).begin + 18, "TAACCCATG");
        gene.replace(gene.exon(3).end - 30, "TAG");
        REQUIRE(gene.ends_as(Verdict::intact, {Kind::moved_start, Kind::moved_stop}));
        REQUIRE(gene.result.protein.size() == 199 - 8 - 9);
    });
}

TEST(Projection, ALostStartOrStopIsLookedForFurtherOut) {
    check_gene([](EditedGene& gene) {
        gene.replace(gene.exon(0).begin - 6, "ATGGCCACG");
        gene.replace(gene.exon(3).end - 3, "CAAGCCTGA");
        REQUIRE(gene.ends_as(Verdict::intact, {Kind::moved_start, Kind::moved_stop}));
        REQUIRE(gene.result.protein.size() == 199 + 2 + 2);
    });
}

TEST(Projection, ASpliceSiteMayMoveButNotVanish) {
    check_gene([](EditedGene& gene) {
        gene.replace(gene.exon(0).end, "CCCCAGGTAAGT");
        REQUIRE(gene.ends_as(Verdict::intact, {Kind::moved_donor}));
        REQUIRE(gene.result.evidence[0].bases == 6);
    });
    check_gene([](EditedGene& gene) {
        gene.replace(gene.exon(0).end, fmt::format("{:A<200}", "ATAAGA"));
        REQUIRE(gene.ends_as(Verdict::disrupted, {Kind::broken_donor}));
    });
}

TEST(Projection, IntronsComeAndGo) {
    check_gene([](EditedGene& gene) {
        gene.replace({gene.exon(0).end, gene.exon(1).begin}, "");
        const Position at = gene.exon(2).begin + choose(40, 100);
        gene.replace({at, at}, "GTAAGT" + gene.noise(200) + "TTTTCTTTCCTTCAG");
        REQUIRE(gene.ends_as(Verdict::intact, {Kind::lost_intron, Kind::new_intron}));
        REQUIRE(gene.result.identity == 1 && gene.result.protein.size() == 199);
    });
}

TEST(Projection, AnExonThatTheChainMissesIsFound) {
    check_gene([](EditedGene& gene) {
        const Interval span = widened(gene.exon(2), 50);
        gene.replace(span, gene.noise(choose(1, 5000)) + gene.bases(span));
        REQUIRE(gene.ends_as(Verdict::intact, {}));
    });
}

TEST(Projection, AnAbsentExonIsLostUnlessItsPlaceIsN) {
    check_gene([](EditedGene& gene) {
        gene.replace(widened(gene.exon(1), 20), "");
        REQUIRE(gene.ends_as(Verdict::disrupted, {Kind::lost_exon}));
    });
    check_gene([](EditedGene& gene) {
        gene.replace(widened(gene.exon(1), 20), std::string(100, 'N'));
        REQUIRE(gene.ends_as(Verdict::partial, {Kind::assembly_gap}));
        REQUIRE(gene.result.protein.find('*') == std::string::npos);
    });
}

TEST(Projection, ARetroCopyNeverWins) {
    check_gene([](EditedGene& gene) {
        gene.add_copy({gene.exon(0), gene.exon(1), gene.exon(2), gene.exon(3)});
        REQUIRE(gene.project().orthology == Orthology::one_to_one);
        gene.replace(widened(hull(gene.exon(0), gene.exon(3)), 50), "");
        REQUIRE(gene.ends_as(Verdict::lost, {Kind::deleted, Kind::retro_copy}));
    });
}

TEST(Projection, ADuplicateIsAFurtherCopy) {
    check_gene([](EditedGene& gene) {
        gene.add_copy({widened(hull(gene.exon(0), gene.exon(3)), 600)});
        gene.replace(gene.exon(1).begin + 30, "TGA");
        const ProjectedGene projected = gene.project();
        REQUIRE(projected.orthology == Orthology::one_to_many);
        REQUIRE(projected.copies[0].transcripts[0].verdict == Verdict::disrupted);
        REQUIRE(projected.copies[1].transcripts[0].verdict == Verdict::intact);
    });
}

TEST(GeneticCode, TablesDifferWhereTheyShould) {
    const Codon tga = codon_of(3, 2, 0);
    EXPECT_EQ(GeneticCode(1).amino_acid(tga), '*');
    EXPECT_EQ(GeneticCode(2).amino_acid(tga), 'W');
    EXPECT_FALSE(GeneticCode(1).is_start(codon_of(2, 3, 2)));
    EXPECT_TRUE(GeneticCode(11).is_start(codon_of(2, 3, 2)));
    EXPECT_NE(error_of([] { GeneticCode(7); }), "");
}

}  // namespace
}  // namespace orthoweave::test
