#pragma once

#include "formats/records.hpp"
#include "lib/core/band.hpp"

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace orthoweave {

/// Gives each pair its band.
class Guides {
public:
    /// With no margin, a band is the whole dot plot.
    Guides(GenomePair genomes, std::optional<Position> margin)
        : genomes_(std::move(genomes)), margin_(margin) {}

    /// Without this, globalign's method makes each guide.
    void read(RecordReader& alignments, const std::string& path);

    Band band_of(Pairing pairing) const;
    /// Along the straight way, which costs nothing to find.
    Band rough_band(Pairing pairing, std::optional<Position> margin) const;

private:
    std::vector<Block> guide_of(Pairing pairing) const;

    GenomePair genomes_;
    std::optional<Position> margin_;
    std::string path_;
    std::map<Pairing, std::vector<Alignment>> given_;
};

}  // namespace orthoweave
