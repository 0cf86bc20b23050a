#include "lib/method/shards.hpp"

#include <fmt/format.h>

#include "lib/core/error.hpp"
#include "lib/core/text.hpp"
#include "lib/core/values.hpp"

namespace orthoweave {

ShardSet::ShardSet(Shard shard) : present_{shard.index + 1}, count_(shard.count) {}

ShardSet::ShardSet(std::string_view text) {
    if (text.empty()) return;
    const auto halves = split_list(text, '/');
    if (halves.size() != 2) throw UsageError(fmt::format("{} is not of the form 1,3/4", excerpt(text)));
    count_ = integer_value(halves[1], 1, max_shards);
    for (const std::string_view number : split_list(halves[0]))
        present_.insert(integer_value(number, 1, count_));
}

void ShardSet::add(const ShardSet& other) {
    if (is_whole() || other.is_whole()) {
        *this = {};
    } else if (count_ == other.count_) {
        present_.insert(other.present_.begin(), other.present_.end());
    } else {
        throw Error(fmt::format("it is from a search in {} shards, and the inputs before it from one in {}",
                                other.count_, count_));
    }
}

std::string ShardSet::text() const {
    return is_whole() ? "" : fmt::format("{}/{}", fmt::join(present_, ","), count_);
}

std::string ShardSet::missing() const {
    constexpr std::size_t most_named = 10;
    std::vector<Position> absent;
    for (Position number = 1; number <= count_; ++number) {
        if (!present_.contains(number)) absent.push_back(number);
    }
    const std::size_t named = std::min(absent.size(), most_named);
    return fmt::format(
        "shard{} {}{} of {}", absent.size() == 1 ? "" : "s", fmt::join(std::span(absent).first(named), ", "),
        named < absent.size() ? fmt::format(" and {} more", absent.size() - named) : "", count_);
}

}  // namespace orthoweave
