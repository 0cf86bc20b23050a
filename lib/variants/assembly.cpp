#include "lib/variants/assembly.hpp"

#include "lib/core/letters.hpp"

namespace orthoweave::variants {
namespace {

constexpr Position min_assembly_gap = 10;
/// An aligner may pair a few bases with the Ns, and put its own gap beside them.
constexpr Position gap_margin = 10;
/// So few aligned bases before an end say nothing about what follows.
constexpr Position negligible_bases = 100;

}  // namespace

Assembly::Assembly(const Genome& genome, bool trusts_scaffolds) : trusts_scaffolds_(trusts_scaffolds) {
    for (const Genome::Record& record : genome) {
        IntervalSet& gaps = gaps_.emplace_back();
        for (const LetterRun& run : record.ambiguous) {
            if (to_upper(run.letter) == 'N') append_interval(gaps, run.span);
        }
        std::erase_if(gaps, [](Interval gap) { return gap.length() < min_assembly_gap; });
    }
}

bool Assembly::has_gap(RecordId record, Interval span) const {
    return !overlapping(gaps_[record], widened(span, gap_margin)).empty();
}

void Assembly::set_aligned(std::vector<Region> stretches) {
    std::ranges::sort(stretches);
    stretches.push_back({static_cast<RecordId>(gaps_.size()), {}});
    aligned_.clear();
    Position sum = 0;
    for (const Region& stretch : stretches) {
        aligned_.push_back({stretch, sum});
        sum += stretch.span.length();
    }
}

Position Assembly::aligned_before(RecordId record, Position position) const {
    const Aligned& next = *std::ranges::partition_point(aligned_, [&](const Aligned& a) {
        return std::pair(a.stretch.record, a.stretch.span.end) <= std::pair(record, position);
    });
    const Position within = next.stretch.record == record ? position - next.stretch.span.begin : 0;
    return next.sum_before + std::max<Position>(within, 0);
}

Assembly::Beyond Assembly::beyond(RecordId record, Interval span, Direction side, Position tolerance) const {
    const bool is_left = side == Direction::left;
    const Position from = is_left ? span.begin : span.end;
    const auto aligned_up_to = [&](Position to) {
        return std::abs(aligned_before(record, to) - aligned_before(record, from));
    };
    if (aligned_up_to(is_left ? 0 : max_position) <= std::max(tolerance, negligible_bases))
        return Beyond::end_of_sequence;
    const auto gaps = overlapping(
        gaps_[record], is_left ? Interval{0, from + gap_margin} : Interval{from - gap_margin, max_position});
    if (trusts_scaffolds_ || gaps.empty()) return Beyond::more_sequence;
    return aligned_up_to(is_left ? gaps.back().end : gaps.front().begin) <= negligible_bases
               ? Beyond::gap
               : Beyond::more_sequence;
}

}  // namespace orthoweave::variants
