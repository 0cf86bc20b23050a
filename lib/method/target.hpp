#pragma once

#include "lib/method/parameters.hpp"

namespace orthoweave {

using SharedGenome = std::shared_ptr<const Genome>;

/// A genome as the search sees it in the target's place, and in the query's. Each gives the genome itself
/// where the parameters change nothing.
SharedGenome prepared_target(SharedGenome genome, const Parameters& parameters, const Context& context);
SharedGenome prepared_query(SharedGenome genome, const Parameters& parameters, const Context& context);

/// A genome that is made ready once, and that any number of queries are then aligned to. Its index is built
/// by the first search. Several threads may search it at a time.
class Target {
public:
    Target(SharedGenome genome, Parameters parameters, const Context& context = {});

    /// With the mask in lower case.
    const SharedGenome& genome() const { return genome_; }
    const Parameters& parameters() const { return parameters_; }

private:
    friend class Aligner;

    Parameters parameters_;
    SharedGenome genome_;
    mutable KeptIndex index_;
};

}  // namespace orthoweave
