#pragma once

#include "lib/core/alignment.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

/// The two sides of an identity. A pair with an N or another ambiguous letter says nothing of how alike the
/// genomes are, so it is not compared.
struct Likeness {
    Position matches = 0;
    Position compared = 0;

    static Likeness of(std::span<const Block> blocks, const SpanLetters& letters) {
        Likeness likeness;
        for (const Block& block : blocks) {
            const std::string_view target = letters.target_at(block.target_span());
            const std::string_view query = letters.query_at(block.query_span());
            for (std::size_t i = 0; i < target.size(); ++i) {
                const int is_plain =
                    static_cast<int>((base_code(target[i]) | base_code(query[i])) < not_a_base);
                likeness.compared += is_plain;
                likeness.matches += is_plain & static_cast<int>(base_code(target[i]) == base_code(query[i]));
            }
        }
        return likeness;
    }

    /// From the letters, or else from the matches that the alignment states. With neither, nothing is
    /// compared.
    static Likeness of(const Alignment& alignment, const GenomePair& genomes) {
        if (has_letters(alignment, genomes)) return of(alignment.blocks, *letters_of(alignment, genomes));
        const std::optional<Position> stated = alignment.remarks.matches;
        return stated ? Likeness{*stated, alignment.aligned_pairs()} : Likeness{};
    }
};

}  // namespace orthoweave
