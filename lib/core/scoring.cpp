#include "lib/core/scoring.hpp"

#include "lib/core/letters.hpp"

namespace orthoweave {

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
