#include "lib/method/target.hpp"

namespace orthoweave {

SharedGenome prepared_target(SharedGenome genome, const Parameters& parameters, const Context& /*context*/) {
    if (!parameters.unmask) return genome;
    auto unmasked = std::make_shared<Genome>(*genome);
    unmasked->unmask();
    return unmasked;
}

SharedGenome prepared_query(SharedGenome genome, const Parameters& parameters, const Context& context) {
    genome = prepared_target(std::move(genome), parameters, context);
    return parameters.reverse_query ? std::make_shared<Genome>(genome->reversed()) : genome;
}

Target::Target(SharedGenome genome, Parameters parameters, const Context& context)
    : parameters_(std::move(parameters)), genome_(prepared_target(std::move(genome), parameters_, context)) {}

}  // namespace orthoweave
