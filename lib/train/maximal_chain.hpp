#pragma once

#include "lib/core/alignment.hpp"

#include <span>
#include <vector>

// The path of orthology through the HSPs of one target record.

namespace orthoweave {

/// Of chains with one score, that with more pairs is the better.
struct ChainWeight {
    Score score = 0;
    Position pairs = 0;

    ChainWeight operator+(ChainWeight other) const { return {score + other.score, pairs + other.pairs}; }
    auto operator<=>(const ChainWeight&) const = default;
};

inline constexpr Position longest_loose_end = 15;

struct ChainLink {
    const Segment* hsp;
    Rectangle core;  // without its ends, which may overlap those of its neighbours

    ChainWeight weight() const { return {hsp->score, hsp->block.length}; }
    bool precedes(const ChainLink& other) const {
        return core.target.end <= other.core.target.begin && core.query.end <= other.core.query.begin;
    }
};

/// Lays the query's records end to end, each on the strand and in the place of its own best chain. HSPs on
/// the other strand get no link. The links point into `hsps`, whose scores must be above 0.
std::vector<ChainLink> lay_out(std::span<const Segment> hsps);

/// In order.
std::vector<ChainLink> maximal_chain(std::span<const ChainLink> links);
ChainWeight weight_of(std::span<const ChainLink> chain);

/// The links that lie on some chain of at least this weight.
std::vector<ChainLink> on_chains_of(ChainWeight least, std::span<const ChainLink> links);

/// The HSPs of each target record.
std::vector<std::span<const Segment>> sort_by_target_record(std::span<Segment> hsps);

}  // namespace orthoweave
