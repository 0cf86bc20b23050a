#include "lib/genes/codon_table.hpp"

#include <map>

#include "lib/core/letters.hpp"

namespace orthoweave {

namespace {

constexpr Bits unreachable = -(1 << 29);
constexpr Bits codon_gap_open = 7 * one_bit;
constexpr Bits deletion_extend = one_bit / 2;
constexpr Bits insertion_extend = one_bit;
constexpr Bits frameshift_cost = 18 * one_bit;
/// On top of what a rare dinucleotide costs, since a dead site keeps the score of its surroundings.
constexpr Bits broken_site_cost = 5 * one_bit;
constexpr Bits new_intron_cost = 28 * one_bit;
constexpr Bits weakest_new_site = 4 * one_bit;
constexpr Bits plain_site = 4 * one_bit;  // what GT or AG is worth with no help from its surroundings
/// For a signal that is just where the chain puts the source's. The chain has seen the intron or the UTR
/// beyond it, which this alignment does not.
constexpr Bits conserved_bonus = 12 * one_bit;
constexpr Bits clip_cost = 8 * one_bit;      // of leaving out the first or last codons of a protein
constexpr Bits gap_clip_cost = 3 * one_bit;  // of ending at an assembly gap
constexpr Position near_gap = 12;  // so close to an N, what looks like a mutation is the assembly's fault
constexpr Position table_margin = site_context + near_gap + 6;

/// How the best path reaches a cell. The two flags say that a run of deleted or inserted codons goes on.
enum Step : std::uint8_t {
    from_signal,
    from_clip,
    codon_pair,
    codon_deleted,
    codon_inserted,
    one_base_kept,
    two_bases_kept,
    one_base_added,
    two_bases_added,
    across_intron,
    step_mask = 15,
    longer_deletion = 16,
    longer_insertion = 32,
};

class CodonTable {
public:
    CodonTable(const CodingExon& exon, const GeneStrand& query, const CodonBand& band, bool allow_introns,
               const GeneticCode& code)
        : exon_(exon), band_(band), allow_introns_(allow_introns), code_(code), columns_(band.front()) {
        for (const Interval row : band) {
            columns_ = hull(columns_, row);
            row_starts_.push_back(cells_);
            cells_ += row.length();
        }
        columns_ = widened(columns_, 3);
        bases_ = query.stretch(widened(columns_, table_margin));
        for (Position column = columns_.begin; column < columns_.end; ++column)
            codons_before_.push_back(codon_at(bases_.at(column - 3)));
        has_unknown_ = std::ranges::count(codons_before_, unknown_codon) > 0;
    }

    std::optional<ExonAlignment> align() {
        steps_.resize(cells_);
        for (std::vector<Bits>* scores : {&above_, &row_, &deleted_, &inserted_})
            scores->assign(columns_.length(), unreachable);
        for (Position row = 0; row <= exon_.codons(); ++row) {
            std::swap(above_, row_);
            if (row >= 2) forget(row_, band_[row - 2]);
            open_row(row);
            if (row > 0 && allow_introns_) enter_across_introns(row);
            fill_row(row);
            close_row(row);
        }
        return best_.score < unreachable / 2 ? std::nullopt : std::optional(trace_back());
    }

private:
    struct Ending {
        Bits score = unreachable;
        Position row = 0;
        Position column = 0;
        bool is_clipped = false;
    };
    /// A codon with an intron before its first, second or third base.
    struct SplitCodon {
        Position column = 0;  // of the codon's first base, or of the intron if that comes first
        Interval intron;
        Codon codon = 0;
    };

    Position index(Position column) const { return column - columns_.begin; }
    std::uint8_t& step(Position row, Position column) {
        return steps_[row_starts_[row] + column - band_[row].begin];
    }
    Position offset_of(Position row) const { return exon_.head + 3 * row; }
    Codon source_codon(Position row) const { return codon_at(exon_.bases.at(offset_of(row))); }
    bool is_unknown(Position column) const { return *bases_.at(column) == not_a_base; }
    void forget(std::vector<Bits>& scores, Interval span) const {
        std::fill_n(scores.begin() + index(span.begin), span.length(), unreachable);
    }

    bool is_working_site(Site site, const ExonEnd& end, Position column) const {
        return is_usual_site(site, bases_.at(column)) ||
               site_bases(site, bases_.at(column)) == end.source_bases;
    }

    Bits signal(Site site, const ExonEnd& end, Position column) const {
        const Bits bonus = end.expected == column ? conserved_bonus : 0;
        const std::uint8_t* at = bases_.at(column);
        if (end.kind == ExonEnd::Kind::open) return bonus;
        if (end.kind == ExonEnd::Kind::codon) {
            // A start codon that an intron splits is not all here.
            const bool is_there =
                exon_.codons() == 0 ||
                (site == Site::donor ? code_.is_stop(codon_at(at - 3))
                                     : code_.is_start(codon_at(at)) || codon_at(at) == source_codon(0));
            return is_there ? plain_site + bonus : 0;
        }
        if (is_unknown_site(site, at)) return site_bases(site, at) == end.source_bases ? bonus : 0;
        const Bits score = site_score(site, at);
        if (!is_working_site(site, end, column))
            return end.is_usual ? score - broken_site_cost : std::max(score, 0) + bonus;
        return (bonus > 0 || !is_usual_site(site, at) ? std::max(score, plain_site) : score) + bonus;
    }

    Bits loose_bases(Position offset, Position column, Position count) const {
        Bits score = 0;
        for (Position i = 0; i < count; ++i)
            score += *exon_.bases.at(offset + i) == *bases_.at(column + i) ? one_bit : -one_bit;
        return score;
    }

    /// Sets each cell of the row to the score of starting there.
    void open_row(Position row) {
        const Bits clipped = exon_.begin.kind == ExonEnd::Kind::splice_site ? unreachable : -clip_cost;
        const Interval span = band_[row];
        std::fill_n(row_.begin() + index(span.begin), span.length(), clipped);
        std::fill_n(&step(row, span.begin), span.length(), from_clip);
        if (row > 0 && !has_unknown_) return;
        for (Position column = span.begin; column < span.end; ++column) {
            if (is_unknown(column - 1) && is_unknown(column - 2)) row_[index(column)] = -gap_clip_cost;
            if (row > 0) continue;
            const Position start = column - exon_.head;
            offer(row, column, signal(Site::acceptor, exon_.begin, start) + loose_bases(0, start, exon_.head),
                  from_signal);
        }
    }

    bool offer(Position row, Position column, Bits score, Step how) {
        if (score <= row_[index(column)]) return false;
        row_[index(column)] = score;
        step(row, column) = how;
        return true;
    }

    void enter_across_introns(Position row) {
        const auto& scores = code_.scores_against(source_codon(row - 1));
        for (Position before = 0; before < 3; ++before) {
            Bits best = unreachable;
            Position best_column = 0;
            Position from = band_[row - 1].begin;
            for (Position column = band_[row].begin; column < band_[row].end; ++column) {
                const Position acceptor = column - (3 - before);
                for (; from < band_[row - 1].end && from + before + shortest_new_intron <= acceptor; ++from) {
                    const std::uint8_t* donor = bases_.at(from + before);
                    if (!starts_with_gt_or_gc(donor) || donor_score(donor) < weakest_new_site) continue;
                    if (const Bits score = above_[index(from)] + donor_score(donor); score > best) {
                        best = score;
                        best_column = from;
                    }
                }
                const std::uint8_t* at = bases_.at(acceptor);
                if (best < unreachable / 2 || !follows_ag(at) || acceptor_score(at) < weakest_new_site)
                    continue;
                const auto base = [&](Position i) {
                    return *bases_.at(i < before ? best_column + i : column - 3 + i);
                };
                const Codon codon = codon_of(base(0), base(1), base(2));
                if (offer(row, column, best + acceptor_score(at) + scores[codon] - new_intron_cost,
                          across_intron))
                    split_codons_[{row, column}] = {best_column, {best_column + before, acceptor}, codon};
            }
        }
    }

    void fill_row(Position row) {
        const Interval span = band_[row];
        const std::int16_t* scores =
            code_.scores_against(row > 0 ? source_codon(row - 1) : unknown_codon).data();
        const Interval previous = row > 0 ? band_[row - 1] : Interval{};
        const Bits* above = above_.data();
        Bits* here = row_.data();
        Bits* deleted = deleted_.data();
        Bits* inserted = inserted_.data();
        const Codon* codons = codons_before_.data();
        std::uint8_t* steps = &step(row, span.begin);
        const Position first = index(span.begin);
        const Position end = index(span.end);
        std::fill_n(inserted + first - 3, 3, unreachable);
        for (Position at = first; at < end; ++at, ++steps) {
            Bits best = here[at];
            int how = *steps;
            const auto consider = [&](Bits score, Step way) {
                how = score > best ? way : how;
                best = std::max(best, score);
            };
            const Bits deletion_goes_on = deleted[at] - deletion_extend;
            const Bits deletion_starts = above[at] - codon_gap_open;
            const Bits insertion_goes_on = inserted[at - 3] - insertion_extend;
            const Bits insertion_starts = here[at - 3] - codon_gap_open;
            deleted[at] = std::max(deletion_goes_on, deletion_starts);
            inserted[at] = std::max(insertion_goes_on, insertion_starts) -
                           (code_.is_stop(codons[at]) ? GeneticCode::stop_cost : 0);
            consider(above[at - 3] + scores[codons[at]], codon_pair);
            consider(deleted[at], codon_deleted);
            consider(inserted[at], codon_inserted);
            consider(above[at - 1] - frameshift_cost, one_base_kept);
            consider(above[at - 2] - frameshift_cost, two_bases_kept);
            consider(here[at - 1] - frameshift_cost, one_base_added);
            consider(here[at - 2] - frameshift_cost, two_bases_added);
            here[at] = best;
            *steps =
                static_cast<std::uint8_t>(how | (deletion_goes_on > deletion_starts ? longer_deletion : 0) |
                                          (insertion_goes_on > insertion_starts ? longer_insertion : 0));
        }
        // A run of deleted codons cannot go on through a row whose band leaves its column out.
        for (const Interval left_behind : {Interval{previous.begin, std::min(previous.end, span.begin)},
                                           Interval{std::max(previous.begin, span.end), previous.end}}) {
            if (row > 0 && !left_behind.empty()) forget(deleted_, left_behind);
        }
    }

    /// Tries each cell of the row as the alignment's end.
    void close_row(Position row) {
        const bool may_clip = exon_.end.kind != ExonEnd::Kind::splice_site;
        if (row < exon_.codons() && !may_clip && !has_unknown_) return;
        for (Position column = band_[row].begin; column < band_[row].end; ++column) {
            const Bits score = row_[index(column)];
            const auto consider = [&](Bits extra, bool is_clipped) {
                if (score + extra > best_.score) best_ = {score + extra, row, column, is_clipped};
            };
            if (row == exon_.codons()) {
                consider(loose_bases(offset_of(row), column, exon_.tail()) +
                             signal(Site::donor, exon_.end, column + exon_.tail()),
                         false);
            }
            if (has_unknown_ && is_unknown(column) && is_unknown(column + 1)) consider(-gap_clip_cost, true);
            if (may_clip) consider(-clip_cost, true);
        }
    }

    bool is_near_gap(Position column) const {
        const std::uint8_t* end = bases_.at(column + near_gap);
        return has_unknown_ && std::search_n(bases_.at(column - near_gap), end, 3, not_a_base) != end;
    }

    void add_pair(Position row, Position column, Codon codon, ExonAlignment& found) const {
        const Codon source = source_codon(row);
        if (codon == unknown_codon && source != unknown_codon) {
            found.in_gap += 3;
            if (is_near_gap(column)) add_gap(offset_of(row), column, found);
            return;
        }
        found.pairs.push_back({offset_of(row), column});
        if (code_.amino_acid(codon) == code_.amino_acid(source)) ++found.identical;
        if (code_.is_stop(codon) && !code_.is_stop(source))
            add_damage({Finding::Kind::stop, offset_of(row), column}, found);
    }

    /// The trace runs backwards, so an event of the same gap is moved to its start.
    static void add_gap(Position offset, Position column, ExonAlignment& found) {
        if (!found.events.empty() && found.events.back().kind == Finding::Kind::assembly_gap)
            found.events.pop_back();
        found.events.push_back({Finding::Kind::assembly_gap, offset, column});
    }

    void add_damage(const CodingEvent& event, ExonAlignment& found) const {
        if (is_near_gap(event.query.value_or(0)))
            return add_gap(event.offset, event.query.value_or(0), found);
        found.events.push_back(event);
    }

    /// Takes a stretch out of the first piece, which is the one that the trace has reached.
    static void cut_out(Interval span, ExonAlignment& found) {
        found.pieces.front().begin = span.end;
        found.pieces.insert(found.pieces.begin(), {span.begin, span.begin});
    }

    void add_frameshift(Position row, Interval query, Position bases, ExonAlignment& found) const {
        // The length of a run of N is a guess, so the model steps over the odd bases and keeps its frame.
        if (is_near_gap(query.begin)) cut_out(query, found);
        add_damage({Finding::Kind::frameshift, offset_of(row), query.begin, bases}, found);
    }

    void judge_end(Site site, const ExonEnd& end, Position column, bool is_clipped,
                   ExonAlignment& found) const {
        using Kind = Finding::Kind;
        const bool is_donor = site == Site::donor;
        const Position offset = is_donor ? found.kept.end - 1 : found.kept.begin;
        if (is_clipped && is_near_gap(column)) {
            found.in_gap += is_donor ? exon_.bases.size() - found.kept.end : found.kept.begin;
            add_gap(offset, column, found);
        }
        if (is_clipped || end.kind != ExonEnd::Kind::splice_site) return;
        if (is_working_site(site, end, column) || !end.is_usual) {
            if (end.expected && end.expected != column) {
                found.events.push_back({is_donor ? Kind::moved_donor : Kind::moved_acceptor, offset, column,
                                        is_donor ? column - *end.expected : *end.expected - column});
            }
        } else if (is_unknown_site(site, bases_.at(column))) {
            add_gap(offset, column, found);
        } else {
            add_damage({is_donor ? Kind::broken_donor : Kind::broken_acceptor, offset,
                        is_donor ? column : column - 2},
                       found);
        }
    }

    ExonAlignment trace_back() {
        Position row = best_.row;
        Position column = best_.column;
        const Position tail = best_.is_clipped ? 0 : exon_.tail();
        ExonAlignment found{best_.score, {{column, column + tail}}, {0, offset_of(row) + tail}};
        judge_end(Site::donor, exon_.end, column + tail, best_.is_clipped, found);
        int how = step(row, column) & step_mask;
        for (; how != from_signal && how != from_clip; how = step(row, column) & step_mask) {
            if (how == codon_pair) {
                column -= 3;
                add_pair(--row, column, codon_at(bases_.at(column)), found);
            } else if (how == codon_deleted) {
                const Position last = row;
                while ((step(row--, column) & longer_deletion) != 0) {}
                if (is_near_gap(column)) found.in_gap += 3 * (last - row);
            } else if (how == codon_inserted) {
                std::optional<Position> first_stop;
                for (bool goes_on = true; goes_on; column -= 3) {
                    goes_on = (step(row, column) & longer_insertion) != 0;
                    if (code_.is_stop(codons_before_[index(column)])) first_stop = column - 3;
                }
                if (first_stop) add_damage({Finding::Kind::stop, offset_of(row), first_stop}, found);
            } else if (how == across_intron) {
                const SplitCodon split = split_codons_.at({row, column});
                column = split.column;
                add_pair(--row, column == split.intron.begin ? split.intron.end : column, split.codon, found);
                cut_out(split.intron, found);
                found.events.push_back(
                    {Finding::Kind::new_intron, offset_of(row), split.intron.begin, split.intron.length()});
            } else {
                const bool is_added = how == one_base_added || how == two_bases_added;
                const Position bases = how == one_base_added || how == one_base_kept ? 1 : 2;
                column -= bases;
                if (!is_added) --row;
                add_frameshift(row, {column, column + bases}, is_added ? bases : bases - 3, found);
            }
        }
        if (how == from_signal) column -= exon_.head;
        found.kept.begin = how == from_signal ? 0 : offset_of(row);
        found.pieces.front().begin = column;
        judge_end(Site::acceptor, exon_.begin, column, how == from_clip, found);
        std::ranges::reverse(found.pairs);
        std::ranges::reverse(found.events);
        return found;
    }

    const CodingExon& exon_;
    const CodonBand& band_;
    bool allow_introns_;
    const GeneticCode& code_;

    Interval columns_;
    Stretch bases_;
    std::vector<Codon> codons_before_;  // by column
    bool has_unknown_ = false;

    // The scores of two rows, and of the runs of deleted and inserted codons that end in each column.
    std::vector<Bits> above_;
    std::vector<Bits> row_;
    std::vector<Bits> deleted_;
    std::vector<Bits> inserted_;

    Position cells_ = 0;
    std::vector<Position> row_starts_;
    std::vector<std::uint8_t> steps_;
    std::map<std::pair<Position, Position>, SplitCodon> split_codons_;
    Ending best_;
};

}  // namespace

std::optional<ExonAlignment> align_in_band(const CodingExon& exon, const GeneStrand& query,
                                           const CodonBand& band, bool allow_introns,
                                           const GeneticCode& code) {
    return CodonTable(exon, query, band, allow_introns, code).align();
}

}  // namespace orthoweave
