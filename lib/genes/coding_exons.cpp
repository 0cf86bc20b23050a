#include "lib/core/reshape.hpp"
#include "lib/genes/codon_table.hpp"
#include "lib/genes/draft.hpp"
#include "lib/liftover/liftover.hpp"

namespace orthoweave {

namespace {

constexpr Position shortest_intron = 20;
constexpr Position longest_break = 10'000;
constexpr Position shortest_sure_exon = 20;  // a shorter first or last exon is easily overlooked

class CodingPlacer {
public:
    CodingPlacer(const SourceTranscript& source, const Locus& locus, const GeneticCode& code)
        : source_(source), locus_(locus), code_(code) {
        for (std::size_t first = 0, last = 0; first < source.coding.size(); first = ++last) {
            while (last + 1 < source.coding.size() && has_lost_intron_after(last)) ++last;
            units_.push_back({first, last, coding_exon(first, last)});
        }
    }

    CodingDraft place(bool may_search) {
        for (std::size_t i = 0; i < units_.size(); ++i) {
            if (!units_[i].exon.guide.empty()) keep(i, follow_chain(i));
        }
        for (std::size_t i = 0; i < units_.size() && may_search; ++i) {
            if (!units_[i].found) keep(i, search_exon(units_[i].exon, locus_.query, search_window(i), code_));
        }
        for (std::size_t i = 0; i < units_.size(); ++i) {
            if (!units_[i].found) explain_absence(i);
        }
        for (std::size_t i = 0; i < units_.size(); ++i) add_to_draft(i);
        const auto has_end = [&](const Unit& unit, Position offset) {
            return unit.found && (unit.found->kept.contains(offset) || unit.found->in_gap == 0);
        };
        draft_.has_first = has_end(units_.front(), 0);
        draft_.has_last = has_end(units_.back(), units_.back().exon.bases.size() - 1);
        std::ranges::stable_sort(draft_.events, {}, &CodingEvent::offset);
        return std::move(draft_);
    }

private:
    using Kind = Finding::Kind;

    /// A coding exon of the source, or several that the query has joined.
    struct Unit {
        std::size_t first = 0;
        std::size_t last = 0;
        CodingExon exon;
        std::optional<ExonAlignment> found;
        bool is_lost = false;
    };

    Interval span_of(const Unit& unit) const {
        return {source_.coding[unit.first].begin, source_.coding[unit.last].end};
    }
    Position intron_after(std::size_t piece) const {
        return source_.coding[piece + 1].begin - source_.coding[piece].end;
    }

    bool has_lost_intron_after(std::size_t piece) const {
        const auto before = aligned_extent(locus_.guide, source_.coding[piece]);
        const auto after = aligned_extent(locus_.guide, source_.coding[piece + 1]);
        if (!before || !after) return false;
        const Position shrinkage =
            (after->target.begin - before->target.end) - (after->query.begin - before->query.end);
        const Position left = intron_after(piece) - shrinkage;
        // An unaligned stretch that still has room for an intron may hold the rest of both exons as well.
        return shrinkage > 0 && left < std::min(shortest_new_intron, intron_after(piece) / 2 + 1) &&
               after->query.begin - before->query.end < 2 * shortest_new_intron;
    }

    ExonEnd end_of(Site site, Position position, bool is_outer, bool has_codon) const {
        ExonEnd end{.expected =
                        locus_.boundary(position, site == Site::donor ? Direction::left : Direction::right)};
        const Stretch bases = locus_.source.stretch(widened({position, position}, 2));
        end.kind = !is_outer   ? ExonEnd::Kind::splice_site
                   : has_codon ? ExonEnd::Kind::codon
                               : ExonEnd::Kind::open;
        end.source_bases = site_bases(site, bases.at(position));
        end.is_usual = is_usual_site(site, bases.at(position));
        return end;
    }

    CodingExon coding_exon(std::size_t first, std::size_t last) const {
        CodingExon exon{
            .begin = end_of(Site::acceptor, source_.coding[first].begin, first == 0, source_.has_start),
            .end = end_of(Site::donor, source_.coding[last].end, last + 1 == source_.coding.size(),
                          source_.has_stop)};
        // Annotations step over a ribosomal slip or an error with an intron too short to be spliced.
        if (first > 0 && intron_after(first - 1) < shortest_intron) exon.begin.is_usual = false;
        if (last + 1 < source_.coding.size() && intron_after(last) < shortest_intron)
            exon.end.is_usual = false;
        for (std::size_t piece = first; piece <= last; ++piece) {
            for (Block block : clip_to_target(locus_.guide, source_.coding[piece])) {
                block.target += exon.bases.size() - source_.coding[piece].begin;
                append_block(exon.guide, block);
            }
            locus_.source.append_to(exon.bases, source_.coding[piece]);
        }
        exon.head = std::min(((source_.phase - source_.offsets[first]) % 3 + 3) % 3, exon.bases.size());
        return exon;
    }

    /// Between the nearest exons that are placed already, with room for the introns.
    Interval limits_of(std::size_t index) const {
        Interval limits = widened(locus_.query.bounds(), 1000);
        for (std::size_t i = index; i-- > 0;) {
            if (!units_[i].found) continue;
            limits.begin =
                units_[i].found->span().end + std::min(shortest_intron, intron_after(units_[i].last));
            break;
        }
        for (std::size_t i = index + 1; i < units_.size(); ++i) {
            if (!units_[i].found) continue;
            limits.end =
                units_[i].found->span().begin - std::min(shortest_intron, intron_after(units_[i].first - 1));
            break;
        }
        return limits;
    }

    std::optional<ExonAlignment> follow_chain(std::size_t index) const {
        const CodingExon& exon = units_[index].exon;
        auto found = align_exon(exon, locus_.query, limits_of(index), code_);
        if (!found) return found;
        // A chain may run a little way into an exon that is gone, or through unrelated bases in its place.
        const Position guided = Alignment{.blocks = exon.guide}.aligned_pairs();
        const bool is_alike = 2 * found->identical >= exon.codons() && 2 * guided >= exon.bases.size();
        const bool has_bases = !found->pairs.empty() || (exon.codons() == 0 && found->kept.length() > 0);
        return has_bases && (is_alike || found->score >= (found->is_broken() ? 15 : 5) * one_bit)
                   ? found
                   : std::nullopt;
    }

    Interval search_window(std::size_t index) const {
        const Interval span = span_of(units_[index]);
        const Locus::Hole hole = locus_.hole_round(span);
        Interval window = widened(hole.between.query, span.length() + 200);
        // What ended the chain may have been a long insertion.
        if (!hole.is_enclosed && hole.between.target.end == span.end) window.end += longest_break;
        if (!hole.is_enclosed && hole.between.target.begin == span.begin) window.begin -= longest_break;
        return intersection(intersection(window, limits_of(index)), locus_.query.bounds());
    }

    void keep(std::size_t index, std::optional<ExonAlignment> found) {
        if (!found) return;
        // Two splice signals with a few codons between them are found anywhere.
        if (2 * std::ssize(found->pairs) < units_[index].exon.codons() && found->identical < 8 &&
            found->in_gap == 0)
            return;
        for (Interval& piece : found->pieces) piece = intersection(piece, locus_.query.bounds());
        std::erase_if(found->pieces, [](Interval piece) { return piece.empty(); });
        if (!found->pieces.empty()) units_[index].found = std::move(found);
    }

    /// Whether the query is shorter by the whole exon, and has kept the sequence on both sides of it.
    bool is_deleted(const Unit& unit, const Locus::Hole& hole) const {
        const Position room = hole.between.query.length();
        const Position deleted = hole.between.target.length() - room;
        const Position length = unit.exon.bases.size();
        if (2 * deleted > length && (length >= shortest_sure_exon ? room : 4 * room) < deleted) return true;
        // A chain often spreads one deletion over several gaps, with chance matches between them.
        constexpr Position margin = 100;
        const Interval exon = source_.exons[source_.exon_of(unit.first)];
        const auto round = aligned_extent(locus_.guide, widened(exon, margin));
        return round && round->target.contains(exon) && length >= shortest_sure_exon &&
               10 * (round->target.length() - round->query.length()) >= 9 * exon.length();
    }

    void explain_absence(std::size_t index) {
        Unit& unit = units_[index];
        const Position length = unit.exon.bases.size();
        const Position offset = source_.offsets[unit.first];
        const Locus::Hole hole = locus_.hole_round(span_of(unit));
        Interval where = hole.between.query;
        // A chain may run through N as if they were bases.
        if (const auto extent = aligned_extent(locus_.guide, span_of(unit)))
            where = hull(where, extent->query);
        if (const auto gap = locus_.query.find_gap(widened(where, 10))) {
            draft_.in_gap += length;
            draft_.events.push_back({Kind::assembly_gap, offset, gap, -length});
            return;
        }
        // An outer exon that is not found may only have changed past recognition, unless its room is gone
        // too, or it is much of the protein.
        const auto is_found = [](const Unit& other) { return other.found.has_value(); };
        const bool is_inner = std::any_of(units_.begin(), units_.begin() + index, is_found) &&
                              std::any_of(units_.begin() + index, units_.end(), is_found);
        const bool is_too_long_to_overlook =
            length >= 3 * shortest_sure_exon && 10 * length > source_.bases.size();
        unit.is_lost = is_inner || (hole.is_enclosed && (is_too_long_to_overlook || is_deleted(unit, hole)));
        const Position at =
            hole.is_enclosed || hole.between.target.end == span_of(unit).end ? where.begin : where.end;
        draft_.events.push_back({unit.is_lost ? Kind::lost_exon : Kind::unaligned_exon, offset, at, -length});
    }

    /// Whether the query's exon ends where the next one that was found takes up, as far as can be known.
    bool is_joined_to_next(std::size_t index) const {
        const auto& found = units_[index].found;
        if (!found || found->kept.end < units_[index].exon.bases.size()) return false;
        for (std::size_t i = index + 1; i < units_.size(); ++i) {
            if (const auto& next = units_[i].found) return next->kept.begin == 0;
            if (!units_[i].is_lost) return false;
        }
        return true;
    }

    void add_to_draft(std::size_t index) {
        Unit& unit = units_[index];
        if (!unit.found) return;
        ExonAlignment& found = *unit.found;
        const Position offset = source_.offsets[unit.first];
        // Across a part that is unknown, the model keeps its frame by ending and resuming at whole codons.
        if (!is_joined_ && found.kept.begin == 0) found.pieces.front().begin += unit.exon.head;
        if (is_joined_ && index > 0 && units_[index - 1].found) check_split_codon(unit, found.span().begin);
        is_joined_ = is_joined_to_next(index);
        if (!is_joined_ && found.kept.end == unit.exon.bases.size())
            found.pieces.back().end -= unit.exon.tail();

        for (const Interval piece : found.pieces) {
            if (!piece.empty()) draft_.pieces.push_back({piece, unit.first});
        }
        for (const CodonPair pair : found.pairs) draft_.pairs.push_back({pair.offset + offset, pair.query});
        for (CodingEvent event : found.events) {
            event.offset += offset;
            draft_.events.push_back(event);
        }
        for (std::size_t piece = unit.first; piece < unit.last; ++piece) {
            draft_.events.push_back(
                {Kind::lost_intron, source_.offsets[piece + 1] - 1,
                 aligned_extent(locus_.guide, source_.coding[piece]).value_or(Rectangle{}).query.end});
        }
        draft_.identical += found.identical;
        draft_.in_gap += found.in_gap;
    }

    /// The codon that an intron splits belongs to neither exon's alignment.
    void check_split_codon(const Unit& unit, Position begin) {
        const Position head = unit.exon.head;
        const Position offset = source_.offsets[unit.first] + head - 3;
        if (head == 0 || offset < 0 || draft_.pieces.empty() ||
            draft_.pieces.back().span.length() < 3 - head || (offset - source_.phase) % 3 != 0)
            return;
        const Position first = draft_.pieces.back().span.end - (3 - head);
        Codes bases;
        locus_.query.append_to(bases, {first, first + 3 - head});
        locus_.query.append_to(bases, {begin, begin + head});
        const Codon codon = codon_at(bases.at(0));
        const Codon source = codon_at(source_.bases.at(offset));
        draft_.pairs.push_back({offset, first});
        if (code_.amino_acid(codon) == code_.amino_acid(source)) ++draft_.identical;
        if (code_.is_stop(codon) && !code_.is_stop(source))
            draft_.events.push_back({Kind::stop, offset, first});
    }

    const SourceTranscript& source_;
    const Locus& locus_;
    const GeneticCode& code_;
    std::vector<Unit> units_;
    CodingDraft draft_;
    bool is_joined_ = true;  // the last exon that was added runs on into the next
};

}  // namespace

CodingDraft place_coding_exons(const SourceTranscript& source, const Locus& locus, bool may_search,
                               const GeneticCode& code) {
    return CodingPlacer(source, locus, code).place(may_search);
}

}  // namespace orthoweave
