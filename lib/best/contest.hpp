#pragma once

#include <deque>
#include <functional>
#include <map>

#include "lib/core/alignment.hpp"

namespace orthoweave {

/// Alignments bid for the bases of one target record, in order of their starts. The highest bid wins a base,
/// and the earlier of two equal ones. Memory follows the longest alignment: one that holds no base is let go.
class Contest {
public:
    struct Entry {
        Alignment alignment;
        std::shared_ptr<const SpanLetters> letters;
    };

    /// Takes each longest run of bases that one alignment has won, in order.
    using Award = std::function<void(std::uint64_t entry_number, const Entry& entry, Interval bases)>;

    Contest(Score bid_to_beat, Award award) : bid_to_beat_(bid_to_beat), award_(std::move(award)) {}

    /// With a bid for each target base of the alignment's span.
    void enter(Entry entry, std::span<const Score> bids);
    /// Awards all that is left. The next entry may then start anywhere.
    void finish();

    /// Entries are numbered as they come. None before this one will be awarded anything more.
    std::uint64_t first_contender() const {
        return contenders_.empty() ? next_number_ : contenders_.begin()->first;
    }

private:
    struct Contender {
        std::uint64_t number;
        Entry entry;
        Position bases_held = 0;
    };

    struct Base {
        Score bid;
        Contender* holder;
    };

    void close_until(Position position);
    void award_run();
    void release(Contender* contender, Position bases);

    Score bid_to_beat_;
    Award award_;
    std::map<std::uint64_t, Contender> contenders_;
    std::uint64_t next_number_ = 0;
    std::deque<Base> open_;  // from `run_.end` on
    Interval run_;           // closed, and not yet awarded
    Contender* run_holder_ = nullptr;
};

}  // namespace orthoweave
