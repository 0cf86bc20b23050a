#pragma once

#include "lib/core/clip.hpp"

namespace orthoweave {

/// A small dot plot of its own, such as the gap of a chain, with positions counted from its corner. It has
/// its sequences both as letters and packed.
struct GapPlot {
    GapPlot(std::string target, std::string query);

    SequencePair views() const { return genomes.views({}); }
    Rectangle whole() const { return views().whole(); }

    SpanLetters letters;
    GenomePair genomes;
};

/// The stretches to cut out of the two sequences of a plot.
struct Cuts {
    IntervalSet target;
    IntervalSet query;
};

/// The runs of lower case and of ambiguous letters that are too long for an alignment to cross with ease.
IntervalSet masked_runs(std::string_view letters);

/// What is left of a part of a sequence when some stretches are cut out, and the way back.
class Remainder {
public:
    Remainder(std::string_view letters, Interval part, std::span<const Interval> cuts);

    const std::string& letters() const { return letters_; }
    /// The number of kept bases before a position of the whole.
    Position from_whole(Position position) const;
    /// Where a kept base lies in the whole, from there up to the next cut.
    Interval to_whole(Position position) const;

private:
    std::string letters_;
    IntervalSet kept_;
    std::vector<Position> starts_;  // in `letters_`, of each kept stretch
};

/// Blocks between two remainders, in the positions of the whole sequences. Each cut makes a gap.
std::vector<Block> to_whole(std::span<const Block> blocks, const Remainder& target, const Remainder& query);

constexpr Rectangle area_between(Point from, Point to) {
    return {{from.target, to.target}, {from.query, to.query}};
}
constexpr Point first_corner(const Rectangle& area) { return {area.target.begin, area.query.begin}; }
constexpr Point last_corner(const Rectangle& area) { return {area.target.end, area.query.end}; }
constexpr Position shorter_side(const Rectangle& area) {
    return std::min(area.target.length(), area.query.length());
}
constexpr Position longer_side(const Rectangle& area) {
    return std::max(area.target.length(), area.query.length());
}

inline void append_blocks(std::vector<Block>& blocks, std::span<const Block> more) {
    for (const Block& block : more) append_block(blocks, block);
}

}  // namespace orthoweave
