#include "lib/merge/duplicates.hpp"

#include <limits>
#include <map>
#include <set>
#include <tuple>

#include "lib/core/reshape.hpp"

namespace orthoweave {

namespace {

/// The letters of `front` up to a vertex that both pass through, then those of `back`.
std::shared_ptr<const SpanLetters> spliced_letters(const Alignment& front, const Alignment& back, Point at,
                                                   const GenomePair& genomes) {
    if (genomes.has_bases() && !front.carried && !back.carried) return nullptr;
    const auto first = letters_of(front, genomes);
    const auto second = letters_of(back, genomes);
    SpanLetters letters{front.begin()};
    letters.target.append(first->target_at({front.begin().target, at.target}))
        .append(second->target_at({at.target, back.end().target}));
    letters.query.append(first->query_at({front.begin().query, at.query}))
        .append(second->query_at({at.query, back.end().query}));
    return std::make_shared<SpanLetters>(std::move(letters));
}

/// The alignments that a later one may still overlap. Two can share a pair only on a common diagonal, so they
/// are indexed by bands of diagonals, and a deep pile costs no more than a shallow one.
class OpenAlignments {
public:
    using Ticket = std::uint64_t;  // rises with the time of adding

    const Alignment& operator[](Ticket ticket) const { return alignments_.at(ticket); }

    void add(Alignment alignment) {
        for (const Band& band : bands_of(alignment)) by_band_.emplace(band, next_ticket_);
        by_end_.emplace(end_of(alignment), next_ticket_);
        alignments_.emplace(next_ticket_++, std::move(alignment));
    }

    Alignment take(Ticket ticket) {
        Alignment alignment = std::move(alignments_.extract(ticket).mapped());
        for (const Band& band : bands_of(alignment)) by_band_.erase({band, ticket});
        by_end_.erase({end_of(alignment), ticket});
        return alignment;
    }

    /// Those that may share a pair with an alignment, oldest first.
    std::set<Ticket> near(const Alignment& alignment) const {
        std::set<Ticket> tickets;
        for (const Band& band : bands_of(alignment)) {
            for (auto at = by_band_.lower_bound({band, 0}); at != by_band_.end() && at->first == band; ++at)
                tickets.insert(at->second);
        }
        return tickets;
    }

    /// Takes those that nothing can overlap if it starts at this place or after it.
    std::vector<Alignment> take_before(RecordId target, Position start) {
        std::vector<Alignment> past;
        while (!by_end_.empty() &&
               (by_end_.begin()->first.first != target || by_end_.begin()->first.second <= start))
            past.push_back(take(by_end_.begin()->second));
        return past;
    }

private:
    using Band = std::pair<Pairing, Position>;
    using End = std::pair<RecordId, Position>;

    static End end_of(const Alignment& alignment) {
        return {alignment.pairing.target, alignment.end().target};
    }

    static std::vector<Band> bands_of(const Alignment& alignment) {
        constexpr int band_bits = 5;
        std::vector<Band> bands;
        for (const Block& block : alignment.blocks) {
            const Band band{alignment.pairing, block.begin().diagonal() >> band_bits};
            if (bands.empty() || bands.back() != band) bands.push_back(band);
        }
        return bands;
    }

    Ticket next_ticket_ = 0;
    std::map<Ticket, Alignment> alignments_;
    std::set<std::pair<Band, Ticket>> by_band_;
    std::set<std::pair<End, Ticket>> by_end_;
};

class DuplicateFilter {
public:
    DuplicateFilter(const GenomePair& genomes, const Scoring& scoring, const DuplicateOptions& options,
                    const Sink<Alignment>& sink)
        : genomes_(genomes), scorer_(scoring), options_(options), sink_(sink) {}

    void add(Alignment alignment) {
        target_ = alignment.pairing.target;
        sink_(open_.take_before(target_, alignment.begin().target));
        for (std::vector<Alignment> waiting{std::move(alignment)}; !waiting.empty();) {
            Alignment next = std::move(waiting.back());
            waiting.pop_back();
            settle(std::move(next), waiting);
        }
    }

    std::uint64_t finish() {
        sink_(open_.take_before(target_, std::numeric_limits<Position>::max()));
        return removed_;
    }

private:
    void settle(Alignment alignment, std::vector<Alignment>& waiting) {
        for (const OpenAlignments::Ticket ticket : open_.near(alignment)) {
            const Alignment& other = open_[ticket];
            const std::vector<Block> shared = shared_pairs(other.blocks, alignment.blocks);
            if (shared.empty()) continue;
            const auto size = [](const Alignment& x) { return std::pair(x.aligned_pairs(), x.score); };
            const auto smaller = static_cast<double>(std::min(size(other), size(alignment)).first);
            const auto common = static_cast<double>(Alignment{.blocks = shared}.aligned_pairs());
            if (!options_.join && common < options_.min_shared * smaller) continue;
            ++removed_;
            if (options_.join && common < smaller) {
                splice(other, alignment, shared, waiting);
            } else if (size(alignment) > size(other)) {
                waiting.push_back(std::move(alignment));
            } else {
                return;
            }
            open_.take(ticket);
            return;
        }
        open_.add(std::move(alignment));
    }

    /// The one that starts first goes through all that they share, and then on as the one that ends last.
    void splice(const Alignment& a, const Alignment& b, std::span<const Block> shared,
                std::vector<Alignment>& waiting) const {
        const Point last = shared.back().end();
        const auto& [front, late] = a.begin() <= b.begin() ? std::tie(a, b) : std::tie(b, a);
        const auto& [back, early] = a.end() >= b.end() ? std::tie(a, b) : std::tie(b, a);
        const auto keep = [&](const Alignment& whole, Interval span) {
            std::vector<Block> blocks = clip_to_target(whole.blocks, span);
            if (blocks.empty()) return;
            Alignment piece = piece_of(whole, std::move(blocks), scorer_, *letters_of(whole, genomes_));
            if (piece.score >= options_.min_score) waiting.push_back(std::move(piece));
        };
        keep(late, {0, shared.front().target});
        keep(early, {last.target, max_position});

        Alignment both{a.pairing, 0, clip_to_target(front.blocks, {0, last.target}), a.inner && b.inner,
                       spliced_letters(front, back, last, genomes_)};
        for (const Block& block : clip_to_target(back.blocks, {last.target, max_position}))
            append_block(both.blocks, block);
        both.score = scorer_.score(both.blocks, *letters_of(both, genomes_));
        waiting.push_back(std::move(both));
    }

    const GenomePair& genomes_;
    AlignmentScorer scorer_;
    const DuplicateOptions& options_;
    const Sink<Alignment>& sink_;
    OpenAlignments open_;
    RecordId target_ = 0;
    std::uint64_t removed_ = 0;
};

}  // namespace

std::vector<Block> shared_pairs(std::span<const Block> a, std::span<const Block> b) {
    const auto from = [](std::span<const Block> blocks, Position start) {
        return std::ranges::partition_point(blocks,
                                            [&](const Block& block) { return block.end().target <= start; });
    };
    std::vector<Block> shared;
    for (auto x = from(a, b.front().target), y = from(b, a.front().target); x != a.end() && y != b.end();) {
        const Interval both = intersection(x->target_span(), y->target_span());
        if (x->begin().diagonal() == y->begin().diagonal())
            append_block(shared, {both.begin, both.begin - x->begin().diagonal(), both.length()});
        ++(x->end().target < y->end().target ? x : y);
    }
    return shared;
}

std::uint64_t drop_duplicates(const GenomePair& genomes, const Scoring& scoring,
                              const DuplicateOptions& options, const Source<Alignment>& alignments,
                              const Sink<Alignment>& sink) {
    DuplicateFilter filter(genomes, scoring, options, sink);
    for_each_record(alignments, [&](Alignment& alignment) { filter.add(std::move(alignment)); });
    return filter.finish();
}

}  // namespace orthoweave
