#include "lib/genes/draft.hpp"

namespace orthoweave {

SourceTranscript::SourceTranscript(const TranscriptModel& model, const GeneStrand& strand,
                                   const GeneticCode& code)
    : phase(model.phase) {
    for (const Interval exon : model.exons) exons.push_back(strand.flipped(exon));
    for (const Interval piece : model.coding) coding.push_back(strand.flipped(piece));
    if (strand.strand() == Strand::reverse) {
        std::ranges::reverse(exons);
        std::ranges::reverse(coding);
    }
    for (const Interval piece : coding) {
        offsets.push_back(bases.size());
        strand.append_to(bases, piece);
    }
    if (bases.size() >= phase + 3) {
        const bool is_whole_codons = (bases.size() - phase) % 3 == 0;
        const Interval next{coding.back().end, coding.back().end + 3};
        has_stop = is_whole_codons && code.is_stop(codon_at(bases.at(bases.size() - 3)));
        Interval& last_exon = exons[exon_of(coding.size() - 1)];
        if (!has_stop && is_whole_codons && (last_exon.contains(next) || &last_exon == &exons.back()) &&
            code.is_stop(codon_at(strand.stretch(next).at(next.begin)))) {
            strand.append_to(bases, next);
            coding.back().end = next.end;
            last_exon.end = std::max(last_exon.end, next.end);
            has_stop = true;
        }
        // After an untranslated part, whatever codon comes first is the annotated start.
        has_start = phase == 0 &&
                    (code.is_start(codon_at(bases.at(0))) || exons.front().begin < coding.front().begin);
        for (Position offset = phase; offset + (has_stop ? 6 : 3) <= bases.size(); offset += 3)
            inner_stops += code.is_stop(codon_at(bases.at(offset))) ? 1 : 0;
    }
    offsets.push_back(bases.size());
}

std::size_t SourceTranscript::piece_at(Position offset) const {
    return std::upper_bound(offsets.begin() + 1, offsets.end() - 1, offset) - offsets.begin() - 1;
}

std::size_t SourceTranscript::exon_of(std::size_t piece) const {
    return std::partition_point(exons.begin(), exons.end() - 1,
                                [&](Interval exon) { return exon.end <= coding[piece].begin; }) -
           exons.begin();
}

}  // namespace orthoweave
