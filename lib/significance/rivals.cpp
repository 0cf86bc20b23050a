#include "lib/significance/rivals.hpp"

#include <cmath>
#include <map>
#include <numbers>
#include <set>

#include "lib/core/columns.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

namespace {

/// The differences per base between unrelated sequences, which stand in where there is no rival.
constexpr double unrelated_density = 0.75;
/// Query bases in a longer gap are free for another alignment, such as that of an inversion.
constexpr Position longest_claimed_gap = 50;
constexpr double decibans_per_nat = 10 / std::numbers::ln10;

int as_quality(double nats) {
    return static_cast<int>(std::clamp<double>(decibans_per_nat * nats, 0, best_mapping_quality));
}

/// The square root of a Poisson count has a variance of 1/4 whatever its mean, so the square of the distance
/// between two such roots is the log-odds against their having one mean. The differences that the query has
/// from both places are in both counts but are no noise, and the factor allows for half of them being such.
double nats_against_rivals(double own_differences, double rival_differences) {
    const double lead = std::max(std::sqrt(rival_differences) - std::sqrt(own_differences), 0.0);
    return 2 * lead * lead;
}

/// A short or distant alignment has so few seed hits that the search may have missed a rival just as good.
/// These are the log-odds against that.
double nats_against_unseen_rival(double bases, double differences) {
    constexpr int seed_weight = 12;
    constexpr double clumps_per_hit = 0.4;          // overlapping hits come and go together
    constexpr double nats_against_any_rival = 2.3;  // one alignment in ten has one
    const double identity = std::max(1 - differences / bases, 0.0);
    return nats_against_any_rival + clumps_per_hit * bases * std::pow(identity, seed_weight);
}

/// The query bases that alignments have taken so far, as disjoint spans.
class TakenSpans {
public:
    Position overlap(RecordId query, Interval span) const {
        Position bases = 0;
        for (auto at = first_reaching(query, span); touches(at, query, span); ++at)
            bases += intersection(span, {at->second, at->first.second}).length();
        return bases;
    }

    void take(RecordId query, Interval span) {
        for (auto at = first_reaching(query, span); touches(at, query, span); at = begins_.erase(at))
            span = hull(span, {at->second, at->first.second});
        begins_[{query, span.end}] = span.begin;
    }

private:
    using Begins = std::map<std::pair<RecordId, Position>, Position>;  // by the query and the span's end

    Begins::const_iterator first_reaching(RecordId query, Interval span) const {
        return begins_.lower_bound({query, span.begin});
    }
    bool touches(Begins::const_iterator at, RecordId query, Interval span) const {
        return at != begins_.end() && at->first.first == query && at->second <= span.end;
    }

    Begins begins_;
};

}  // namespace

void RivalTable::add(const Alignment& alignment, const GenomePair& genomes) {
    IntervalSet held;
    for (const Block& block : alignment.blocks)
        append_interval(held, block.query_span(), longest_claimed_gap);
    for (const Interval span : held) {
        claims_.push_back({alignment.pairing.query,
                           genomes.on_query_strand(span, alignment.pairing, "a mapping quality"),
                           entries_.size()});
    }
    const ColumnCounts counts = count_columns(alignment, genomes);
    const double evalue = alignment.remarks.evalue.value_or(0);
    const auto differences = static_cast<double>(counts.mismatches + counts.ambiguous + counts.gaps);
    const Position bases = total_length(held);
    const double sure_nats = nats_against_unseen_rival(static_cast<double>(bases), differences);
    entries_.push_back({alignment.score, bases, differences,
                        as_quality(evalue > 0 ? std::min(sure_nats, -std::log(evalue)) : sure_nats)});
}

std::vector<double> RivalTable::differences_of_rivals() const {
    struct Edge {
        RecordId query;
        Position at;
        bool opens;
        std::size_t entry;

        auto operator<=>(const Edge&) const = default;
    };
    std::vector<Edge> edges;
    edges.reserve(2 * claims_.size());
    for (const Claim& claim : claims_) {
        edges.push_back({claim.query, claim.span.begin, true, claim.entry});
        edges.push_back({claim.query, claim.span.end, false, claim.entry});
    }
    std::ranges::sort(edges);

    // At each base, the closest alignment is the rival of all the others, and the second closest is its
    // rival. So each claim gets its share of one running sum, and the closest alone gets a correction.
    std::vector<double> differences(entries_.size());
    std::set<std::pair<double, std::size_t>> open;  // by the differences per base
    double running_sum = 0;
    Position done = 0;
    for (const Edge& edge : edges) {
        if (open.empty()) {
            running_sum = 0;
        } else {
            const auto bases = static_cast<double>(edge.at - done);
            const auto [closest, its_entry] = *open.begin();
            running_sum += bases * closest;
            differences[its_entry] +=
                bases * ((open.size() > 1 ? std::next(open.begin())->first : unrelated_density) - closest);
        }
        done = edge.at;
        const Entry& entry = entries_[edge.entry];
        const std::pair key(std::min(entry.differences / static_cast<double>(entry.bases), unrelated_density),
                            edge.entry);
        if (edge.opens) {
            open.insert(key);
            differences[edge.entry] -= running_sum;
        } else {
            open.erase(key);
            differences[edge.entry] += running_sum;
        }
    }
    return differences;
}

std::vector<bool> RivalTable::find_secondaries() {
    std::ranges::stable_sort(claims_, std::greater(),
                             [&](const Claim& claim) { return entries_[claim.entry].score; });
    std::vector<bool> secondary(entries_.size());
    TakenSpans taken;
    for (const std::span<Claim> claims : runs_of(std::span(claims_), &Claim::entry)) {
        const std::size_t entry = claims.front().entry;
        Position lost = 0;
        for (const Claim& claim : claims) lost += taken.overlap(claim.query, claim.span);
        secondary[entry] = 2 * lost > entries_[entry].bases;
        if (secondary[entry]) continue;
        for (const Claim& claim : claims) taken.take(claim.query, claim.span);
    }
    return secondary;
}

std::vector<Mapping> RivalTable::mappings() {
    const std::vector<double> of_rivals = differences_of_rivals();
    const std::vector<bool> secondary = find_secondaries();
    std::vector<Mapping> mappings;
    mappings.reserve(entries_.size());
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const int quality =
            as_quality(nats_against_rivals(entries_[i].differences, std::max(of_rivals[i], 0.0)));
        mappings.push_back({secondary[i] ? 0 : std::min(quality, entries_[i].ceiling), secondary[i]});
    }
    return mappings;
}

void set_mappings(std::span<Alignment> alignments, const GenomePair& genomes) {
    RivalTable table;
    for (const Alignment& alignment : alignments) table.add(alignment, genomes);
    const std::vector<Mapping> mappings = table.mappings();
    for (std::size_t i = 0; i < alignments.size(); ++i) alignments[i].remarks.mapping = mappings[i];
}

}  // namespace orthoweave
