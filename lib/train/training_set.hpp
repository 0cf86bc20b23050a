#pragma once

#include "lib/seed/seed.hpp"
#include "lib/train/train.hpp"

#include <map>
#include <string>
#include <utility>
#include <vector>

namespace orthoweave {

/// The target's bases that must not be learnt from, by the name of their record.
using Exclusions = std::map<std::string, IntervalSet, std::less<>>;

/// A record for each region of the target, with its excluded bases in lower case.
std::shared_ptr<const Genome> masked_excerpts(const Genome& target, std::span<const Region> regions,
                                              const Exclusions& exclusions);

/// Finds trusted HSPs between a sample of the target and the whole query.
class TrainingSearch {
public:
    TrainingSearch(const GenomePair& genomes, const Exclusions& exclusions, Position sample_bases,
                   std::optional<Score> unit_threshold, Context context);

    Position sampled_bases() const { return searched_.target->total_length(); }
    Score unit_threshold() const { return unit_threshold_; }

    /// The maximal chain at +1 and -1, or under trained scores at the same odds against chance.
    std::vector<Observation> observe(const TrainedScores* trained = nullptr);
    /// Of gapped alignments grown from the last chain.
    GapCounts count_gaps(const TrainedScores& trained) const;

private:
    std::vector<Region> sample_;
    GenomePair searched_;       // a target record for each region of the sample
    Score unit_threshold_ = 0;  // of an HSP at +1 and -1
    SeedOptions seeds_;
    Context context_;
    std::vector<Segment> chain_;
};

/// Of gapped alignments grown from HSPs under a trained matrix, with the usual gap costs on its scale.
GapCounts count_gaps_round(std::vector<Segment> hsps, const GenomePair& genomes, const TrainedScores& trained,
                           const Context& context);

/// Takes the gap-free blocks of any number of alignments, and holds an even share of them.
class BlockSample {
public:
    BlockSample(const Exclusions& exclusions, Position most_pairs, bool unmask)
        : exclusions_(exclusions), most_pairs_(most_pairs), unmask_(unmask) {}

    void add(const Alignment& alignment, const GenomePair& genomes);
    std::vector<Observation> take() { return std::move(held_); }

private:
    bool is_chosen(const Block& block) const;

    const Exclusions& exclusions_;
    Position most_pairs_;
    bool unmask_;
    std::vector<Observation> held_;
    Position held_pairs_ = 0;
    int halvings_ = 0;
};

}  // namespace orthoweave
