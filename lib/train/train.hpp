#pragma once

#include "lib/core/gc_map.hpp"
#include "lib/train/markov.hpp"

#include <optional>
#include <vector>

namespace orthoweave {

enum class TrainingModel { counts, markov };

struct TrainOptions {
    static constexpr double paper_identity = 70;

    /// In percent: stronger HSPs are found with any scores, and are left out. With none, it is the paper's,
    /// or as much higher as keeps half of the pairs, and a prior is added to the counts.
    std::optional<double> max_identity = paper_identity;
    Position min_pairs = 1000;
    Symmetries symmetries;
    TrainingModel model = TrainingModel::counts;
    std::optional<double> time;  // of the Markov model's matrix; by default that of all pairs together
    int gc_bins = 1;             // classes with equal shares of the pairs
    std::vector<int> gc_limits;  // or else where each class but the first begins, rising
    bool context = false;

    bool has_gc_classes() const { return gc_bins > 1 || !gc_limits.empty(); }
};

struct TrainedScores {
    Scoring scoring;   // the matrix and its refinements, all on one scale
    double scale = 0;  // score units in a natural unit of log-odds
    std::vector<Observation> used;
    double max_identity = 0;
    std::size_t too_alike = 0;
    PairTable counts{};
    std::optional<MarkovFit> markov;
    double time = 0;  // of the Markov model's matrix
};

/// Throws an `Error` that names the remedy if the data are too few. G+C classes need the map.
TrainedScores train_scores(std::vector<Observation> observations, const TrainOptions& options,
                           const GcMap* gc_map);

/// What alignments show of gaps.
struct GapCounts {
    Position pairs = 0;
    Position gaps = 0;
    Position gap_bases = 0;

    void add(const Alignment& alignment);
    /// Ignores a length of 0, and one above the longest.
    void add_gap(Position length, Position longest) {
        if (length == 0 || length > longest) return;
        ++gaps;
        gap_bases += length;
    }
    GapCounts& operator+=(const GapCounts& other) {
        return *this = {pairs + other.pairs, gaps + other.gaps, gap_bases + other.gap_bases};
    }
};

/// Sets the gap penalties to the log-odds of a geometric model, if there are gaps enough. Otherwise they are
/// HOXD70's, on the new scale. Says which.
bool set_gap_penalties(TrainedScores& trained, const GapCounts& counts);

/// The score on the new scale that chance reaches as seldom as it does this one under HOXD70.
Score on_scale_of(const TrainedScores& trained, Score under_hoxd70);

}  // namespace orthoweave
