#include "tools/alnstats/coverage_tables.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

CoveredBases CoveredBases::of(Coverage& coverage, Score min_score) {
    CoveredBases total;
    for (RecordId id = 0; id < coverage.record_count(); ++id) {
        const Coverage::Layers layers = coverage.of_record(id, min_score);
        total = {total.at_all + total_length(layers.at_all),
                 total.more_than_once + total_length(layers.more_than_once)};
    }
    return total;
}

Table threshold_table(Coverage& coverage, std::span<const Score> thresholds, Position target_length) {
    Table table{"coverage",
                "Target bases covered, by the lowest score",
                {"score", "once", "more_than_once", "once_share", "more_than_once_share"}};
    for (const Score threshold : thresholds) {
        const auto [at_all, again] = CoveredBases::of(coverage, threshold);
        table.rows.push_back({threshold, at_all - again, again, share_of(at_all - again, target_length),
                              share_of(again, target_length)});
    }
    return table;
}

Table feature_table(Coverage& coverage, const Genome& target, bool target_is_whole, std::vector<Gene> genes,
                    const Warn& warn) {
    struct Feature {
        std::string name;
        IntervalSet GeneParts::*part;
        Position bases = 0;
        Position covered = 0;
    };
    std::array<Feature, 4> features{{{"CDS", &GeneParts::coding},
                                     {"3'UTR", &GeneParts::three_prime_utr},
                                     {"5'UTR", &GeneParts::five_prime_utr},
                                     {"upstream", &GeneParts::upstream}}};
    std::sort(genes.begin(), genes.end(),
              [](const Gene& a, const Gene& b) { return a.sequence < b.sequence; });
    std::size_t strays = 0;
    std::string example;
    for (const auto on_sequence : runs_of(std::span(genes), &Gene::sequence)) {
        const auto id = target.find(on_sequence.front().sequence);
        if (!id) {
            strays += on_sequence.size();
            example = excerpt(on_sequence.front().sequence);
            if (target_is_whole) continue;
        }
        const GeneParts parts = GeneParts::of(on_sequence, id ? target[*id].length : unknown_length);
        const IntervalSet covered = id ? coverage.of_record(*id).at_all : IntervalSet{};
        for (Feature& feature : features) {
            feature.bases += total_length(parts.*feature.part);
            feature.covered += total_length(intersection(parts.*feature.part, covered));
        }
    }
    if (strays > 0) {
        warn(fmt::format("{} of the {} transcripts lie on sequences, such as {}, that {}", strays,
                         genes.size(), example,
                         target_is_whole ? "are not in the target, and are left out"
                                         : "have no alignment, and count as not covered; --target leaves out "
                                           "those that are not in it"));
    }
    Table table{
        "features", "Coverage of the parts of genes", {"feature", "bases", "covered", "covered_share"}};
    for (const Feature& feature : features)
        table.rows.push_back(
            {feature.name, feature.bases, feature.covered, share_of(feature.covered, feature.bases)});
    return table;
}

Table overlap_table(Coverage& first, const Genome& first_target, Coverage& second,
                    const Genome& second_target) {
    Position both = 0;
    for (RecordId id = 0; id < first.record_count(); ++id) {
        if (const auto other = second_target.find(first_target[id].name))
            both += total_length(intersection(first.of_record(id).at_all, second.of_record(*other).at_all));
    }
    const Position first_only = CoveredBases::of(first, any_score).at_all - both;
    const Position second_only = CoveredBases::of(second, any_score).at_all - both;
    const auto row = [&](const std::string& name, Position bases) {
        return std::vector<Cell>{name, bases, share_of(bases, first_only + second_only + both)};
    };
    return {"overlap",
            "Target bases covered by the input and by the other set",
            {"covered_by", "bases", "share"},
            {row("input_only", first_only), row("other_only", second_only), row("both", both)}};
}

}  // namespace orthoweave
