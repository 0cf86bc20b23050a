#include "lib/train/counts.hpp"

#include "lib/core/letters.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <string_view>

namespace orthoweave {

namespace {

template <class Visit>
void for_each_cell(Visit visit) {
    for (int target = 0; target < 4; ++target) {
        for (int query = 0; query < 4; ++query) visit(target, query);
    }
}

/// The first column's bases, then the second's.
template <class Visit>
void for_each_context(Visit visit) {
    for_each_cell([&](int t1, int q1) { for_each_cell([&](int t2, int q2) { visit(t1, q1, t2, q2); }); });
}

/// Scales the rows and the columns in turn, until they add up to the two compositions.
PairTable with_compositions(PairTable table, const BaseShares& target, const BaseShares& query) {
    for (int round = 0; round < 100; ++round) {
        const BaseShares sums = round % 2 == 0 ? row_sums(table) : column_sums(table);
        for (int t = 0; t < 4; ++t) {
            for (int q = 0; q < 4; ++q)
                table[t][q] *= round % 2 == 0 ? target[t] / sums[t] : query[q] / sums[q];
        }
    }
    return table;
}

}  // namespace

Observation::Observation(Pairing its_pairing, Block its_block, const SpanLetters& letters,
                         std::span<const Interval> excluded)
    : pairing(its_pairing), block(its_block), columns(block.length, left_out) {
    const std::string_view target = letters.target_at(block.target_span());
    const std::string_view query = letters.query_at(block.query_span());
    const auto counts = [](char letter) { return is_upper(letter) && base_code(letter) != not_a_base; };
    for (Position i = 0; i < block.length; ++i) {
        if (counts(target[i]) && counts(query[i]))
            columns[i] = 4 * base_code(target[i]) + base_code(query[i]);
    }
    for (const Interval span : overlapping(excluded, block.target_span())) {
        const Interval part = shifted(intersection(span, block.target_span()), -block.target);
        std::fill(columns.begin() + part.begin, columns.begin() + part.end, left_out);
    }
}

PairTable Observation::counts() const {
    PairTable table{};
    for (const std::uint8_t column : columns) {
        if (column != left_out) ++table[column / 4][column % 4];
    }
    return table;
}

void Observation::add_to(ContextTable& table) const {
    for (std::size_t i = 1; i < columns.size(); ++i) {
        const int first = columns[i - 1];
        const int second = columns[i];
        if (first != left_out && second != left_out)
            ++table[context_index(first / 4, second / 4, first % 4, second % 4)];
    }
}

void add(PairTable& sum, const PairTable& part) {
    for_each_cell([&](int target, int query) { sum[target][query] += part[target][query]; });
}

double total(const PairTable& table) {
    double sum = 0;
    for_each_cell([&](int target, int query) { sum += table[target][query]; });
    return sum;
}

double matches(const PairTable& table) { return table[0][0] + table[1][1] + table[2][2] + table[3][3]; }

BaseShares row_sums(const PairTable& table) {
    BaseShares sums{};
    for (int t = 0; t < 4; ++t) sums[t] = std::accumulate(table[t].begin(), table[t].end(), 0.0);
    return sums;
}

BaseShares column_sums(const PairTable& table) {
    BaseShares sums{};
    for (const auto& row : table) std::ranges::transform(row, sums, sums.begin(), std::plus());
    return sums;
}

PairTable expected_pairs(const BaseShares& target, const BaseShares& query) {
    // At an even composition this is 64% identity, with as many transitions as transversions.
    constexpr double match = 7;
    constexpr double transition = 2;
    PairTable odds{};
    for_each_cell([&](int t, int q) { odds[t][q] = t == q ? match : (t ^ q) == 2 ? transition : 1; });
    return with_compositions(odds, target, query);
}

PairTable with_prior(PairTable counts, const PairTable& prior) {
    for_each_cell([&](int t, int q) { counts[t][q] += prior_pairs * prior[t][q] / total(prior); });
    return counts;
}

PairTable symmetric(PairTable table, Symmetries symmetries) {
    const auto meet = [](double& a, double& b) { a = b = (a + b) / 2; };
    if (symmetries.strand) for_each_cell([&](int t, int q) { meet(table[t][q], table[3 - t][3 - q]); });
    if (symmetries.species) for_each_cell([&](int t, int q) { meet(table[t][q], table[q][t]); });
    return table;
}

ContextTable symmetric(ContextTable table, Symmetries symmetries) {
    const auto meet = [&](std::size_t a, std::size_t b) { table[a] = table[b] = (table[a] + table[b]) / 2; };
    if (symmetries.strand) {
        for_each_context([&](int t1, int q1, int t2, int q2) {
            meet(context_index(t1, t2, q1, q2), context_index(3 - t2, 3 - t1, 3 - q2, 3 - q1));
        });
    }
    if (symmetries.species) {
        for_each_context([&](int t1, int q1, int t2, int q2) {
            meet(context_index(t1, t2, q1, q2), context_index(q1, q2, t1, t2));
        });
    }
    return table;
}

PairTable log_odds(const PairTable& counts) {
    std::array<double, 4> rows{};
    std::array<double, 4> columns{};
    for_each_cell([&](int t, int q) {
        rows[t] += counts[t][q];
        columns[q] += counts[t][q];
    });
    PairTable odds{};
    for_each_cell(
        [&](int t, int q) { odds[t][q] = std::log(counts[t][q] * total(counts) / (rows[t] * columns[q])); });
    return odds;
}

ContextTable log_odds(ContextTable counts, const PairTable& single) {
    const double prior = context_size / (total(single) * total(single));
    std::array<double, 16> rows{};
    std::array<double, 16> columns{};
    double all = 0;
    for_each_context([&](int t1, int q1, int t2, int q2) {
        const double count = counts[context_index(t1, t2, q1, q2)] += prior * single[t1][q1] * single[t2][q2];
        rows[4 * t1 + t2] += count;
        columns[4 * q1 + q2] += count;
        all += count;
    });
    for (std::size_t i = 0; i < counts.size(); ++i)
        counts[i] = std::log(counts[i] * all / (rows[i / 16] * columns[i % 16]));
    return counts;
}

double scale_to_hundred(const PairTable& odds) {
    double largest = 0;
    for_each_cell([&](int t, int q) { largest = std::max(largest, odds[t][q]); });
    return 100 / largest;
}

Matrix rounded(const PairTable& odds, double scale) {
    Matrix matrix{};
    for_each_cell([&](int t, int q) { matrix[t][q] = std::lround(odds[t][q] * scale); });
    return matrix;
}

}  // namespace orthoweave
