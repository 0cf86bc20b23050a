#pragma once

#include <mutex>

#include "lib/core/alignment.hpp"

// BLASTZ cuts out the repeats that are younger than the split of two species, and needs RepeatMasker to tell
// their age. The genome itself tells it too: a young copy still shares many words with its relatives, and an
// old one few.

namespace orthoweave {

/// Finds the young repeats of one genome. Threads may share it.
class YoungRepeats {
public:
    explicit YoungRepeats(const Genome& genome) : genome_(genome) {}

    /// The masked stretches of some letters, from either strand of the genome, that are rich in its commonest
    /// words.
    IntervalSet within(std::string_view letters) const;

private:
    void count_words() const;

    const Genome& genome_;
    // The words of a sample of the masked DNA are counted when they are first needed.
    mutable std::once_flag counted_;
    mutable std::vector<bool> is_common_;  // by hash
};

}  // namespace orthoweave
