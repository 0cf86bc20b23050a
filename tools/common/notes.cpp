#include "tools/common/notes.hpp"

#include <fmt/core.h>

namespace orthoweave {

void warn_if_nothing_to_seed(Runner& runner, const GenomePair& genomes, const SeedPattern& pattern,
                             std::string_view unmask_flag) {
    for (const auto& [genome, role] :
         {std::pair{genomes.target.get(), "target"}, {genomes.query.get(), "query"}}) {
        if (has_seed_words(*genome, pattern)) continue;
        runner.warn(fmt::format("the {} has no {} unmasked bases in a row, so nothing can be seeded{}{}",
                                role, pattern.span(),
                                unmask_flag.empty() ? "" : "; if it is in lower case, add ", unmask_flag));
    }
}

void note_thinning(Runner& runner, const Thinned& thinned, std::string_view more_advice) {
    if (thinned.target.empty() && thinned.query.empty()) return;
    runner.note(fmt::format(
        "{} target and {} query bases were not seeded, as their words are extremely frequent in both; "
        "--thin changes that{}",
        total_length(thinned.target), total_length(thinned.query), more_advice));
}

void note_depth(Runner& runner, const DepthReport& report, const GappedOptions& options,
                std::string_view advice) {
    if (report.skipped_hsps == 0) return;
    runner.note(fmt::format("{} HSPs were skipped in {} target bases that {} alignments cover already; {}",
                            report.skipped_hsps, total_length(report.regions), options.max_depth, advice));
}

}  // namespace orthoweave
