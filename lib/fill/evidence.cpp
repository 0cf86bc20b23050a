#include "lib/fill/evidence.hpp"

#include <cmath>
#include <numeric>

#include "lib/core/letters.hpp"
#include "lib/core/sample.hpp"

namespace orthoweave {
namespace {

/// Karlin and Altschul's parameters of gap-free alignment.
struct GapFree {
    double lambda = 0;
    double entropy = 0;  // nats for each column of an alignment that arose by chance
};

/// To three digits, since it is needed for every find.
GapFree gap_free_parameters(const Matrix& matrix, const BaseCounts& counts) {
    const double cells = std::accumulate(counts.target.begin(), counts.target.end(), 0.0) *
                         std::accumulate(counts.query.begin(), counts.query.end(), 0.0);
    // The mean of e^(lambda * score) less 1, and its derivative.
    const auto excess_at = [&](double lambda) {
        std::pair<double, double> excess{-1, 0};
        for (std::size_t i = 0; i < 16; ++i) {
            const auto score = static_cast<double>(matrix[i / 4][i % 4]);
            const double term = counts.target[i / 4] * counts.query[i % 4] / cells * std::exp(lambda * score);
            excess = {excess.first + term, excess.second + term * score};
        }
        return excess;
    };
    if (excess_at(0).second >= 0) return {};
    // The function is convex, so Newton's method closes in on its positive root from above.
    double lambda = 1.5 / static_cast<double>(std::max(matrix[0][0], matrix[1][1]));
    while (excess_at(lambda).first <= 0) lambda *= 2;
    for (;;) {
        const auto [excess, slope] = excess_at(lambda);
        if (excess <= 1e-3 * lambda * slope || slope <= 0) return {lambda, lambda * slope};
        lambda -= excess / slope;
    }
}

/// The share of lambda that gaps take away. It goes by the weight of all gaps that could follow a column,
/// against the information in a column; the factor makes it agree with the 0.09 that LAST gives for HOXD70
/// and 400 + 30k.
double loss_to_gaps(const Scoring& scoring, GapFree gap_free) {
    if (gap_free.entropy <= 0) return 1;
    const double gaps =
        2 * std::exp(-gap_free.lambda * static_cast<double>(scoring.gap_cost(1))) /
        -std::expm1(-gap_free.lambda * static_cast<double>(std::max<Score>(scoring.gap_extend, 1)));
    return std::min(1.0, 0.4 * gaps / gap_free.entropy);
}

}  // namespace

std::vector<bool> tandem_letters(std::string_view letters) {
    constexpr std::size_t word = 6;
    constexpr std::size_t max_period = 16;
    std::array<std::uint16_t, 1U << (2 * word)> last_end{};  // modulo 2^16
    std::vector<bool> marks(letters.size());
    std::size_t code = 0;
    for (std::size_t end = 1; end <= letters.size(); ++end) {
        code = (code << 2 | (base_code(letters[end - 1]) & 3)) % last_end.size();
        if (end < word) continue;
        marks[end - 1] = last_end[code] > 0 && static_cast<std::uint16_t>(end - last_end[code]) <= max_period;
        last_end[code] = static_cast<std::uint16_t>(end);
    }
    return marks;
}

void BaseCounts::add(std::string_view target_letters, std::string_view query_letters) {
    const auto count = [](std::string_view letters, std::array<double, 4>& totals) {
        std::array<Position, not_a_base + 1> counts{};
        for (const char letter : letters) ++counts[base_code(letter)];
        for (std::size_t base = 0; base < totals.size(); ++base)
            totals[base] += static_cast<double>(counts[base]);
    };
    count(target_letters, target);
    count(query_letters, query);
}

BaseCounts BaseCounts::of(const GenomePair& genomes) {
    const auto sample = [](const Genome& genome) {
        std::string letters;
        for (const Region& region : even_sample(genome, 250'000, 250))
            letters += genome.view(region.record).letters(region.span);
        return letters + reverse_complement(letters);
    };
    BaseCounts counts;
    counts.add(sample(*genomes.target), sample(*genomes.query));
    return counts;
}

double nats_per_score(const Scoring& scoring, const BaseCounts& counts) {
    const GapFree gap_free = gap_free_parameters(scoring.matrix, counts);
    return gap_free.lambda * (1 - loss_to_gaps(scoring, gap_free));
}

Score matches_worth(const Scoring& scoring, double count) {
    return std::llround(count * static_cast<double>(std::max(scoring.matrix[0][0], scoring.matrix[1][1])));
}

Scoring with_strict_gaps(Scoring scoring, const BaseCounts& counts) {
    constexpr double max_loss = 0.15;
    constexpr int max_steps = 12;
    const GapFree gap_free = gap_free_parameters(scoring.matrix, counts);
    for (int step = 0; step < max_steps && loss_to_gaps(scoring, gap_free) > max_loss; ++step)
        scoring.gap_open += 1 + scoring.gap_open / 12;
    return scoring;
}

double evidence_of(std::span<const Block> blocks, const SpanLetters& letters, const AlignmentScorer& scorer) {
    constexpr double max_from_repeats = 20;
    const Rectangle span{{blocks.front().target, blocks.back().end().target},
                         {blocks.front().query, blocks.back().end().query}};
    const std::string_view target = letters.target_at(span.target);
    const std::string_view query = letters.query_at(span.query);
    const std::vector<bool> tandem_in_target = tandem_letters(target);
    const std::vector<bool> tandem_in_query = tandem_letters(query);
    std::array<Score, 2> scores{};  // of the plain columns, and of those masked on both sides
    BaseCounts counts{{8, 8, 8, 8}, {8, 8, 8, 8}};
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const Position t = blocks[i].target - span.target.begin;
        const Position q = blocks[i].query - span.query.begin;
        const auto score_at = [&](Position column) -> Score& {
            return scores[is_lower(target[t + column]) && is_lower(query[q + column]) ? 1 : 0];
        };
        if (i > 0) score_at(0) -= scorer.gap_cost(blocks[i - 1], blocks[i]);
        for (Position column = 0; column < blocks[i].length; ++column) {
            const Score score = scorer.columns()(target[t + column], query[q + column]);
            if (score < 0 || !tandem_in_target[t + column] || !tandem_in_query[q + column])
                score_at(column) += score;
        }
        counts.add(target.substr(t, blocks[i].length), query.substr(q, blocks[i].length));
    }
    const double unit = nats_per_score(scorer.scoring(), counts);
    return std::min(unit * static_cast<double>(scores[0] + scores[1]),
                    unit * static_cast<double>(std::max<Score>(scores[0], 0)) + max_from_repeats);
}

}  // namespace orthoweave
