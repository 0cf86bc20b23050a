#include "lib/stack/windows.hpp"

#include "lib/core/reshape.hpp"

namespace orthoweave {

Alignment* WindowCutter::peek() {
    if (taken_ == batch_.size() && !ended_) {
        batch_ = source_();
        taken_ = 0;
        ended_ = batch_.empty();
    }
    return ended_ ? nullptr : &batch_[taken_];
}

Position WindowCutter::best_cut(Interval choices) const {
    constexpr Position enough = 16;  // bases to the nearer end of a block
    std::vector<Position> firmness(choices.length());
    for (const auto& alignment : held_) {
        for (const Block& block : clip_to_target(alignment->blocks, choices)) {
            for (Position i = 0; i < block.length; ++i)
                firmness[block.target + i - choices.begin] += std::min({i, block.length - i, enough});
        }
    }
    return choices.begin + (std::ranges::max_element(firmness) - firmness.begin());
}

std::optional<StackWindow> WindowCutter::next() {
    constexpr Position shortest = 36'000;
    constexpr Position longest = 44'000;
    const bool has_bases = genomes_.species.front().bases != nullptr;
    const auto continues_record = [&] { return peek() != nullptr && peek()->pairing.target == record_; };
    if (left_.empty() || (!has_bases && held_.empty() && !continues_record())) {
        if (peek() == nullptr) return std::nullopt;
        record_ = peek()->pairing.target;
        left_ = {0, genomes_.reference_records[record_].length};
    }
    if (!has_bases && held_.empty()) left_.begin = std::max(left_.begin, peek()->begin().target);

    while (continues_record() && peek()->begin().target < left_.begin + longest)
        held_.push_back(std::make_shared<const Alignment>(std::move(batch_[taken_++])));
    const Position end =
        left_.length() <= longest ? left_.end : best_cut(shifted({shortest, longest}, left_.begin));
    StackWindow window{record_, {left_.begin, end}, held_};
    left_.begin = end;
    std::erase_if(held_, [&](const auto& alignment) { return alignment->end().target <= end; });
    return window;
}

}  // namespace orthoweave
