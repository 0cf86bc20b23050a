#pragma once

#include <span>
#include <string>

#include "lib/core/repeat_map.hpp"

namespace orthoweave {

struct StrippedGenome {
    Genome genome;  // without the records that were cut away whole
    RepeatMap map;  // with the checksums left at 0
};

/// The regions may overlap and come in any order. A cut goes before a mask.
StrippedGenome strip(const Genome& genome, std::span<const Region> cuts, std::span<const Region> masks);

/// Adds the original of a record to a genome. `stripped` must have the length that the map implies.
void restore(const RepeatMap& map, RecordId id, const SequenceView& stripped, Genome& original);

/// The runs of lower case that are longer than a length.
std::vector<Region> lower_case_runs(const Genome& genome, Position longer_than);

}  // namespace orthoweave
