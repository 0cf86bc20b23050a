#include "formats/tables/coverage_tables.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"

namespace orthoweave {

Table threshold_table(Coverage& coverage, std::span<const Score> thresholds, Position target_length) {
    Table table{"coverage",
                "Target bases covered, by the lowest score",
                {"score", "once", "more_than_once", "once_share", "more_than_once_share"}};
    for (const Score threshold : thresholds) {
        const auto [at_all, again] = coverage.total(threshold);
        table.rows.push_back({threshold, at_all - again, again, share_of(at_all - again, target_length),
                              share_of(again, target_length)});
    }
    return table;
}

Table feature_table(Coverage& coverage, const Genome& target, std::vector<Gene> genes, const Warn& warn) {
    const std::size_t transcripts = genes.size();
    const FeatureCoverage features = FeatureCoverage::of(std::move(genes), coverage, target);
    if (features.strays > 0) {
        warn(fmt::format("{} of the {} transcripts lie on sequences, such as {}, that {}", features.strays,
                         transcripts, excerpt(features.stray_sequence),
                         target.is_complete()
                             ? "are not in the target, and are left out"
                             : "have no alignment, and count as not covered; --target leaves out "
                               "those that are not in it"));
    }
    const auto row = [](const std::string& name, FeatureCoverage::Part part) {
        return std::vector<Cell>{name, part.bases, part.covered, share_of(part.covered, part.bases)};
    };
    return {"features",
            "Coverage of the parts of genes",
            {"feature", "bases", "covered", "covered_share"},
            {row("CDS", features.coding), row("3'UTR", features.three_prime_utr),
             row("5'UTR", features.five_prime_utr), row("upstream", features.upstream)}};
}

Table overlap_table(Coverage& first, const Genome& first_target, Coverage& second,
                    const Genome& second_target) {
    const Position both = covered_by_both(first, first_target, second, second_target);
    const Position first_only = first.total().at_all - both;
    const Position second_only = second.total().at_all - both;
    const auto row = [&](const std::string& name, Position bases) {
        return std::vector<Cell>{name, bases, share_of(bases, first_only + second_only + both)};
    };
    return {"overlap",
            "Target bases covered by the input and by the other set",
            {"covered_by", "bases", "share"},
            {row("input_only", first_only), row("other_only", second_only), row("both", both)}};
}

}  // namespace orthoweave
