#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"
#include "lib/core/scoring.hpp"

namespace orthoweave {

/// A gap-free run of aligned pairs. Query positions count along the aligned strand.
struct Block {
    Position target = 0;
    Position query = 0;
    Position length = 0;

    constexpr Point begin() const { return {target, query}; }
    constexpr Point end() const { return {target + length, query + length}; }
    constexpr Interval target_span() const { return {target, target + length}; }
    constexpr Interval query_span() const { return {query, query + length}; }
    /// Its pairs whose query base lies in the span. The length is not above 0 if there are none.
    constexpr Block within_query(Interval span) const {
        const Interval kept = intersection(query_span(), span);
        return {kept.begin + begin().diagonal(), kept.begin, kept.length()};
    }
    constexpr auto operator<=>(const Block&) const = default;
};

/// A seed hit, which has no score, or a high-scoring segment pair (HSP).
struct Segment {
    Pairing pairing;
    Block block;
    Score score = 0;

    constexpr bool operator==(const Segment&) const = default;
};

/// The letters under a rectangle of the dot plot, without gaps.
struct SpanLetters {
    Point origin;
    std::string target;
    std::string query;

    std::string_view target_at(Interval span) const {
        return std::string_view(target).substr(span.begin - origin.target, span.length());
    }
    std::string_view query_at(Interval span) const {
        return std::string_view(query).substr(span.begin - origin.query, span.length());
    }
};

/// How sure it is that the query bases of an alignment belong at its place in the target.
struct Mapping {
    int quality = 0;         // -10 log10 of the chance that they belong elsewhere
    bool secondary = false;  // a better alignment has most of the same query bases

    bool operator==(const Mapping&) const = default;
};

/// What some formats say of an alignment as a whole. A piece of it has none of this.
struct Remarks {
    std::string id;                      // a chain's
    std::optional<Position> matches;     // as stated, for when there are no letters to count
    std::optional<IntervalSet> introns;  // of a transcript: each lies within a gap in the target
    std::optional<Strand> gene_strand;   // in the target
    std::optional<double> evalue;        // how many alignments this good chance alone would give
    std::optional<Mapping> mapping;

    bool is_transcript() const { return introns.has_value(); }
    bool operator==(const Remarks&) const = default;
};

/// Between two blocks lie the unaligned bases of the target, then those of the query: a gap each.
struct Alignment {
    Pairing pairing;
    Score score = 0;
    std::vector<Block> blocks;  // at least one, in order, none empty and no two that could be one
    bool inner = false;         // found between two stronger alignments
    std::shared_ptr<const SpanLetters> carried;  // where the genomes have no bases
    Remarks remarks;

    Point begin() const { return blocks.front().begin(); }
    Point end() const { return blocks.back().end(); }
    Interval target_span() const { return {begin().target, end().target}; }
    Interval query_span() const { return {begin().query, end().query}; }
    Position aligned_pairs() const;

    bool operator==(const Alignment& other) const {
        return pairing == other.pairing && score == other.score && blocks == other.blocks &&
               inner == other.inner;
    }
};

/// Adds a block at the end, joining it to the last one if they touch. An empty block is ignored.
void append_block(std::vector<Block>& blocks, Block block);

void shift(std::span<Block> blocks, Point by);
/// Counts both sequences along their other strands.
void mirror(std::span<Block> blocks, Point lengths);

Alignment to_alignment(const Segment& segment);
/// Of an alignment with one block.
Segment to_segment(const Alignment& alignment);

/// By query, strand, target and position: the order in which lastz wants segments.
bool query_order(const Segment& a, const Segment& b);
/// By target and position, with every tie broken.
bool target_order(const Alignment& a, const Alignment& b);

inline bool has_letters(const Alignment& alignment, const GenomePair& genomes) {
    return alignment.carried || genomes.has_bases();
}

/// The letters that an alignment carries, or else those of the genomes. With neither, a `UsageError`.
std::shared_ptr<const SpanLetters> letters_of(const Alignment& alignment, const GenomePair& genomes);
SpanLetters letters_of(std::span<const Block> blocks, const SequencePair& sequences);

/// Aligned pairs of the same plain base, in either case.
Position count_matches(std::span<const Block> blocks, const SpanLetters& letters);

class AlignmentScorer {
public:
    explicit AlignmentScorer(const Scoring& scoring) : scoring_(scoring), columns_(scoring) {}

    const Scoring& scoring() const { return scoring_; }
    const LetterScores& columns() const { return columns_; }
    Score gap_cost(const Block& before, const Block& after) const {
        return scoring_.gap_cost(after.target - before.end().target) +
               scoring_.gap_cost(after.query - before.end().query);
    }
    Score score(std::span<const Block> blocks, const SpanLetters& letters) const;

private:
    Scoring scoring_;
    LetterScores columns_;
};

}  // namespace orthoweave
