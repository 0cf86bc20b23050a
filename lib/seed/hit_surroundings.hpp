#pragma once

#include "lib/seed/seed.hpp"

// The comparison of the bases round a hit. It is inline so that each vector target compiles its own.

namespace orthoweave {

/// A pair of words, in the coordinates of `Genome::joined`.
struct Candidate {
    Point start;
    Strand strand;
};

/// A bit for each of 64 columns of a diagonal.
struct ColumnBits {
    std::uint64_t transversions;
    std::uint64_t mismatches;
    std::uint64_t masked;

    [[gnu::always_inline]] static ColumnBits of(Planes target, Planes query) {
        const std::uint64_t transversions = target.pyrimidine ^ query.pyrimidine;
        return {transversions, transversions | (target.keto ^ query.keto), target.masked | query.masked};
    }
};

/// 64 columns each way from the middle of a word.
struct Surroundings {
    ColumnBits left;
    ColumnBits right;

    [[gnu::always_inline]] static Surroundings of(const SequencePair& pair, Point middle) {
        return {ColumnBits::of(pair.target.window(middle.target - 64), pair.query.window(middle.query - 64)),
                ColumnBits::of(pair.target.window(middle.target), pair.query.window(middle.query))};
    }

    /// The columns that start 1 to 64 before the middle.
    [[gnu::always_inline]] ColumnBits from(int back) const {
        return {bits_from(left.transversions, right.transversions, 64 - back),
                bits_from(left.mismatches, right.mismatches, 64 - back),
                bits_from(left.masked, right.masked, 64 - back)};
    }
};

/// The surroundings of several candidates. There is one array for each word, so that the compiler turns a
/// loop without branches over the round into vector code.
class CandidateRound {
public:
    static constexpr std::size_t size = 16;

    /// `middle` is the distance from the start of a word to its middle.
    CandidateRound(const SequencePair& forward, int middle) : forward_(forward), middle_(middle) {}

    /// Reads the first of the candidates, and prefetches those of the next round.
    [[gnu::always_inline]] void read(std::span<const Candidate> candidates) {
        for (std::size_t i = 0; i < std::min(size, candidates.size()); ++i) {
            const Point ahead = forward_middle(candidates[std::min(i + size, candidates.size() - 1)]);
            for (const Position offset : {-64, 0}) {
                forward_.target.prefetch_window(ahead.target + offset);
                forward_.query.prefetch_window(ahead.query + offset);
            }
            const Point middle = forward_middle(candidates[i]);
            target_left_.set(i, forward_.target.window(middle.target - 64));
            target_right_.set(i, forward_.target.window(middle.target));
            query_left_.set(i, forward_.query.window(middle.query - 64));
            query_right_.set(i, forward_.query.window(middle.query));
            reversed_[i] = candidates[i].strand == Strand::forward ? 0 : all_bits;
        }
        for (std::size_t i = 0; i < size; ++i) {
            left_.set(i,
                      ColumnBits::of(target_left_.get<Planes>(i), on_strand(i, query_left_, query_right_)));
            right_.set(i,
                       ColumnBits::of(target_right_.get<Planes>(i), on_strand(i, query_right_, query_left_)));
        }
    }

    /// Stale past the last candidate.
    [[gnu::always_inline]] Surroundings operator[](std::size_t i) const {
        return {left_.get<ColumnBits>(i), right_.get<ColumnBits>(i)};
    }

private:
    struct Triples {
        std::array<std::array<std::uint64_t, size>, 3> words{};

        template <class Triple>
        [[gnu::always_inline]] Triple get(std::size_t i) const {
            return {words[0][i], words[1][i], words[2][i]};
        }
        [[gnu::always_inline]] void set(std::size_t i, const auto& triple) {
            const auto& [first, second, third] = triple;
            words[0][i] = first;
            words[1][i] = second;
            words[2][i] = third;
        }
    };

    [[gnu::always_inline]] Point forward_middle(const Candidate& candidate) const {
        const Position query = candidate.start.query + middle_;
        const Position reversed = candidate.strand == Strand::forward ? 0 : 1;
        return {candidate.start.target + middle_, query + reversed * (forward_.query.length() - 2 * query)};
    }

    [[gnu::always_inline]] Planes on_strand(std::size_t i, const Triples& own,
                                            const Triples& opposite) const {
        const auto pick = [&](std::uint64_t a, std::uint64_t b) { return a ^ ((a ^ b) & reversed_[i]); };
        const auto plain = own.get<Planes>(i);
        const Planes mirror = reverse_complement(opposite.get<Planes>(i));
        return {pick(plain.pyrimidine, mirror.pyrimidine), pick(plain.keto, mirror.keto),
                pick(plain.masked, mirror.masked)};
    }

    SequencePair forward_;
    int middle_;
    Triples target_left_, target_right_;
    Triples query_left_, query_right_;            // on the forward strand
    std::array<std::uint64_t, size> reversed_{};  // all bits or none
    Triples left_, right_;
};

}  // namespace orthoweave
