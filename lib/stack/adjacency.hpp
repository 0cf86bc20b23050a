#pragma once

#include <deque>
#include <map>

#include "lib/core/multiple.hpp"
#include "lib/core/stage.hpp"

namespace orthoweave {

/// Says for each row how it joins its species' rows before and after, and adds the species that are absent
/// between two rows that join: MAF's `i` and `e` lines. Rows join across at most 50 kb of either genome, so
/// that is all of the reference that it holds back.
class AdjacencyMarker {
public:
    explicit AdjacencyMarker(Sink<MultipleBlock> sink) : sink_(std::move(sink)) {}

    /// In the order of the reference.
    void add(MultipleBlock block);
    void finish();

private:
    struct RowPlace {
        std::size_t block;  // counted from the first of all
        std::size_t row;
    };

    void pass_on_first();

    Sink<MultipleBlock> sink_;
    std::deque<MultipleBlock> held_;
    std::size_t passed_ = 0;
    std::map<std::string, RowPlace, std::less<>> last_rows_;  // by species
};

}  // namespace orthoweave
