#pragma once

#include "lib/splice/model.hpp"

namespace orthoweave {

/// The codes of three bases as one number below 64, or `unknown_codon` if one of them is no plain base.
using Codon = std::uint8_t;
inline constexpr Codon unknown_codon = 64;
inline constexpr Codon atg_codon = 0b00'11'10;

constexpr Codon codon_of(int first, int second, int third) {
    return (first | second | third) > 3 ? unknown_codon
                                        : static_cast<Codon>(first << 4 | second << 2 | third);
}
constexpr Codon codon_at(const std::uint8_t* codes) { return codon_of(codes[0], codes[1], codes[2]); }

/// One of NCBI's translation tables, with the score of each pair of codons under it.
class GeneticCode {
public:
    /// Throws a `UsageError` for a number that names no table here.
    explicit GeneticCode(int table = 1);

    /// `*` for a stop, and `X` for an unknown codon.
    char amino_acid(Codon codon) const { return amino_acids_[codon]; }
    bool is_stop(Codon codon) const { return amino_acids_[codon] == '*'; }
    /// ATG, and the other codons with which genes often start under this table.
    bool is_start(Codon codon) const { return starts_[codon]; }

    /// How much likelier the two are in orthologs than by chance, by their amino acids and their bases. A new
    /// stop costs `stop_cost`. An unknown codon scores 0.
    const std::array<std::int16_t, 65>& scores_against(Codon source) const { return scores_[source]; }
    static constexpr Bits stop_cost = 14 * one_bit;

private:
    std::array<char, 65> amino_acids_{};
    std::array<bool, 65> starts_{};
    std::array<std::array<std::int16_t, 65>, 65> scores_{};
};

}  // namespace orthoweave
