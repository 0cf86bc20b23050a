#include "lib/splice/locus_aligner.hpp"

#include "lib/splice/pins.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

constexpr Position longest_plain_gap = 60;  // a longer one may be junk, to be skipped
constexpr Position flaw_spacing = 10;       // closer flaws may have one cause
constexpr Position search_margin = 8;
constexpr Bits suspicious_loss = 13 * one_bit;
constexpr Position shortest_exon = 3;

/// An end exon is sought nearby first. Further off it must be longer, and a splice site must point to it.
struct Reach {
    Position distance;
    Position min_rows;
    std::optional<Bits> min_site;
};
constexpr std::array<Reach, 3> reaches{
    {{6'000, 0, std::nullopt}, {100'000, 9, 3 * one_bit}, {max_position, 18, 8 * one_bit}}};

DiagonalBand band_round(Point from, Point to, Position radius, Position overhang) {
    return {{std::min(from.diagonal(), to.diagonal()) - radius,
             std::max(from.diagonal(), to.diagonal()) + radius + 1},
            {from.query - overhang, to.query + overhang + 1}};
}

std::vector<Flaw> suspicious_clusters(std::span<const Flaw> flaws) {
    std::vector<Flaw> clusters;
    for (const Flaw& flaw : flaws) {
        if (clusters.empty() || flaw.area.query.begin - clusters.back().area.query.end > flaw_spacing) {
            clusters.push_back(flaw);
            continue;
        }
        Flaw& last = clusters.back();
        last = {{hull(last.area.target, flaw.area.target), hull(last.area.query, flaw.area.query)},
                last.loss + flaw.loss,
                last.is_joint || flaw.is_joint};
    }
    std::erase_if(clusters,
                  [](const Flaw& cluster) { return !cluster.is_joint || cluster.loss < suspicious_loss; });
    return clusters;
}

Bits best_site(const SequenceView& genome, Interval span, Bits (*score)(const std::uint8_t*)) {
    const Codes codes(genome, widened(span, site_context));
    Bits best = INT32_MIN;
    for (Position i = 0; i < span.length(); ++i) best = std::max(best, score(codes.at(site_context + i)));
    return best;
}

/// Very short exons are rarer than the cost of an intron alone implies.
Score score_with_exon_prior(const SplicedPath& path, const Crossing& crossing, bool accurate) {
    Score score = path.score;
    for (std::size_t i = 0; i <= path.introns.size() && !path.introns.empty(); ++i) {
        const bool first = i == 0;
        const bool last = i == path.introns.size();
        if ((first && !crossing.open_start) || (last && !crossing.open_end)) continue;
        const Position length = path.blocks.empty()
                                    ? 0
                                    : (last ? path.blocks.back().end().target : path.introns[i].begin) -
                                          (first ? path.blocks.front().target : path.introns[i - 1].end);
        if (length < shortest_exon) return INT32_MIN;
        if (!accurate) score -= std::max<Position>(14 - length, 0) * one_bit / 2;
    }
    return score;
}

}  // namespace

struct LocusAligner::Task {
    const SequencePair& pair;
    std::span<const Block> hsps;
    ColumnScores scores;
};

std::vector<DiagonalBand> LocusAligner::hidden_exons(const Task& task, const Crossing& crossing,
                                                     const SplicedPath& path, int round, bool inside_too) {
    std::vector<DiagonalBand> bands;
    for (const Flaw& cluster : suspicious_clusters(path.flaws)) {
        Rectangle area{widened(cluster.area.target, search_margin),
                       widened(cluster.area.query, search_margin)};
        std::optional<Position> origin;
        const bool at_start = crossing.open_start && cluster.area.query.begin == crossing.area.query.begin;
        if (at_start || (crossing.open_end && cluster.area.query.end == crossing.area.query.end)) {
            const Reach& reach = reaches[round];
            const Position rows = cluster.area.query.length();
            origin = at_start ? cluster.area.target.end : cluster.area.target.begin;
            if (rows < reach.min_rows) continue;
            if (reach.min_site && best_site(task.pair.target, widened({*origin, *origin}, search_margin),
                                            at_start ? acceptor_score : donor_score) < *reach.min_site)
                continue;
            const Position distance = std::min({reach.distance, options_.intron_lengths.end,
                                                Position{16} << 2 * std::min<Position>(rows, 12)}) +
                                      rows;
            (at_start ? area.target.begin : area.target.end) += at_start ? -distance : distance;
        } else if (!inside_too) {
            continue;
        }
        area = {intersection(area.target, crossing.area.target),
                intersection(area.query, crossing.area.query)};
        for (const Block& block : search_.find(task.pair, area, origin, options_))
            bands.push_back(
                band_round(block.begin(), block.end(), options_.cross_species ? 6 : 3,
                           options_.cross_species ? 100 : 4 * std::min<Position>(block.length, 12)));
    }
    return bands;
}

SplicedPath LocusAligner::cross(const Task& task, Crossing crossing) {
    const Rectangle& area = crossing.area;
    const Point from{area.target.begin, area.query.begin};
    const Point to{area.target.end, area.query.end};
    const bool is_closed = !crossing.open_start && !crossing.open_end;
    const bool in_one_exon =
        is_closed && std::abs(to.diagonal() - from.diagonal()) <= options_.exon_diagonals;
    if (in_one_exon && area.query.length() <= longest_plain_gap) {
        crossing.jumps = false;
        return dp_.best_path(task.pair, crossing, {band_round(from, to, 3, 0)}, task.scores,
                             options_.intron_lengths);
    }

    const Position radius = options_.cross_species ? 15 : 4;
    const Position overhang = options_.cross_species ? 300 : 60;
    std::vector<DiagonalBand> bands;
    if (in_one_exon) bands.push_back(band_round(from, to, radius, 0));
    if (!crossing.open_start) bands.push_back(band_round(from, from, radius, 2 * overhang));
    if (!crossing.open_end) bands.push_back(band_round(to, to, radius, 2 * overhang));
    const auto first = std::ranges::partition_point(
        task.hsps, [&](const Block& hsp) { return hsp.end().query <= from.query; });
    for (auto hsp = first; hsp != task.hsps.end() && hsp->query < to.query; ++hsp)
        bands.push_back(band_round(hsp->begin(), hsp->end(), radius, overhang));

    SplicedPath best = dp_.best_path(task.pair, crossing, bands, task.scores, options_.intron_lengths);
    bool improved = true;
    for (int round = 0; round < std::ssize(reaches); ++round) {
        std::vector<DiagonalBand> wider =
            hidden_exons(task, crossing, best, round, std::exchange(improved, false));
        if (wider.empty()) continue;
        wider.insert(wider.end(), bands.begin(), bands.end());
        SplicedPath path = dp_.best_path(task.pair, crossing, wider, task.scores, options_.intron_lengths);
        if (score_with_exon_prior(path, crossing, options_.accurate) <=
            score_with_exon_prior(best, crossing, options_.accurate))
            continue;
        best = std::move(path);
        improved = true;
        for (const Block& block : best.blocks)
            bands.push_back(band_round(block.begin(), block.end(), 3, search_margin));
    }
    return best;
}

SplicedPath LocusAligner::align(const SequencePair& pair, Interval body, std::span<const Block> hsps) {
    const Pins pins = pins_of(pair, hsps, options_);
    const Task task{pair, hsps, {pins.rates, options_.cross_species}};
    SplicedPath whole;
    Point done{0, body.begin};
    for (std::size_t i = 0; i <= pins.blocks.size(); ++i) {
        const Block pin = i < pins.blocks.size() ? pins.blocks[i] : Block{pair.target.length(), body.end, 0};
        const SplicedPath path = cross(
            task, {{{done.target, pin.target}, {done.query, pin.query}}, i == 0, i == pins.blocks.size()});
        for (const Block& block : path.blocks) append_block(whole.blocks, block);
        append_block(whole.blocks, pin);
        whole.introns.insert(whole.introns.end(), path.introns.begin(), path.introns.end());
        std::ranges::copy(suspicious_clusters(path.flaws), std::back_inserter(whole.flaws));
        whole.score += path.score + pin.length * task.scores.match;
        done = pin.end();
    }
    return whole;
}

}  // namespace orthoweave
