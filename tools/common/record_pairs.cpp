#include "tools/common/record_pairs.hpp"

#include "lib/core/error.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <vector>

namespace orthoweave {

std::vector<Pairing> record_pairs(const GenomePair& genomes, const Warn& warn) {
    const RecordId targets = genomes.target->size();
    const RecordId queries = genomes.query->size();
    if (std::min(targets, queries) == 0 || (targets != queries && std::min(targets, queries) > 1)) {
        throw UsageError(
            fmt::format("the target has {} records and the query {}; they are aligned in pairs, so "
                        "give as many of each, or just one of either",
                        targets, queries));
    }
    std::vector<Pairing> pairs;
    for (RecordId i = 0; i < std::max(targets, queries); ++i) pairs.push_back({i % targets, i % queries});
    const auto empty = std::erase_if(pairs, [&](Pairing pair) {
        return (*genomes.target)[pair.target].length == 0 || (*genomes.query)[pair.query].length == 0;
    });
    if (pairs.empty()) throw Error("there is no pair of records with bases to align");
    if (empty > 0) warn(fmt::format("{} pairs have an empty record, and are left out", empty));
    return pairs;
}

}  // namespace orthoweave
