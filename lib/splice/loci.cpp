#include "lib/splice/loci.hpp"

#include "lib/splice/model.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <tuple>
#include <vector>

namespace orthoweave {

namespace {

constexpr std::size_t look_back = 200;
constexpr std::size_t none = SIZE_MAX;
constexpr int spare_loci = 5;        // chains tell near-identical copies apart poorly
constexpr double rival_share = 0.6;  // a retrocopy pays for no introns, and can lead its gene by much

/// What `after` adds to a chain that ends with `before`, in `Bits`, at two bits a match.
std::optional<Score> gain_of(const Segment& before, const Segment& after, const SpliceOptions& options) {
    const Position target_gap = after.block.target - before.block.end().target;
    const Position query_gap = after.block.query - before.block.end().query;
    const Position overlap = std::max<Position>({0, -target_gap, -query_gap});
    if (overlap >= std::min(before.block.length, after.block.length)) return std::nullopt;
    const Position shift = target_gap - query_gap;
    const Score cost =
        shift >= options.intron_lengths.begin
            ? (intron_cost(shift) - 4 * one_bit) * SpliceOptions{}.hsp_weight / options.hsp_weight
        : shift == 0 ? 0
                     : std::min<Score>((3 + std::abs(shift)) * one_bit, 60 * one_bit);
    return 2 * one_bit * (after.score - overlap) - cost;
}

}  // namespace

std::vector<Locus> likely_loci(std::vector<Segment> hsps, const SpliceOptions& options) {
    std::sort(hsps.begin(), hsps.end(), [](const Segment& a, const Segment& b) {
        return std::tie(a.pairing, a.block) < std::tie(b.pairing, b.block);
    });
    hsps.erase(std::unique(hsps.begin(), hsps.end()), hsps.end());

    std::vector<Score> totals(hsps.size());
    std::vector<std::size_t> previous(hsps.size(), none);
    std::size_t leader = 0;  // tried too, as repeats in an intron can fill the look back
    for (std::size_t i = 0; i < hsps.size(); ++i) {
        const auto in_reach = [&](std::size_t j) {
            return hsps[j].pairing == hsps[i].pairing &&
                   hsps[i].block.target - hsps[j].block.end().target < options.intron_lengths.end;
        };
        const auto consider = [&](std::size_t j) {
            if (totals[j] + 2 * one_bit * hsps[i].score <= totals[i]) return;
            if (const auto gain = gain_of(hsps[j], hsps[i], options); gain && totals[j] + *gain > totals[i]) {
                totals[i] = totals[j] + *gain;
                previous[i] = j;
            }
        };
        totals[i] = 2 * one_bit * hsps[i].score;
        for (std::size_t j = i; j-- > i - std::min(i, look_back) && in_reach(j);) consider(j);
        if (leader < i && in_reach(leader)) consider(leader);
        if (!in_reach(leader) || totals[i] > totals[leader]) leader = i;
    }

    std::vector<std::size_t> ends(hsps.size());
    std::iota(ends.begin(), ends.end(), 0);
    std::stable_sort(ends.begin(), ends.end(),
                     [&](std::size_t a, std::size_t b) { return totals[a] > totals[b]; });
    std::vector<bool> used(hsps.size());
    std::vector<Locus> loci;
    for (const std::size_t end : ends) {
        if (!loci.empty() && options.loci == 1 &&
            static_cast<double>(totals[end]) < rival_share * static_cast<double>(loci.front().score))
            break;
        Locus locus{hsps[end].pairing, totals[end]};
        std::size_t at = end;
        for (; at != none && !used[at]; at = previous[at]) {
            used[at] = true;
            locus.hsps.push_back(hsps[at].block);
        }
        if (locus.hsps.empty()) continue;
        if (at != none) locus.score -= totals[at];
        std::ranges::reverse(locus.hsps);
        loci.push_back(std::move(locus));
    }
    std::stable_sort(loci.begin(), loci.end(),
                     [](const Locus& a, const Locus& b) { return a.score > b.score; });
    loci.resize(std::min<std::size_t>(loci.size(), options.loci + spare_loci));
    while (std::ssize(loci) > options.loci &&
           static_cast<double>(loci.back().score) <
               rival_share * static_cast<double>(loci[options.loci - 1].score))
        loci.pop_back();
    return loci;
}

}  // namespace orthoweave
