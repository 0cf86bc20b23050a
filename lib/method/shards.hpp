#pragma once

#include <set>
#include <string>

#include "lib/seed/seed.hpp"

namespace orthoweave {

/// Which shards of a search some records come from. In a header it is the setting `shards`, such as `1,3/4`.
/// Records of a whole search have no such setting.
class ShardSet {
public:
    ShardSet() = default;
    explicit ShardSet(Shard shard);
    /// Throws a `UsageError` if the text is not of that form. An empty one is a whole search.
    explicit ShardSet(std::string_view text);

    /// Adds the shards of more records. Together with a whole search they are one too. Throws an `Error` if
    /// the two were split into different numbers of shards.
    void add(const ShardSet& other);

    bool is_whole() const { return std::ssize(present_) == count_; }
    /// Empty for a whole search.
    std::string text() const;
    /// As a message would say it: `shard 2 of 3`.
    std::string missing() const;

private:
    std::set<Position> present_;  // counted from 1
    Position count_ = 0;
};

}  // namespace orthoweave
