#pragma once

#include "formats/records.hpp"
#include "formats/sequence/genome_builder.hpp"
#include "lib/core/columns.hpp"

namespace orthoweave {

/// What lastz's output says of a run, beyond the alignments and the parameters.
struct LastzStyle {
    struct Record {
        std::string name;
        RecordSource source;  // with the title as LAV shows it
        Interval range;
    };
    struct Side {
        std::string file;
        std::vector<Record> records;  // as the genome has them
    };

    std::string program;
    std::string arguments;  // each followed by a blank
    std::string options;    // the same without the sequence files
    std::string seed;       // as 0s and 1s
    Side target;
    Side query;
};

/// The comments that open lastz's axt and MAF. `with_seed` is for their `+` forms.
std::string lastz_preamble(const LastzStyle& style, const Header& header, bool with_seed);
std::string lastz_seed_lines(const LastzStyle& style, const Header& header, std::string_view prefix);
/// The rows of the header's matrix, each after a prefix and, if asked, its base.
std::string lastz_matrix_lines(const Header& header, std::string_view prefix, bool labelled);

/// lastz's measures of an alignment.
struct Fraction {
    Position part = 0;
    Position whole = 0;

    double percent() const {
        return whole == 0 ? 0 : 100.0 * static_cast<double>(part) / static_cast<double>(whole);
    }
};

/// Of the pairs of plain bases.
inline Fraction identity_of(const ColumnCounts& counts) {
    return {counts.matches, counts.matches + counts.mismatches};
}
inline Fraction continuity_of(const ColumnCounts& counts) { return {counts.pairs(), counts.columns()}; }
/// Of the shorter sequence.
Fraction coverage_of(const Alignment& alignment, const GenomePair& genomes);

/// As in `# identity=47/48 (97.9%)`.
std::string measure_comment(std::string_view name, Fraction fraction);

}  // namespace orthoweave
