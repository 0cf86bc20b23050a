#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "lib/core/genome.hpp"

// The differences between two genomes. Unlike in an alignment, query positions here count along the forward
// strand.

namespace orthoweave {

/// A substitution, a short indel or a short replacement, as VCF spells it: in upper case, on the target's
/// strand, and an indel with the base before it. The letters are valid only while it is being handed over.
struct SmallVariant {
    Pairing pairing;
    Position target = 0;  // of the first base of `reference`
    Position query = 0;   // the lowest of the bases that `alternative` stands for
    std::string_view reference;
    std::string_view alternative;
};

/// A stretch of the target and its counterpart in the query.
struct Counterparts {
    Pairing pairing;
    Interval target;
    Interval query;

    bool operator==(const Counterparts&) const = default;
};

/// Whether something is inverted is judged against the rest of its query sequence, since an assembler may
/// write a contig on either strand.
enum class LargeKind {
    syntenic,  // in its place, and so no variant
    inversion,
    translocation,
    inverted_translocation,
    duplication,  // the query has a further copy of the target's stretch
    inverted_duplication,
    insertion,
    deletion,
    diverged,  // both genomes have bases here, which do not align
};

constexpr bool is_inverted(LargeKind kind) {
    return kind == LargeKind::inversion || kind == LargeKind::inverted_translocation ||
           kind == LargeKind::inverted_duplication;
}

constexpr bool is_translocation(LargeKind kind) {
    return kind == LargeKind::translocation || kind == LargeKind::inverted_translocation;
}

constexpr bool is_duplication(LargeKind kind) {
    return kind == LargeKind::duplication || kind == LargeKind::inverted_duplication;
}

/// One side of a base of the target, at which the query goes on with something else.
struct Breakend {
    RecordId record = 0;
    Position base = 0;
    Direction side = Direction::right;
};

/// The target's stretch of an insertion and the query's stretch of a deletion are empty, or short.
struct LargeVariant : Counterparts {
    LargeKind kind = LargeKind::syntenic;
    std::optional<std::size_t> parent{};  // the region that an insertion, deletion or diverged stretch is in
    std::optional<Breakend> copied_to{};  // where a duplication's copy was put, unless it is in tandem
};

/// Two places that are apart in the target and next to each other in the query.
struct Junction {
    Breakend first;  // in the query's order
    Breakend second;
    RecordId query = 0;
    Interval between;                    // the query's bases between the two
    std::optional<std::size_t> event{};  // the translocation that made it, if that is known
};

/// The large differences. A `parent` or an `event` is an index into `variants`.
struct Structure {
    std::vector<LargeVariant> variants;  // by their place in the target
    std::vector<Junction> junctions;
};

}  // namespace orthoweave
