#pragma once

#include "lib/splice/model.hpp"
#include "lib/splice/options.hpp"

#include <optional>
#include <vector>

namespace orthoweave {

/// Looks for exons that the genome's words have missed: from 8-mers, and from three bases beside a splice
/// site.
class ExonSearch {
public:
    /// The few likeliest matches within an area. One that lies far from `origin` in the target needs more
    /// evidence; with no origin, all count as far as the area is wide.
    std::vector<Block> find(const SequencePair& pair, const Rectangle& area, std::optional<Position> origin,
                            const SpliceOptions& options);

private:
    /// The positions of a stretch of the transcript, by the word that starts there.
    class Words {
    public:
        explicit Words(int length) : length_(length), last_(std::size_t{1} << 2 * length) {}

        void load(const std::uint8_t* codes, Position count);
        template <class Visit>
        void for_each(std::uint32_t word, Visit visit) const {
            constexpr int most = 8;  // of a simple repeat
            int seen = 0;
            for (std::uint32_t at = last_[word]; at != 0 && seen < most; at = earlier_[at], ++seen)
                visit(Position{at} - 1);
        }
        bool has(std::uint32_t word) const { return last_[word] != 0; }

    private:
        int length_;
        std::vector<std::uint16_t> last_;  // positions count from 1
        std::vector<std::uint16_t> earlier_;
        std::vector<std::uint32_t> loaded_;
    };

    Words long_words_{8};
    Words short_words_{3};
    Codes target_;
    Codes query_;
    std::vector<std::uint8_t> marks_;
    std::vector<std::uint32_t> sites_;
};

}  // namespace orthoweave
