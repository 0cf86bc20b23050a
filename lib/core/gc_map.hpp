#pragma once

#include "lib/core/genome.hpp"
#include "lib/core/intervals.hpp"
#include "lib/core/scoring.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace orthoweave {

/// The G+C content round each place of a genome: for each tile, that of the 11 tiles centred on it. It
/// depends on the record alone and not on its case, so every tool finds the same classes.
class GcMap {
public:
    static constexpr Position tile = 1000;

    explicit GcMap(const Genome& genome);

    /// Rounded down; 0 where there is no plain base.
    int percent_at(RecordId record, Position position) const {
        return percents_[first_tiles_[record] + position / tile];
    }

private:
    std::vector<std::size_t> first_tiles_;
    std::vector<std::uint8_t> percents_;
};

/// The G+C bases and all plain bases, in either case.
struct Composition {
    Position strong = 0;
    Position plain = 0;
};

Composition composition_of(const Genome& genome, Region region);

/// Which of the scoring's matrices holds where in a target. Without G+C classes there is one.
class MatrixChoice {
public:
    /// With G+C classes and no bases, a `UsageError`.
    MatrixChoice(const Scoring& scoring, const Genome& target);

    /// One for each class, with no refinements.
    const std::vector<Scoring>& scorings() const { return scorings_; }
    std::size_t class_at(RecordId record, Position position) const {
        return map_ ? classes_by_percent_[map_->percent_at(record, position)] : 0;
    }

private:
    std::vector<Scoring> scorings_;
    std::optional<GcMap> map_;
    std::array<std::uint8_t, 101> classes_by_percent_{};
};

}  // namespace orthoweave
