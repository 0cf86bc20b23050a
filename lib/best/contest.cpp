#include "lib/best/contest.hpp"

#include <utility>

namespace orthoweave {

void Contest::enter(Entry entry, std::span<const Score> bids) {
    close_until(entry.alignment.begin().target);
    const std::uint64_t number = next_number_++;
    Contender& contender = contenders_.emplace(number, Contender{number, std::move(entry)}).first->second;
    if (open_.size() < bids.size()) open_.resize(bids.size(), {bid_to_beat_, nullptr});
    auto base = open_.begin();
    for (const Score bid : bids) {
        if (bid > base->bid) {
            release(base->holder, 1);
            *base = {bid, &contender};
            ++contender.bases_held;
        }
        ++base;
    }
    release(&contender, 0);
}

void Contest::finish() {
    close_until(max_position + 1);
    run_ = {};
}

void Contest::close_until(Position position) {
    for (; run_.end < position && !open_.empty(); ++run_.end, open_.pop_front()) {
        if (open_.front().holder == run_holder_) continue;
        award_run();
        run_holder_ = open_.front().holder;
    }
    if (run_.end >= position) return;
    award_run();
    run_ = {position, position};
}

void Contest::award_run() {
    if (run_holder_ != nullptr) award_(run_holder_->number, run_holder_->entry, run_);
    release(std::exchange(run_holder_, nullptr), run_.length());
    run_.begin = run_.end;
}

void Contest::release(Contender* contender, Position bases) {
    if (contender != nullptr && (contender->bases_held -= bases) == 0)
        contenders_.erase(std::uint64_t{contender->number});
}

}  // namespace orthoweave
