#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/coordinates.hpp"

// What became of a transcript in another genome. liftgenes(1) defines each word.

namespace orthoweave {

enum class Verdict : std::uint8_t { intact, partial, disrupted, lost, missing };
inline constexpr std::array<std::string_view, 5> verdict_names{"intact", "partial", "disrupted", "lost",
                                                               "missing"};

/// How many copies of a gene in the target go with how many in the query.
enum class Orthology : std::uint8_t { none, one_to_one, one_to_many, many_to_one, many_to_many };
inline constexpr std::array<std::string_view, 5> orthology_names{"none", "one-to-one", "one-to-many",
                                                                 "many-to-one", "many-to-many"};

constexpr std::string_view name_of(Verdict verdict) {
    return verdict_names[static_cast<std::size_t>(verdict)];
}
constexpr std::string_view name_of(Orthology orthology) {
    return orthology_names[static_cast<std::size_t>(orthology)];
}

/// One piece of the evidence for a verdict.
struct Finding {
    enum class Kind : std::uint8_t {
        // These break a gene.
        frameshift,
        stop,
        broken_donor,
        broken_acceptor,
        lost_exon,
        // These leave a part of it unknown.
        assembly_gap,
        unaligned_exon,
        no_start,
        no_stop,
        trans_spliced,
        // These change it, but it still reads.
        moved_start,
        moved_stop,
        moved_donor,
        moved_acceptor,
        lost_intron,
        new_intron,
        compensated_frameshift,
        incomplete_source,
        // These say why it has no ortholog.
        no_chain,
        deleted,
        retro_copy,
        paralog,
    };

    Kind kind = Kind::frameshift;
    int exon = 0;                // of the source transcript, from 1 at its 5' end; 0 if none applies
    Position codon = 0;          // of the source's protein, from 1; 0 if none applies
    Position bases = 0;          // gained, or if negative lost
    std::optional<Position> at;  // on the query's forward strand
    std::string sequence;        // of the query, if `at` is set

    bool breaks_gene() const { return kind <= Kind::lost_exon; }
    bool leaves_part_unknown() const { return !breaks_gene() && kind <= Kind::trans_spliced; }
    bool operator==(const Finding&) const = default;
};
inline constexpr std::array<std::string_view, 22> finding_names{"frameshift",
                                                                "stop",
                                                                "broken_donor",
                                                                "broken_acceptor",
                                                                "lost_exon",
                                                                "assembly_gap",
                                                                "unaligned_exon",
                                                                "no_start",
                                                                "no_stop",
                                                                "trans_spliced",
                                                                "moved_start",
                                                                "moved_stop",
                                                                "moved_donor",
                                                                "moved_acceptor",
                                                                "lost_intron",
                                                                "new_intron",
                                                                "compensated_frameshift",
                                                                "incomplete_source",
                                                                "no_chain",
                                                                "deleted",
                                                                "retro_copy",
                                                                "paralog"};

constexpr std::string_view name_of(Finding::Kind kind) {
    return finding_names[static_cast<std::size_t>(kind)];
}

/// Where a transcript lies. On a circular sequence it may go past the end.
struct GenePlace {
    std::string sequence;
    Interval span;
    Strand strand = Strand::forward;

    bool operator==(const GenePlace&) const = default;
};

struct TranscriptStatus {
    std::string transcript;  // its ID
    std::string gene;        // the ID of its gene, which is its own if the annotation has no genes
    std::string name;        // the gene's name for people, or else its ID
    bool coding = false;
    Verdict verdict = Verdict::lost;
    Orthology orthology = Orthology::none;
    GenePlace target;
    std::optional<GenePlace> query;  // none if no model was written
    std::string chain;               // its ID; empty if there is none
    double coverage = 0;             // the share of its codons, or of the bases of an RNA, that were found
    double identity = 0;             // the share of those with the same amino acid, or base
    std::vector<Finding> evidence;
    std::vector<GenePlace> other_copies;

    bool operator==(const TranscriptStatus&) const = default;
};

}  // namespace orthoweave
