#pragma once

#include "lib/train/evidence.hpp"
#include "lib/train/pair_model.hpp"
#include "lib/train/trial_sample.hpp"

// Training that checks its own result: scores are learnt from one half of a sample, and kept only if they
// align the other half as well as the stock scores do.

namespace orthoweave {

struct FitOptions {
    /// The preset whose seeds are used, and whose scores are the ones to beat. With none, the seeds are the
    /// default ones, and the scores to beat are HOXD70 and HoxD55.
    std::string preset;
    Position sample_bases = 4'000'000;
    Position min_pairs = 1000;  // with fewer, nothing is trained
    Symmetries symmetries;
    /// For a run that is about to start: spend about a tenth of its time, and keep only a clear gain.
    bool quick = false;
    Exclusions exclusions;
};

/// One set of scores, and how it did.
struct Candidate {
    std::string name;
    Parameters parameters;
    bool is_trained = false;
    std::optional<Yield> held_out;  // none if it was not tried, since it aligns such genomes by chance
    std::optional<Yield>
        overall;  // on the whole pair or, if that is larger, the whole sample; only where needed
};

struct FittedScores {
    SearchSpace space;
    Position training_bases = 0;  // both are 0 if the target is too small for a quick training
    Position held_out_bases = 0;
    bool sample_is_whole = false;
    Evidence evidence;
    std::vector<Candidate> candidates;  // the stock scores come first
    std::size_t chosen = 0;

    const Candidate& result() const { return candidates[chosen]; }
};

/// The genomes must have their masks.
FittedScores fit_scores(const GenomePair& genomes, const FitOptions& options, const Context& context);

}  // namespace orthoweave
