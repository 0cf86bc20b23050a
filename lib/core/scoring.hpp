#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "lib/core/coordinates.hpp"

namespace orthoweave {

/// Rows are target bases and columns query bases, both in the order A, C, G, T.
using Matrix = std::array<std::array<Score, 4>, 4>;

/// The largest size of a substitution score or gap penalty, and of a threshold or drop.
inline constexpr Score max_column_score = 1'000'000;
inline constexpr Score max_threshold = 1'000'000'000;

/// A matrix that is unchanged by swapping the sequences or the strands has six free values.
constexpr Matrix symmetric_matrix(Score aa, Score cc, Score ag, Score ac, Score at, Score cg) {
    return {{{aa, ac, ag, at}, {ac, cc, cg, ag}, {ag, cg, cc, ac}, {at, ag, ac, aa}}};
}

inline constexpr Matrix hoxd70 = symmetric_matrix(91, 100, -31, -114, -123, -125);

inline constexpr Matrix unit_matrix = symmetric_matrix(1, 1, -1, -1, -1, -1);

/// Why alignment cannot work under it; empty if it can.
std::string_view matrix_fault(const Matrix& matrix);

/// The matrix for where the target's G+C is from a percentage up to that of the next class.
struct GcClass {
    int from_percent = 0;
    Matrix matrix{};

    bool operator==(const GcClass&) const = default;
};

inline constexpr std::size_t context_size = 256;

/// Of two neighbouring columns: the target's two bases give the row, and the query's the column.
constexpr std::size_t context_index(int target1, int target2, int query1, int query2) {
    return 64 * target1 + 16 * target2 + 4 * query1 + query2;
}

struct Scoring {
    Matrix matrix = hoxd70;
    Score gap_open = 400;  // a gap of k bases costs gap_open + k * gap_extend
    Score gap_extend = 30;
    Score ambiguous = -100;          // N and IUPAC letters in a gapped alignment
    Score same_ambiguous = -100;     // such a letter against itself
    bool ambiguous_in_hsps = false;  // score them so in a gap-free extension too
    Score barred = -1000;            // X anywhere; every masked or ambiguous letter in a gap-free extension

    // Refinements. A stage that has no use for them keeps to `matrix`.
    std::vector<GcClass> gc_classes{};  // rising, from 0
    std::vector<Score> context{};       // none, or by `context_index`

    Scoring unrefined() const;
    Score gap_cost(Position length) const { return length == 0 ? 0 : gap_open + length * gap_extend; }
    bool operator==(const Scoring&) const = default;
};

/// The score of each pair of letters in a gapped alignment, where case does not matter.
class LetterScores {
public:
    explicit LetterScores(const Scoring& scoring);

    std::int32_t operator()(char target, char query) const { return table_[target & 31][query & 31]; }
    /// Of two gap-free rows of equal length.
    Score sum(std::string_view target, std::string_view query) const;

private:
    std::array<std::array<std::int32_t, 32>, 32> table_{};
};

}  // namespace orthoweave
