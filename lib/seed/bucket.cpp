#include "lib/seed/bucket.hpp"

#include <limits>

#include "lib/core/error.hpp"
#include "lib/seed/word_kernels.hpp"

namespace orthoweave {

void Bucket::load(std::span<const WordIndex> strands, std::size_t bucket, const WordLayout& layout) {
    groups_.resize(layout.key_count());
    keys_.resize(layout.key_count() + 1);
    for (const std::uint16_t key : keys()) groups_[key] = {};

    std::size_t total = 0;
    forward_count_ = 0;
    for (const WordIndex& index : strands) {
        const std::size_t count = index.count(bucket);
        if (total + count > std::numeric_limits<std::uint32_t>::max()) {
            throw Error("over four billion seed words fall into one bucket; use a heavier --pattern");
        }
        if (total + count + slack > flanks_.size()) {
            listed_positions_.resize(total + count);
            listed_keys_.resize(total + count);
            listed_flanks_.resize(total + count);
            listed_as_.resize(total + count);
            flanks_.resize(total + count + slack);
        }
        index.copy_positions(bucket, listed_positions_.data() + total);
        read_words(index.source().view(), std::span(listed_positions_).subspan(total, count), layout,
                   listed_keys_.data() + total, listed_flanks_.data() + total);
        total += count;
        if (index.source().strand == Strand::forward) forward_count_ = total;
    }
    size_ = total;
    group_by_key();
}

void Bucket::group_by_key() {
    Group* groups = groups_.data();
    std::size_t distinct = 0;
    for (const std::uint16_t key : std::span(listed_keys_).first(size_)) {
        keys_[distinct] = key;
        distinct += groups[key].count++ == 0 ? 1 : 0;
    }
    key_count_ = distinct;

    // Each group starts out at its end, and is filled backwards.
    std::uint32_t end = 0;
    for (const std::uint16_t key : keys()) groups[key].begin = end += groups[key].count;
    for (std::size_t listed = size_; listed-- > 0;) {
        const std::uint32_t word = --groups[listed_keys_[listed]].begin;
        flanks_[word] = listed_flanks_[listed];
        listed_as_[word] = static_cast<std::uint32_t>(listed);
    }
}

}  // namespace orthoweave
