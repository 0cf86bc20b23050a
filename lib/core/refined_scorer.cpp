#include "lib/core/refined_scorer.hpp"

#include "lib/core/letters.hpp"
#include "lib/core/reshape.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <string_view>
#include <vector>

namespace orthoweave {

RefinedScorer::RefinedScorer(const Scoring& scoring, const Genome& target)
    : overall_(scoring), choice_(scoring, target) {
    for (const Scoring& of_class : choice_.scorings()) by_class_.emplace_back(of_class);
}

std::vector<Score> RefinedScorer::column_scores(RecordId record, const Block& block,
                                                const SpanLetters& letters) const {
    const Scoring& scoring = overall_.scoring();
    // What two neighbouring columns score together, beyond what they score apart.
    const auto interaction = [&](std::string_view target, std::string_view query) -> Score {
        const std::array codes{base_code(target[0]), base_code(target[1]), base_code(query[0]),
                               base_code(query[1])};
        if (std::ranges::count(codes, not_a_base) > 0) return 0;
        return scoring.context[context_index(codes[0], codes[1], codes[2], codes[3])] -
               scoring.matrix[codes[0]][codes[2]] - scoring.matrix[codes[1]][codes[3]];
    };
    const std::string_view target = letters.target_at(block.target_span());
    const std::string_view query = letters.query_at(block.query_span());
    std::vector<Score> scores(block.length);
    for (Position i = 0; i < block.length; ++i) {
        scores[i] = by_class_[choice_.class_at(record, block.target + i)](target[i], query[i]);
        if (i > 0 && !scoring.context.empty())
            scores[i] += interaction(target.substr(i - 1), query.substr(i - 1));
    }
    return scores;
}

Score RefinedScorer::score(const Alignment& alignment, const SpanLetters& letters) const {
    Score total = 0;
    for (const Block& block : alignment.blocks) {
        const std::vector<Score> columns = column_scores(alignment.pairing.target, block, letters);
        total = std::accumulate(columns.begin(), columns.end(), total);
    }
    for (std::size_t i = 1; i < alignment.blocks.size(); ++i)
        total -= overall_.gap_cost(alignment.blocks[i - 1], alignment.blocks[i]);
    return total;
}

std::vector<Alignment> RefinedScorer::pieces(const Alignment& alignment, const SpanLetters& letters,
                                             Score min_score) const {
    const auto columns_of = [&](const Block& block) {
        return column_scores(alignment.pairing.target, block, letters);
    };
    std::vector<Alignment> found = maximal_pieces(alignment, overall_, columns_of, min_score);
    if (overall_.scoring().context.empty()) return found;
    // A piece's first column has lost its neighbour.
    for (Alignment& piece : found) piece.score = score(piece, letters);
    std::erase_if(found, [&](const Alignment& piece) { return piece.score < min_score; });
    return found;
}

}  // namespace orthoweave
