#include "tools/alnmerge/united_genomes.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "formats/sequence/checksum.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {

void UnitedGenomes::start_input(const std::string& path, const GenomePair& genomes) {
    const bool is_first = !current_.target;
    if (genomes.target != current_.target || genomes.query != current_.query) {
        const std::string digests =
            genomes.has_bases() ? genome_digest(*genomes.target) + genome_digest(*genomes.query) : "";
        if (is_first) first_digests_ = digests;
        has_other_bases_ = genomes.has_bases() && digests != first_digests_;
        target_.ids.clear();
        query_.ids.clear();
    }
    current_ = genomes;
    path_ = path;
    if (!is_first || !genomes.target->is_complete() || !genomes.query->is_complete()) return;
    first_ = genomes;
    if (genomes.target->size() > 0) united_id(target_, *genomes.target, genomes.target->size() - 1);
    if (genomes.query->size() > 0) united_id(query_, *genomes.query, genomes.query->size() - 1);
}

RecordId UnitedGenomes::united_id(Side& side, const Genome& genome, RecordId id) const {
    while (side.ids.size() <= id) {
        const Genome::Record& record = genome[static_cast<RecordId>(side.ids.size())];
        const auto found = side.names->find(record.name);
        side.ids.push_back(found ? *found : side.names->declare_record(record.name, record.length));
        const Position known = (*side.names)[side.ids.back()].length;
        if (known != record.length && known != unknown_length && record.length != unknown_length) {
            throw Error(fmt::format("{}: sequence {} has {} bases here, but {} in an earlier input", path_,
                                    excerpt(record.name), record.length, known));
        }
    }
    return side.ids[id];
}

Alignment UnitedGenomes::renumbered(Alignment alignment) {
    if (has_other_bases_) alignment.carried = letters_of(alignment, current_);
    Pairing& pairing = alignment.pairing;
    pairing = {united_id(target_, *current_.target, pairing.target),
               united_id(query_, *current_.query, pairing.query), pairing.strand};
    for (const auto& [record, end] : {std::pair{&(*target_.names)[pairing.target], alignment.end().target},
                                      {&(*query_.names)[pairing.query], alignment.end().query}}) {
        if (record->length != unknown_length && end > record->length)
            throw Error(fmt::format("{}: end {} is past the end of {} ({} bases in an earlier input)", path_,
                                    end, record->name, record->length));
    }
    return alignment;
}

AlignmentOrder UnitedGenomes::canonical_order() const {
    return [target = target_.names, query = query_.names](const Alignment& a, const Alignment& b) {
        if (a.pairing.target != b.pairing.target)
            return (*target)[a.pairing.target].name < (*target)[b.pairing.target].name;
        if (a.target_span() != b.target_span()) return a.target_span() < b.target_span();
        if (a.pairing.query != b.pairing.query)
            return (*query)[a.pairing.query].name < (*query)[b.pairing.query].name;
        return a == b ? a.remarks.id < b.remarks.id : target_order(a, b);
    };
}

bool UnitedGenomes::first_has_all() const {
    return first_ && first_->target->size() == target_.names->size() &&
           first_->query->size() == query_.names->size();
}

GenomePair UnitedGenomes::genomes() const {
    return first_ && first_has_all() ? *first_ : GenomePair{target_.names, query_.names};
}

Source<Alignment> UnitedGenomes::with_letters(Source<Alignment> alignments) const {
    if (!first_ || !first_->has_bases() || first_has_all()) return alignments;
    return [first = *first_, alignments = std::move(alignments)] {
        std::vector<Alignment> batch = alignments();
        for (Alignment& alignment : batch) {
            if (alignment.pairing.target < first.target->size() &&
                alignment.pairing.query < first.query->size())
                alignment.carried = letters_of(alignment, first);
        }
        return batch;
    };
}

}  // namespace orthoweave
