#pragma once

#include "tools/alnview/places.hpp"
#include "tools/common/tool.hpp"

namespace orthoweave {

/// What alnview can do with a MAF of many species.
struct ManySpeciesView {
    const Places& places;
    std::string features_path;
    bool clip = false;
    bool sort = false;
    bool index = false;
    bool as_fasta = false;
};

/// Writes its blocks as MAF, or one row for each species as FASTA. It reads `whole` unless there is an index
/// to use.
void view_many_species(Tool& tool, const ManySpeciesView& view, InputFile& whole);

}  // namespace orthoweave
