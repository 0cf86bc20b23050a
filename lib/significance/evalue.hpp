#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lib/core/genome.hpp"
#include "lib/core/settings.hpp"
#include "lib/significance/gumbel.hpp"

namespace orthoweave {

/// What an E-value needs to know of a genome.
struct GenomeMakeup {
    Position bases = 0;  // A, C, G and T, in either case
    Position records = 0;
    double gc = 0.5;

    /// The genome must have its bases. The G+C of a very short one is drawn towards a half.
    static GenomeMakeup of(const Genome& genome);
    BaseShares shares() const { return shares_at_gc(gc); }
    bool operator==(const GenomeMakeup&) const = default;
};

/// The two genomes that were compared.
struct SearchSpace {
    /// The setting in which it travels down a pipe, for files that do not hold the sequences.
    static constexpr std::string_view setting = "search-space";

    GenomeMakeup target;
    GenomeMakeup query;

    static SearchSpace of(const GenomePair& genomes);
    /// From the genomes if they have bases, and else from the settings, if those have it.
    static std::optional<SearchSpace> of(const GenomePair& genomes, const Settings& settings);
    /// Reads what `text` wrote. Throws an `Error` for anything else.
    static SearchSpace parse(std::string_view text);
    std::string text() const;
    bool operator==(const SearchSpace&) const = default;
};

/// Turns the scores of one search into E-values: how many alignments that good two random genomes of the same
/// sizes and compositions would have.
class EValues {
public:
    /// `dot_plots` is 2 for both strands, 1 for one, and half of that for a genome against itself.
    EValues(const Gumbel& gumbel, const SearchSpace& space, double dot_plots = 2)
        : gumbel_(gumbel), space_(space), dot_plots_(dot_plots) {}

    /// For gapped alignments. It runs the simulation of `gapped_gumbel`, and gives none where that does.
    static std::optional<EValues> estimate(const Scoring& scoring, const SearchSpace& space,
                                           double dot_plots = 2);
    /// The same for the search that the settings of a header describe, with the scores that they come to.
    static std::optional<EValues> estimate(const Scoring& scoring, const SearchSpace& space,
                                           const Settings& settings);

    /// The E-value of an alignment. For a threshold, it is the expected number of chance alignments.
    double of(Score score) const;
    /// The lowest score whose E-value is at most this.
    Score min_score(double max_evalue) const;
    const Gumbel& gumbel() const { return gumbel_; }

private:
    double log_of(Score score) const;

    Gumbel gumbel_;
    SearchSpace space_;
    double dot_plots_;
};

}  // namespace orthoweave
