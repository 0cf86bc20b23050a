#include "lib/mask/case_editor.hpp"

#include "lib/core/bit_runs.hpp"

namespace orthoweave {
namespace {

/// Visits each word that the span touches, with its first position and the span's bits in it.
template <class Visitor>
void for_each_word_of(Interval span, Visitor visit) {
    for (Position at = span.begin; at < span.end; at = round_up(at + 1, bases_per_word))
        visit(at - at % bases_per_word, low_bits(span.end - at) << at % bases_per_word);
}

}  // namespace

Planes& CaseEditor::word_at(Position position) {
    if (!words_) {
        words_ =
            std::make_shared<LargeVector<Planes>>(genome_->all_words().begin(), genome_->all_words().end());
        genome_ =
            std::make_shared<Genome>(Genome::borrowing({genome_->begin(), genome_->end()}, *words_, words_));
    }
    return (*words_)[Genome::guard_words + position / bases_per_word];
}

void CaseEditor::unmask(RecordId record) {
    const Genome::Record place = (*genome_)[record];
    IntervalSet ambiguous;
    for (const LetterRun& run : place.ambiguous) append_interval(ambiguous, run.span);
    for (const Interval plain : complement(ambiguous, {0, place.length})) {
        for_each_word_of(shifted(plain, place.offset),
                         [&](Position first, std::uint64_t bits) { word_at(first).masked &= ~bits; });
    }
}

std::vector<Region> CaseEditor::mask(std::span<const Interval> spans) {
    IntervalSet fresh;
    for (const Interval span : spans) {
        for_each_word_of(span, [&](Position first, std::uint64_t bits) {
            std::uint64_t& masked = word_at(first).masked;
            for_each_run(bits & ~masked, first, [&](Interval run) { append_interval(fresh, run); });
            masked |= bits;
        });
    }
    std::vector<Region> regions;
    for (const Interval span : fresh) {
        const RecordId record = genome_->record_at(span.begin);
        regions.push_back({record, shifted(span, -(*genome_)[record].offset)});
    }
    return regions;
}

}  // namespace orthoweave
