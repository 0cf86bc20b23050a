#pragma once

#include "formats/annotation/bed_layout.hpp"
#include "lib/liftover/features.hpp"
#include "tools/common/runner.hpp"

namespace orthoweave {

struct AnnotationLift {
    const Liftover& liftover;
    BlockRule rule;
    BedColumns columns;
    OutputFile& mapped;
    OutputFile* unmapped;  // may be null
};

/// Lifts a file of BED, GFF3 or GTF, and tells the user of whatever did not come across whole.
void lift_annotation(LineReader& lines, const AnnotationLift& lift, Runner& runner);

}  // namespace orthoweave
