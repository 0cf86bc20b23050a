#include "tools/common/mask_notes.hpp"

#include <fmt/core.h>

namespace orthoweave {

std::string describe_mask(const MaskReport& report) {
    const auto share = [&](Position bases) {
        const double percent =
            100 * static_cast<double>(bases) / static_cast<double>(std::max<Position>(report.bases, 1));
        return bases > 0 && percent < 0.05 ? fmt::format("{} bases", bases) : fmt::format("{:.1f}%", percent);
    };
    if (!report.changed())
        return report.given > 0 ? fmt::format("keeps its own mask ({})", share(report.given))
                                : "needs no mask";
    std::string text;
    if (report.kept > 0) text = fmt::format("keeps its own mask ({}), ", share(report.kept));
    if (report.kept < report.given)
        text += fmt::format("has lower case that is not taken for a mask ({}), ",
                            share(report.given - report.kept));
    if (!text.empty()) text += "and ";
    if (report.found() == 0) return text + "has no repeats that need one";
    return text + fmt::format("has {} masked as simple repeats and {} as interspersed ones",
                              share(report.tandem), share(report.interspersed));
}

void note_masks(Runner& runner, const MaskedPair& pair) {
    if (pair.target.given + pair.target.found() + pair.query.given + pair.query.found() == 0) return;
    const bool has_two = pair.genomes.query && pair.genomes.query != pair.genomes.target;
    runner.note(fmt::format("the {} {}{}; --mask changes that", has_two ? "target" : "genome",
                            describe_mask(pair.target),
                            has_two ? "; the query " + describe_mask(pair.query) : ""));
}

}  // namespace orthoweave
