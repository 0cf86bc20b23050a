#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>

namespace orthoweave {

using Position = std::int64_t;
using Score = std::int64_t;
using RecordId = std::uint32_t;

/// Far above any genome, and low enough that sums of positions and their gap costs cannot overflow.
inline constexpr Position max_position = Position{1} << 40;

enum class Strand : std::uint8_t { forward, reverse };

constexpr char strand_sign(Strand strand) { return strand == Strand::forward ? '+' : '-'; }

constexpr Strand opposite(Strand strand) {
    return strand == Strand::forward ? Strand::reverse : Strand::forward;
}

/// Zero-based, with the end excluded.
struct Interval {
    Position begin = 0;
    Position end = 0;

    constexpr Position length() const { return end - begin; }
    constexpr bool empty() const { return end <= begin; }
    constexpr bool contains(Position position) const { return begin <= position && position < end; }
    constexpr bool contains(Interval other) const { return begin <= other.begin && other.end <= end; }
    constexpr bool overlaps(Interval other) const { return begin < other.end && other.begin < end; }
    constexpr auto operator<=>(const Interval&) const = default;
};

constexpr Interval intersection(Interval a, Interval b) {
    return {std::max(a.begin, b.begin), std::min(a.end, b.end)};
}

constexpr Interval hull(Interval a, Interval b) {
    return {std::min(a.begin, b.begin), std::max(a.end, b.end)};
}

constexpr Interval widened(Interval span, Position margin) {
    return {span.begin - margin, span.end + margin};
}

constexpr Interval shifted(Interval span, Position by) { return {span.begin + by, span.end + by}; }

constexpr Interval on_other_strand(Interval span, Position sequence_length) {
    return {sequence_length - span.end, sequence_length - span.begin};
}

/// From the forward strand to the given one, or back.
constexpr Interval on_strand(Interval span, Strand strand, Position sequence_length) {
    return strand == Strand::forward ? span : on_other_strand(span, sequence_length);
}

constexpr Position round_up(Position value, Position multiple) {
    return (value + multiple - 1) / multiple * multiple;
}

/// A place in the dot plot of one pair of sequences: the bases of each that lie before it.
struct Point {
    Position target = 0;
    Position query = 0;

    constexpr Position diagonal() const { return target - query; }
    constexpr Position antidiagonal() const { return target + query; }
    constexpr auto operator<=>(const Point&) const = default;
};

struct Rectangle {
    Interval target;
    Interval query;

    constexpr bool contains(const Rectangle& other) const {
        return target.contains(other.target) && query.contains(other.query);
    }
    constexpr bool operator==(const Rectangle&) const = default;
};

enum class Direction : std::int8_t { left = -1, right = 1 };

}  // namespace orthoweave
