#pragma once

#include <functional>

#include "formats/sorter.hpp"
#include "formats/variants/vcf_output.hpp"
#include "formats/variants/vcf_reader.hpp"
#include "lib/core/site.hpp"

namespace orthoweave {

struct VcfLift {
    GenomePair genomes;  // the old one, which may be only names, and the new one
    std::function<SiteImages(const Site&)> lift_site;
    std::function<AlignmentSorter(AlignmentOrder)> make_sorter;
    VcfOutput& lifted;
    VcfOutput* rejected;  // may be null
    Warn warn;
    Warn note;
};

/// Writes each record of a VCF at its place in the new genome, in that genome's order. A record that has no
/// place goes to `rejected` as it was, with the reason in FILTER. It tells the user what happened to how
/// many.
void lift_vcf(LineReader& lines, const VcfLift& lift);

}  // namespace orthoweave
