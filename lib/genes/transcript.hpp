#pragma once

#include "lib/genes/draft.hpp"

namespace orthoweave {

/// Projects one transcript and gives it its verdict. The positions of the result are on the query's forward
/// strand, and its findings lack the name of their sequence.
ProjectedTranscript project_transcript(const TranscriptModel& model, const Locus& locus, bool may_search,
                                       double spared_ends, const GeneticCode& code);

}  // namespace orthoweave
