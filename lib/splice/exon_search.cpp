#include "lib/splice/exon_search.hpp"

#include "lib/core/letters.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

constexpr Position long_word = 8;
constexpr Position short_word = 3;
constexpr Position most_rows = 60'000;
constexpr Position most_rows_for_sites = 200;
constexpr Position most_columns_for_sites = 150'000;
constexpr Bits per_match = 2 * one_bit;
constexpr Bits both_sites_bonus = 4 * one_bit;  // a whole exon has no errors left to pay for
constexpr Bits least_surprise = 2 * one_bit;

struct Found {
    Bits surprise;
    Block block;
};

/// Gap-free, and to the best score within a drop. The codes end in `not_a_base`.
std::pair<Position, Bits> extended(const std::uint8_t* target, const std::uint8_t* query, int way,
                                   Bits mismatch_cost) {
    std::pair<Position, Bits> best{0, 0};
    Bits sum = 0;
    for (Position done = 0; sum > best.second - 14 * one_bit && (*target | *query) < not_a_base;
         target += way, query += way) {
        sum += *target == *query ? per_match : -mismatch_cost;
        if (++done; sum > best.second) best = {done, sum};
    }
    return best;
}

std::uint32_t short_word_at(const std::uint8_t* codes) {
    return (codes[0] & 3) << 4 | (codes[1] & 3) << 2 | (codes[2] & 3);
}

}  // namespace

void ExonSearch::Words::load(const std::uint8_t* codes, Position count) {
    for (const std::uint32_t word : loaded_) last_[word] = 0;
    loaded_.clear();
    earlier_.resize(count + 1);
    std::uint32_t word = 0;
    for (Position end = 1, plain = 0; end <= count; ++end) {
        word = (word << 2 | (codes[end - 1] & 3)) & (last_.size() - 1);
        plain = codes[end - 1] == not_a_base ? 0 : plain + 1;
        if (plain < length_) continue;
        earlier_[end - length_ + 1] = std::exchange(last_[word], end - length_ + 1);
        loaded_.push_back(word);
    }
}

std::vector<Block> ExonSearch::find(const SequencePair& pair, const Rectangle& area,
                                    std::optional<Position> origin, const SpliceOptions& options) {
    const Position rows = std::min(area.query.length(), most_rows);
    const Position columns = area.target.length();
    constexpr Interval barrier{-site_context, 0};
    // Sites see the bases round the area, and extensions stop at the barriers.
    target_.clear();
    target_.append(pair.target, barrier);
    target_.append(pair.target, widened(area.target, site_context));
    target_.append(pair.target, barrier);
    query_.clear();
    query_.append(pair.query, barrier);
    query_.append(pair.query, shifted({0, rows}, area.query.begin));
    query_.append(pair.query, barrier);
    const std::uint8_t* target = target_.at(2 * site_context);
    const std::uint8_t* query = query_.at(site_context);
    const Bits mismatch_cost = (options.cross_species ? 2 : 6) * one_bit;

    std::vector<Found> found;
    const auto offer = [&](Bits score, Position column, Position row, Position length) {
        const Block block{area.target.begin + column, area.query.begin + row, length};
        const Bits surprise = score - bits_of(1 + (origin ? std::abs(block.target - *origin) : columns));
        if (surprise >= least_surprise) found.push_back({surprise, block});
    };

    long_words_.load(query, rows);
    std::uint16_t word = 0;
    for (Position end = 1; end <= columns; ++end) {
        word = word << 2 | (target[end - 1] & 3);
        if (!long_words_.has(word) || end < long_word) continue;
        const Position column = end - long_word;
        long_words_.for_each(word, [&](Position row) {
            if (target[column - 1] == query[row - 1] && column > 0) return;  // the word before has hit
            const auto [left, left_score] = extended(target + column - 1, query + row - 1, -1, mismatch_cost);
            const auto [right, right_score] = extended(target + column, query + row, 1, mismatch_cost);
            if (left_score + right_score >= options.min_second_score * per_match)
                offer(left_score + right_score, column - left, row - left, left + right);
        });
    }

    if (rows <= most_rows_for_sites && columns <= most_columns_for_sites) {
        short_words_.load(query, rows);
        // Marking first, in a loop with no branch, spares the search most of its mispredictions.
        marks_.resize(columns + 1);
        std::uint8_t* marks = marks_.data();
        for (Position i = 0; i <= columns; ++i)
            marks[i] = (int{target[i - 2] == 0} & int{target[i - 1] == 2}) |
                       (int{target[i] == 2} & target[i + 1] & 1);
        sites_.resize(columns + 2);
        std::size_t count = 0;
        for (Position i = 0; i <= columns; ++i) {
            sites_[count] = static_cast<std::uint32_t>(i);
            count += marks[i];
        }
        for (const Position column : std::span(sites_).first(count)) {
            const std::uint8_t* site = target + column;
            if (follows_ag(site) && short_words_.has(short_word_at(site))) {
                const Bits acceptor = acceptor_score(site);
                short_words_.for_each(short_word_at(site), [&](Position row) {
                    const auto [length, score] = extended(site, query + row, 1, mismatch_cost);
                    offer(acceptor + score, column, row, length);
                    for (Position exon = 1;
                         column + exon <= columns && site[exon - 1] == query[row + exon - 1] &&
                         site[exon - 1] != not_a_base;
                         ++exon) {
                        if (exon >= short_word && starts_with_gt_or_gc(site + exon))
                            offer(acceptor + static_cast<Bits>(exon) * per_match + donor_score(site + exon) +
                                      both_sites_bonus,
                                  column, row, exon);
                    }
                });
            }
            if (starts_with_gt_or_gc(site) && short_words_.has(short_word_at(site - short_word))) {
                const Bits donor = donor_score(site);
                short_words_.for_each(short_word_at(site - short_word), [&](Position row) {
                    const auto [length, score] =
                        extended(site - 1, query + row + short_word - 1, -1, mismatch_cost);
                    offer(donor + score, column - length, row + short_word - length, length);
                });
            }
        }
    }

    std::sort(found.begin(), found.end(), [](const Found& a, const Found& b) {
        return std::tie(b.surprise, a.block) < std::tie(a.surprise, b.block);
    });
    std::vector<Block> blocks;
    for (const auto& [surprise, block] : found) {
        const auto is_known = [&, &block = block](const Block& other) {
            return other.begin().diagonal() == block.begin().diagonal() &&
                   other.query_span().overlaps(block.query_span());
        };
        if (std::ranges::none_of(blocks, is_known)) blocks.push_back(block);
        if (std::ssize(blocks) >= 10 + rows / 25) break;
    }
    return blocks;
}

}  // namespace orthoweave
