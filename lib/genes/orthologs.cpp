#include "lib/genes/orthologs.hpp"

#include <set>

#include "lib/core/reshape.hpp"

namespace orthoweave {

namespace {

constexpr Position wide_flank = 10'000;
constexpr Position near_flank = 1000;
constexpr Position chance_bases = 100;  // so many aligned bases round the exons are no evidence yet

std::vector<Alignment> swapped_chains(const Liftover& chains) {
    std::vector<Alignment> result;
    for (const Alignment& chain : chains.chains())
        result.push_back(swapped({chain.pairing, chain.score, chain.blocks}, chains.genomes()));
    return result;
}

/// What a chain aligns in and round a gene, in bases.
struct Candidate {
    const Alignment* chain = nullptr;
    Position core = 0;     // of the coding parts, or of the exons of an RNA gene
    Position spanned = 0;  // of those, between the chain's ends, whether aligned or not
    Position flanks = 0;
    Position near = 0;     // in the introns and the near flanks
    Position context = 0;  // in the introns and the wide flanks
    bool encloses = false;

    /// Context counts for little in a chain that misses much of the gene itself.
    double merit() const {
        return static_cast<double>(context + 2 * chance_bases) * static_cast<double>(core) *
               static_cast<double>(spanned) * static_cast<double>(spanned);
    }
};

class GeneSurvey {
public:
    GeneSurvey(const GeneModel& gene, RecordId record, const Liftover& chains, const Liftover& from_query)
        : record_(record), chains_(chains), from_query_(from_query), circular_(gene.circular) {
        for (const TranscriptModel& transcript : gene.transcripts) {
            exons_.insert(exons_.end(), transcript.exons.begin(), transcript.exons.end());
            core_.insert(core_.end(), transcript.coding.begin(), transcript.coding.end());
        }
        exons_ = united(std::move(exons_));
        core_ = core_.empty() ? exons_ : united(std::move(core_));
        span_ = hull(exons_.front(), exons_.back());
        for (const Alignment* chain : chains.chains_over(record, widened(span_, wide_flank)))
            candidates_.push_back(measure(*chain));
        std::ranges::stable_sort(candidates_, std::greater(),
                                 [](const Candidate& c) { return std::pair(c.merit(), c.chain->score); });
        prefer_whole();
        const auto richest = std::ranges::max_element(candidates_, {}, [](const Candidate& c) {
            return std::tuple(c.context, c.encloses, c.chain->score);
        });
        if (richest != candidates_.end()) richest_ = *richest;
    }

    Orthologs orthologs() {
        Orthologs found;
        std::vector<const Candidate*> accepted;
        for (const Candidate& candidate : candidates_) {
            if (candidate.core == 0) break;
            if (is_stray(candidate)) continue;
            if (!accepted.empty() && !is_further_copy(candidate, accepted)) continue;
            const Claim claim = claim_on(candidate);
            const bool is_retro = is_retro_copy(candidate);
            // With nothing but its exons to show, a match is no better than one that was turned down.
            const bool is_runner_up =
                !rejected_.empty() && candidate.near <= chance_bases && candidate.context < 3 * chance_bases;
            if (is_retro || claim == Claim::taken || is_runner_up || is_adrift(candidate)) {
                if (!found.look_alike) found.look_alike = look_alike(candidate, is_retro);
                rejected_.insert(candidate.chain);
                continue;
            }
            if (accepted.empty()) found.is_shared = claim == Claim::shared;
            accepted.push_back(&candidate);
        }
        for (const Candidate* candidate : accepted) found.chains.push_back(round_gene(*candidate->chain));
        if (!accepted.empty()) {
            found.holds_gene = true;
            continue_ends(found.chains.front(), accepted);
        } else if (const Candidate* bystander = best_bystander()) {
            found.chains.push_back(round_gene(*bystander->chain));
        }
        return found;
    }

private:
    Candidate measure(const Alignment& chain) const {
        const Position exons = chains_.aligned_bases(chain, exons_);
        const Position wide = chains_.aligned_bases(chain, widened(span_, wide_flank));
        const Interval reach = chain.target_span();
        return {&chain,
                chains_.aligned_bases(chain, core_),
                total_length(intersection(core_, {&reach, 1})),
                wide - chains_.aligned_bases(chain, span_),
                chains_.aligned_bases(chain, widened(span_, near_flank)) - exons,
                wide - exons,
                reach.contains(span_)};
    }

    /// A chain that holds the gene with its introns beats one with more flank that ends within it, as at the
    /// edge of an inverted repeat.
    void prefer_whole() {
        const auto whole = std::ranges::find_if(candidates_, [&](const Candidate& other) {
            const Candidate& first = candidates_.front();
            const Position first_introns = first.context - first.flanks;
            return first.spanned < other.spanned && other.spanned == total_length(core_) &&
                   other.core > first.core && other.context - other.flanks >= first_introns &&
                   other.near > chance_bases;
        });
        if (whole != candidates_.end()) std::rotate(candidates_.begin(), whole, std::next(whole));
    }

    Interval place_of(const Candidate& candidate) const {
        return chains_.image(*candidate.chain, hull(core_.front(), core_.back())).value_or(Interval{});
    }

    Finding look_alike(const Candidate& candidate, bool is_retro) const {
        const Genome::Record& query = (*chains_.genomes().query)[candidate.chain->pairing.query];
        const Position at = place_of(candidate).begin;
        return {.kind = is_retro ? Finding::Kind::retro_copy : Finding::Kind::paralog,
                .at = at + first_turn(at, query.length),
                .sequence = query.name};
    }

    /// A match to a small part of the gene says less than a chain that has the gene's surroundings.
    bool is_stray(const Candidate& candidate) const {
        return 5 * candidate.core < total_length(core_) && 2 * candidate.context < richest_.context;
    }

    /// A retro-copy is spliced: its exons follow each other without introns, and it has flanks of its own.
    bool is_retro_copy(const Candidate& candidate) const {
        if (candidate.flanks > std::max(3 * chance_bases, richest_.flanks / 3)) return false;
        int introns = 0;
        int spliced_out = 0;
        std::optional<Rectangle> last;
        Position left_over = 0;
        for (const Interval exon : exons_) {
            const auto extent = aligned_extent(candidate.chain->blocks, exon);
            if (!extent) continue;
            const Position unaligned = left_over + extent->target.begin - exon.begin;
            if (last && extent->target.begin - last->target.end - unaligned >= 40) {
                ++introns;
                if (extent->query.begin - last->query.end - unaligned < 20) ++spliced_out;
            }
            last = extent;
            left_over = exon.end - extent->target.end;
        }
        // One intron may simply have been lost, unless another chain shows the gene's real place.
        return 2 * spliced_out > introns && (spliced_out > 1 || richest_.chain != candidate.chain);
    }

    /// Whether it has nothing but exons in common with the gene, while another chain shows that the gene's
    /// place is elsewhere.
    bool is_adrift(const Candidate& candidate) const {
        if (!richest_.encloses || candidate.near > chance_bases ||
            richest_.context < 10 * (candidate.context + chance_bases))
            return false;
        const auto neighbourhood = chains_.image(*richest_.chain, widened(span_, wide_flank));
        return candidate.chain->pairing.query != richest_.chain->pairing.query || !neighbourhood ||
               !neighbourhood->overlaps(place_of(candidate));
    }

    enum class Claim { own, shared, taken };
    /// The bases that a chain aligns round the exons of a match, within the near and the wide flanks.
    struct Surroundings {
        Position near = 0;
        Position wide = 0;
        auto operator<=>(const Surroundings&) const = default;
    };

    /// Whether the match is the ortholog of some other place in the target, as well as or instead of this
    /// one.
    Claim claim_on(const Candidate& candidate) const {
        std::vector<Interval> images;
        for (const Interval part : core_) {
            if (const auto image = chains_.image(*candidate.chain, part)) images.push_back(*image);
        }
        images = united(std::move(images));
        const Interval place = hull(images.front(), images.back());
        Surroundings own;
        Surroundings rival;
        for (const Alignment* chain : from_query_.chains_over(candidate.chain->pairing.query, place)) {
            const Position shared = from_query_.aligned_bases(*chain, images);
            if (2 * shared < candidate.core) continue;
            const bool is_own =
                chain->pairing.query == record_ &&
                (circular_ || from_query_.image(*chain, place).value_or(span_).overlaps(span_));
            Surroundings& side = is_own ? own : rival;
            side = std::max(side, {from_query_.aligned_bases(*chain, widened(place, near_flank)) - shared,
                                   from_query_.aligned_bases(*chain, widened(place, wide_flank)) - shared});
        }
        if (rival.near > 2 * own.near + chance_bases && rival.wide > 2 * own.wide) return Claim::taken;
        return rival.near > chance_bases && 3 * rival.near >= 2 * own.near ? Claim::shared : Claim::own;
    }

    bool is_further_copy(const Candidate& candidate, std::span<const Candidate* const> accepted) const {
        const Candidate& best = *accepted.front();
        const auto is_same_place = [&](const Candidate* other) {
            return other->chain->pairing.query == candidate.chain->pairing.query &&
                   place_of(*other).overlaps(place_of(candidate));
        };
        const IntervalSet shared = intersection(
            core_, std::array{intersection(candidate.chain->target_span(), best.chain->target_span())});
        return 2 * total_length(shared) >= total_length(core_) && 3 * candidate.core >= 2 * best.core &&
               2 * candidate.near >= best.near && candidate.near > chance_bases &&
               std::ranges::none_of(accepted, is_same_place);
    }

    /// The chain that best shows the place where the gene would be.
    const Candidate* best_bystander() const {
        const Candidate* best = nullptr;
        for (const Candidate& c : candidates_) {
            if (c.core > 0 || (!c.encloses && c.context < 3 * chance_bases)) continue;
            if (best == nullptr ||
                std::pair(c.context, c.chain->score) > std::pair(best->context, best->chain->score))
                best = &c;
        }
        return best;
    }

    /// With one block more on each side, so that a gene in a gap of the chain still has its neighbours.
    GeneChain round_gene(const Alignment& chain) const {
        auto first = std::ranges::partition_point(
            chain.blocks, [&](const Block& b) { return b.end().target < span_.begin; });
        auto end =
            std::ranges::partition_point(chain.blocks, [&](const Block& b) { return b.target <= span_.end; });
        if (first != chain.blocks.begin()) --first;
        if (end != chain.blocks.end()) ++end;
        return {chain.pairing, chain.remarks.id, {first, end}};
    }

    /// Where the best chain ends within the gene, another may go on in the same direction.
    void continue_ends(GeneChain& best, std::span<const Candidate* const> accepted) const {
        const auto follows = [](const Block& before, const Block& after) {
            const Point gap{after.target - before.end().target, after.query - before.end().query};
            return gap.target >= 0 && gap.query >= 0 && gap.query <= 10 * gap.target + 50'000;
        };
        for (const Candidate& other : candidates_) {
            const Interval reach{best.blocks.front().target, best.blocks.back().end().target};
            if (other.core == 0 || reach.contains(span_)) break;
            if (other.chain->pairing != best.pairing || rejected_.contains(other.chain) ||
                std::ranges::count(accepted, &other) > 0)
                continue;
            // A chain that mostly repeats what the best one has is a neighbouring copy, not a continuation.
            const Position repeated = chains_.aligned_bases(*other.chain, intersection(core_, {&reach, 1}));
            if (2 * repeated > other.core || is_retro_copy(other) || claim_on(other) == Claim::taken)
                continue;
            const std::vector<Block> blocks = round_gene(*other.chain).blocks;
            const auto after =
                std::ranges::find_if(blocks, [&](const Block& b) { return follows(best.blocks.back(), b); });
            const auto before = std::find_if(blocks.rbegin(), blocks.rend(),
                                             [&](const Block& b) { return follows(b, best.blocks.front()); });
            best.blocks.insert(best.blocks.end(), after, blocks.end());
            best.blocks.insert(best.blocks.begin(), blocks.begin(), before.base());
        }
    }

    RecordId record_;
    const Liftover& chains_;
    const Liftover& from_query_;
    bool circular_;
    IntervalSet exons_;
    IntervalSet core_;
    Interval span_;
    std::vector<Candidate> candidates_;  // by falling merit
    Candidate richest_;                  // in context
    std::set<const Alignment*> rejected_;
};

}  // namespace

OrthologFinder::OrthologFinder(const Liftover& chains)
    : from_query_({chains.genomes().query, chains.genomes().target}, swapped_chains(chains), {}) {}

Orthologs OrthologFinder::find(const GeneModel& gene, RecordId record, const Liftover& chains) const {
    return GeneSurvey(gene, record, chains, from_query_).orthologs();
}

}  // namespace orthoweave
