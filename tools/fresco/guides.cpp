#include "tools/fresco/guides.hpp"

#include "formats/io/fields.hpp"
#include "lib/core/error.hpp"
#include "lib/posterior/anchors.hpp"
#include "lib/posterior/globalign.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

Band band_round(std::span<const Block> guide, Point lengths, std::optional<Position> margin) {
    return margin ? Band::around(guide, lengths, *margin, [](Point) { return 1; }) : Band::whole(lengths);
}

/// Best first, each alignment that lies wholly before or after every one taken.
std::vector<Block> consistent_blocks(std::vector<Alignment> alignments) {
    std::ranges::stable_sort(alignments, std::greater{}, &Alignment::score);
    const auto precedes = [](const Alignment& a, const Alignment& b) {
        return a.end().target <= b.begin().target && a.end().query <= b.begin().query;
    };
    std::map<Position, const Alignment*> taken;
    for (const Alignment& alignment : alignments) {
        const auto next = taken.lower_bound(alignment.begin().target);
        if ((next == taken.end() || precedes(alignment, *next->second)) &&
            (next == taken.begin() || precedes(*std::prev(next)->second, alignment)))
            taken.emplace(alignment.begin().target, &alignment);
    }
    std::vector<Block> blocks;
    for (const auto& entry : taken) std::ranges::copy(entry.second->blocks, std::back_inserter(blocks));
    return blocks;
}

}  // namespace

void Guides::read(RecordReader& alignments, const std::string& path) {
    path_ = path;
    for_each_record(alignments.alignments(),
                    [&](Alignment& alignment) { given_[alignment.pairing].push_back(std::move(alignment)); });
}

std::vector<Block> Guides::guide_of(Pairing pairing) const {
    if (!margin_) return {};
    if (path_.empty()) {
        const SequencePair sequences = genomes_.views(pairing);
        return align_globally(sequences, sequences.whole(),
                              find_anchors(sequences, sequences, Strands::plus, 1).blocks, {.run_cost = 1}, 1)
            .blocks;
    }
    const auto given = given_.find(pairing);
    if (given == given_.end()) throw Error(fmt::format("{} has no guide for them on the plus strand", path_));
    return consistent_blocks(given->second);
}

Band Guides::band_of(Pairing pairing) const {
    return band_round(guide_of(pairing), genomes_.known_lengths(pairing, "a band"), margin_);
}

Band Guides::rough_band(Pairing pairing, std::optional<Position> margin) const {
    return band_round({}, genomes_.known_lengths(pairing, "a band"), margin);
}

}  // namespace orthoweave
