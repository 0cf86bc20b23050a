#pragma once

#include "lib/method/parameters.hpp"

namespace orthoweave {

using SharedGenome = std::shared_ptr<const Genome>;

/// A genome that is made ready once, and that any number of queries are then aligned to. Its index is built
/// by the first search. Several threads may search it at a time.
class Target {
public:
    Target(SharedGenome genome, Parameters parameters, const Context& context = {});

    /// With the mask in lower case.
    const SharedGenome& genome() const { return genome_; }
    const Parameters& parameters() const { return parameters_; }

    /// Another genome, unmasked and masked as this one was, and reversed if the parameters say so.
    SharedGenome as_query(SharedGenome genome, const Context& context = {}) const;

private:
    friend class Aligner;

    Parameters parameters_;
    SharedGenome genome_;
    mutable KeptIndex index_;
};

}  // namespace orthoweave
