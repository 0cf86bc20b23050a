#pragma once

#include <string_view>
#include <vector>

namespace orthoweave {

/// For each base, one over the chance of meeting it there in an unrelated sequence. That is its share of all
/// bases, unless the bases before it predict it better, as in a tandem repeat or a run of A and T. A match
/// there is then little evidence.
std::vector<float> base_rarities(std::string_view letters, double gc_share);

}  // namespace orthoweave
