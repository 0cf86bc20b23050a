#include "lib/evaluate/sites.hpp"

#include <numeric>

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

/// Sites along the forward strand of one record, each paired with a site of one diagonal.
struct Run {
    Position end;
    Pairing pairing;
    Position diagonal;
};

/// By where they begin. They do not overlap.
using Runs = std::map<Position, Run>;

void claim_free_sites(Runs& runs, Interval span, Pairing pairing, Position diagonal) {
    auto next = runs.upper_bound(span.begin);
    if (next != runs.begin()) span.begin = std::max(span.begin, std::prev(next)->second.end);
    for (; !span.empty(); span.begin = (next++)->second.end) {
        const Position end = next == runs.end() ? span.end : std::min(span.end, next->first);
        if (span.begin < end) runs.emplace_hint(next, span.begin, Run{end, pairing, diagonal});
        if (next == runs.end()) break;
    }
}

/// The run at a site, if any. `until` is lowered to where the answer changes.
const Run* run_at(const Runs& runs, Position site, Position& until) {
    const auto next = runs.upper_bound(site);
    const Run* run =
        next != runs.begin() && std::prev(next)->second.end > site ? &std::prev(next)->second : nullptr;
    until = std::min(until, run != nullptr ? run->end : next != runs.end() ? next->first : until);
    return run;
}

bool holds_site(std::span<const Interval> set, Position site, Position& until) {
    const auto next = std::ranges::upper_bound(set, site, {}, &Interval::end);
    if (next == set.end()) return false;
    until = std::min(until, next->contains(site) ? next->end : next->begin);
    return next->contains(site);
}

}  // namespace

void count_sites(JudgedRecord record, SiteCounts& counts) {
    const Position length = record.length;
    const auto sites_of = [&](const auto& aligned, Pairing pairing) {
        return record.side == &Pairing::target ? aligned.target_span()
                                               : on_strand(aligned.query_span(), pairing.strand, length);
    };
    const auto partners_in = [&](std::vector<const Alignment*>& alignments) {
        std::ranges::stable_sort(alignments, std::greater{}, &Alignment::score);
        Runs runs;
        for (const Alignment* alignment : alignments) {
            for (const Block& block : alignment->blocks)
                claim_free_sites(runs, sites_of(block, alignment->pairing), alignment->pairing,
                                 block.begin().diagonal());
        }
        return runs;
    };
    const Runs true_partners = partners_in(record.truth);
    const Runs found_partners = partners_in(record.found);
    std::vector<Interval> spans;
    spans.reserve(record.found.size());
    for (const Alignment* alignment : record.found)
        spans.push_back(record.global ? Interval{0, length} : sites_of(*alignment, alignment->pairing));
    const IntervalSet included = united(std::move(spans));

    for (Position site = 0, until = length; site < length; site = std::exchange(until, length)) {
        const Run* right = run_at(true_partners, site, until);
        const Run* chosen = run_at(found_partners, site, until);
        const bool is_constrained = holds_site(record.constrained, site, until);
        Verdict verdict = holds_site(included, site, until) ? Verdict::gapped : Verdict::not_aligned;
        if (chosen != nullptr) {
            const bool agrees =
                right != nullptr && right->pairing == chosen->pairing && right->diagonal == chosen->diagonal;
            verdict = agrees ? Verdict::correct : Verdict::wrong;
        }
        counts.sites[right != nullptr][is_constrained][static_cast<int>(verdict)] += until - site;
    }
}

std::vector<std::pair<std::string, Position>> SiteCounts::named() const {
    constexpr std::array<std::string_view, 4> verdicts{"na", "g", "ai", "ac"};
    std::vector<std::pair<std::string, Position>> counts;
    for (const bool homolog : {true, false}) {
        for (const bool constrained : {true, false}) {
            for (int verdict = homolog ? 3 : 2; verdict >= 0; --verdict) {
                counts.emplace_back(fmt::format("{}_{}_{}", homolog ? "h" : "nh", constrained ? 'c' : 'u',
                                                !homolog && verdict == 2 ? "a" : verdicts[verdict]),
                                    sites[homolog][constrained][verdict]);
            }
        }
    }
    return counts;
}

std::vector<std::pair<std::string_view, Ratio>> SiteCounts::measures() const {
    using Kind = std::array<Position, 4>;
    const auto from = [](Verdict least, std::initializer_list<Kind> kinds) {
        Position sum = 0;
        for (const Kind& kind : kinds)
            sum = std::accumulate(kind.begin() + static_cast<int>(least), kind.end(), sum);
        return sum;
    };
    const auto& [nh_u, nh_c] = sites[0];
    const auto& [h_u, h_c] = sites[1];
    using enum Verdict;
    const Position unconstrained = from(not_aligned, {h_u, nh_u});
    return {{"overall_coverage", {from(gapped, {h_c, h_u}), from(not_aligned, {h_c, h_u})}},
            {"overall_sensitivity", {from(correct, {h_c, h_u}), from(not_aligned, {h_c, h_u})}},
            {"constraint_coverage", {from(gapped, {h_c}), from(not_aligned, {h_c})}},
            {"constraint_sensitivity", {from(correct, {h_c}), from(not_aligned, {h_c})}},
            {"constraint_specificity", {unconstrained - from(wrong, {h_u, nh_u}), unconstrained}},
            {"local_constraint_sensitivity", {from(correct, {h_c}), from(gapped, {h_c})}},
            {"precision", {from(correct, {h_c, h_u}), from(wrong, {h_c, h_u, nh_c, nh_u})}}};
}

Position count_indels(const Alignment& alignment) {
    Position indels = 0;
    for (std::size_t i = 1; i < alignment.blocks.size(); ++i) {
        const Point from = alignment.blocks[i - 1].end();
        indels += (alignment.blocks[i].target > from.target ? 1 : 0) +
                  (alignment.blocks[i].query > from.query ? 1 : 0);
    }
    return indels;
}

Estimate estimate_mean(std::span<const double> values) {
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    if (values.size() < 2) return {mean};
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    return {mean, std::sqrt(squares / (count - 1) / count)};
}

}  // namespace orthoweave
