#include "lib/method/target.hpp"

namespace orthoweave {
namespace {

SharedGenome with_mask(SharedGenome genome, const Parameters& parameters, const Context& context) {
    if (parameters.unmask) {
        auto unmasked = std::make_shared<Genome>(*genome);
        unmasked->unmask();
        genome = std::move(unmasked);
    }
    if (!finds_repeats(parameters.mask)) return genome;
    return mask_repeats(std::move(genome), {parameters.mask}, context.threads).genome;
}

}  // namespace

Target::Target(SharedGenome genome, Parameters parameters, const Context& context)
    : parameters_(std::move(parameters)), genome_(with_mask(std::move(genome), parameters_, context)) {}

SharedGenome Target::as_query(SharedGenome genome, const Context& context) const {
    if (parameters_.seed.self) return genome_;
    if (parameters_.reverse_query) genome = std::make_shared<Genome>(genome->reversed());
    return with_mask(std::move(genome), parameters_, context);
}

}  // namespace orthoweave
