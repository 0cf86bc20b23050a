#include "lib/strip/lift.hpp"

#include <fmt/core.h>

#include "lib/core/error.hpp"
#include "lib/core/letters.hpp"
#include "lib/core/reshape.hpp"

namespace orthoweave {
namespace {

/// One sequence of an alignment, read along the aligned strand here and along the same bases in the original.
class Axis {
public:
    Axis(const Genome& genome, RecordId id, Strand strand, const Lift& lift)
        : record_(genome[id]),
          id_(id),
          strand_(strand),
          original_(*lift.original),
          origin_(lift.origin_of ? &lift.origin_of(id) : nullptr) {}

    RecordId original_id() const { return origin_ == nullptr ? id_ : origin_->record; }
    Strand original_strand() const {
        return origin_ == nullptr || origin_->strand == Strand::forward ? strand_ : opposite(strand_);
    }

    Position original_length() const {
        const Genome::Record& original = original_[original_id()];
        if (original.length != unknown_length) return original.length;
        throw UsageError(fmt::format(
            "lifting on the minus strand needs the length of {}; give --original-target and --original-query",
            original.name));
    }

    /// The piece that holds a base, with both its places counted along the strand.
    Origin::Piece piece_at(Position base) const {
        if (origin_ == nullptr) return {{0, max_position}, 0};
        const Position length = origin_->pieces.empty() ? 0 : origin_->pieces.back().span.end;
        if (base >= length) {
            throw Error(
                fmt::format("an alignment reaches base {} of {}, which has {} by the map; give the map that "
                            "belongs to it",
                            base + 1, record_.name, length));
        }
        const Position forward = strand_ == Strand::forward ? base : length - 1 - base;
        const auto piece =
            std::partition_point(origin_->pieces.begin(), origin_->pieces.end(),
                                 [&](const Origin::Piece& p) { return p.span.end <= forward; });
        const Interval there = shifted(piece->span, piece->original_begin - piece->span.begin);
        return {on_strand(piece->span, strand_, length),
                original_strand() == Strand::forward ? there.begin : original_length() - there.end};
    }

    /// Takes the mask off letters that start at a position of the original.
    std::string with_original_case(std::string_view letters, Position begin) const {
        std::string result(letters);
        if (origin_ == nullptr || origin_->masked.empty()) return result;
        const Interval span{begin, begin + std::ssize(letters)};
        const auto turned = [&](Interval x) { return on_strand(x, original_strand(), original_length()); };
        for (const Interval run : overlapping(origin_->masked, turned(span))) {
            const Interval part = shifted(intersection(turned(run), span), -begin);
            for (Position i = part.begin; i < part.end; ++i) result[i] = to_upper(result[i]);
        }
        return result;
    }

private:
    const Genome::Record& record_;
    RecordId id_;
    Strand strand_;
    const Genome& original_;
    const Origin* origin_;
};

/// Blocks that span no cut, and how far they move.
struct Part {
    Point shift;
    std::vector<Block> blocks;
};

std::vector<Part> split_at_cuts(const Alignment& alignment, const Axis& target, const Axis& query) {
    std::vector<Part> parts;
    for (Block block : alignment.blocks) {
        while (block.length > 0) {
            const Origin::Piece in_target = target.piece_at(block.target);
            const Origin::Piece in_query = query.piece_at(block.query);
            const Point shift{in_target.original_begin - in_target.span.begin,
                              in_query.original_begin - in_query.span.begin};
            const Position length =
                std::min({block.length, in_target.span.end - block.target, in_query.span.end - block.query});
            if (parts.empty() || parts.back().shift != shift) parts.push_back({shift});
            parts.back().blocks.push_back({block.target, block.query, length});
            block = {block.target + length, block.query + length, block.length - length};
        }
    }
    return parts;
}

}  // namespace

Origin Origin::of_stripped(RecordId record, Position original_length, const IntervalSet& cuts) {
    Origin origin{record};
    Position done = 0;
    for (const Interval kept : complement(cuts, {0, original_length})) {
        origin.pieces.push_back({{done, done + kept.length()}, kept.begin});
        done += kept.length();
    }
    return origin;
}

void lift_alignments(const GenomePair& genomes, const Lift& target_lift, const Lift& query_lift,
                     const Scoring& scoring, const Source<Alignment>& alignments,
                     const Sink<Alignment>& sink) {
    const AlignmentScorer scorer(scoring);
    for_each_record(alignments, [&](const Alignment& alignment) {
        const Axis target(*genomes.target, alignment.pairing.target, Strand::forward, target_lift);
        const Axis query(*genomes.query, alignment.pairing.query, alignment.pairing.strand, query_lift);
        std::vector<Part> parts = split_at_cuts(alignment, target, query);
        const bool carries = !GenomePair{target_lift.original, query_lift.original}.has_bases() &&
                             has_letters(alignment, genomes);
        const auto letters = carries || parts.size() > 1 ? letters_of(alignment, genomes) : nullptr;

        for (Part& part : parts) {
            Alignment piece{{target.original_id(), query.original_id(), query.original_strand()},
                            parts.size() > 1 ? scorer.score(part.blocks, *letters) : alignment.score,
                            std::move(part.blocks),
                            alignment.inner};
            if (parts.size() == 1) piece.remarks = alignment.remarks;
            const Rectangle source{piece.target_span(), piece.query_span()};
            shift(piece.blocks, part.shift);
            if (auto& introns = piece.remarks.introns) {
                for (Interval& intron : *introns) intron = shifted(intron, part.shift.target);
            }
            if (carries) {
                piece.carried = std::make_shared<SpanLetters>(SpanLetters{
                    piece.begin(),
                    target.with_original_case(letters->target_at(source.target), piece.begin().target),
                    query.with_original_case(letters->query_at(source.query), piece.begin().query)});
            }
            if (target.original_strand() == Strand::reverse) {
                mirror(piece, {target.original_length(), query.original_length()});
                piece.pairing.strand = opposite(piece.pairing.strand);
            }
            sink({&piece, 1});
        }
    });
}

}  // namespace orthoweave
