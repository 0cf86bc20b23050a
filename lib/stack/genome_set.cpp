#include "lib/stack/genome_set.hpp"

namespace orthoweave {

std::vector<std::string> GenomeSet::names() const {
    std::vector<std::string> all;
    all.reserve(species.size());
    for (const Species& one : species) all.push_back(one.name);
    return all;
}

std::string GenomeSet::reference_letters(const Alignment& alignment, Interval span) const {
    const auto& bases = species.front().bases;
    return bases ? bases->view(reference_records[alignment.pairing.target].in_bases).letters(span)
                 : std::string(alignment.carried->target_at(span));
}

std::string GenomeSet::query_letters(const Alignment& alignment, Interval span) const {
    const Record& record = records[alignment.pairing.query];
    const auto& bases = species[record.species].bases;
    return bases ? bases->view(record.in_bases, alignment.pairing.strand).letters(span)
                 : std::string(alignment.carried->query_at(span));
}

}  // namespace orthoweave
