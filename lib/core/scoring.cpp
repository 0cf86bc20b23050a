#include "lib/core/scoring.hpp"

#include "lib/core/letters.hpp"

namespace orthoweave {

std::string_view matrix_fault(const Matrix& matrix) {
    Score total = 0;
    for (std::size_t base = 0; base < 4; ++base) {
        if (matrix[base][base] <= 0) return "each match must score above 0";
        for (const Score score : matrix[base]) total += score;
    }
    return total < 0 ? "" : "the scores must add up to less than 0, or unrelated sequences would align";
}

Scoring Scoring::unrefined() const {
    Scoring plain = *this;
    plain.gc_classes.clear();
    plain.context.clear();
    return plain;
}

LetterScores::LetterScores(const Scoring& scoring) {
    const auto score = [&](char target, char query) {
        if (target == 'X' || query == 'X') return scoring.barred;
        if (base_code(target) == not_a_base || base_code(query) == not_a_base)
            return target == query ? scoring.same_ambiguous : scoring.ambiguous;
        return scoring.matrix[base_code(target)][base_code(query)];
    };
    for (char target = 'A'; target <= 'Z'; ++target) {
        for (char query = 'A'; query <= 'Z'; ++query) {
            table_[target & 31][query & 31] = static_cast<std::int32_t>(score(target, query));
        }
    }
}

Score LetterScores::sum(std::string_view target, std::string_view query) const {
    Score total = 0;
    for (std::size_t i = 0; i < target.size(); ++i) total += (*this)(target[i], query[i]);
    return total;
}

}  // namespace orthoweave
