#pragma once

#include "lib/core/site.hpp"
#include "lib/liftover/liftover.hpp"

namespace orthoweave::variants {

/// Takes a site from the target of the chains to their query, whose bases must be known. The query's own
/// allele comes first in the result, and is added if the site did not have it. Indels are moved left.
///
/// With the target's bases too, the site's first allele is checked, and an indel is lifted only if the same
/// chain would take it back unchanged.
SiteImages lift_site(const Site& site, const Liftover& liftover);

}  // namespace orthoweave::variants
