#include "lib/variants/copies.hpp"

#include <cmath>

#include "lib/core/letters.hpp"
#include "lib/variants/assembly.hpp"

namespace orthoweave::variants {
namespace {

struct CommonStart {
    Position in_copy = 0;
    Position in_source = 0;
};

/// How far two sequences stay alike from their starts. It follows short exact words, which may drift by a
/// small indel at each step.
CommonStart common_start(std::string_view copy, std::string_view source) {
    constexpr Position word = 12;
    constexpr Position max_drift = 50;
    constexpr Position max_unmatched = 20 * word;
    CommonStart reach;
    for (Position at = 0; at + word <= std::ssize(copy) && at - reach.in_copy <= max_unmatched; at += word) {
        const Position expected = reach.in_source + at - reach.in_copy;
        if (expected > std::ssize(source)) break;
        const std::string_view wanted = copy.substr(at, word);
        Position found = expected;
        if (source.substr(expected, word) != wanted) {
            const Position from = std::max(reach.in_source, expected - max_drift);
            const std::size_t offset = source.substr(from, expected + max_drift + word - from).find(wanted);
            if (offset == std::string_view::npos) continue;
            found = from + static_cast<Position>(offset);
        }
        reach = {at + word, found + word};
    }
    while (reach.in_copy < std::ssize(copy) && reach.in_source < std::ssize(source) &&
           copy[reach.in_copy] == source[reach.in_source])
        reach = {reach.in_copy + 1, reach.in_source + 1};
    return reach;
}

std::string upper_letters(const SequenceView& sequence, Interval span) {
    std::string letters = sequence.letters(intersection(span, {0, sequence.length()}));
    std::ranges::transform(letters, letters.begin(), to_upper);
    return letters;
}

/// The part of a piece that lies in a stretch of the query. The piece has only small gaps, so the place in
/// the target is found by proportion.
Piece part_of(const Piece& piece, Interval query) {
    const auto scaled = [&](Position bases, Position whole) {
        return std::llround(static_cast<double>(bases) / static_cast<double>(piece.query.length()) *
                            static_cast<double>(whole));
    };
    const Interval along =
        on_strand(shifted(query, -piece.query.begin), piece.pairing.strand, piece.query.length());
    const Interval target{scaled(along.begin, piece.target.length()),
                          scaled(along.end, piece.target.length())};
    return {{piece.pairing, shifted(target, piece.target.begin), query},
            scaled(query.length(), piece.pairs),
            scaled(query.length(), piece.mismatches)};
}

struct Copy : Counterparts {
    Support support{};
};

/// Whether the next part in the query goes on with the same copy, past an indel such as a new transposon.
bool continues(const Copy& copy, const Piece& next, const Claims& taken) {
    constexpr Position max_gap = 10'000;
    constexpr Position max_overlap = 50;
    if (copy.pairing != next.pairing) return false;
    const Interval query{copy.query.end, next.query.begin};
    const Position in_target = copy.pairing.strand == Strand::forward ? next.target.begin - copy.target.end
                                                                      : copy.target.begin - next.target.end;
    return in_target >= -max_overlap && std::max(in_target, query.length()) <= max_gap &&
           total_length(taken.free_within(copy.pairing.query, query)) == query.length();
}

}  // namespace

std::optional<Interval> tandem_source(const Counterparts& insertion, const GenomePair& genomes) {
    const SequencePair sequences = genomes.views(insertion.pairing);
    const Position length = insertion.query.length();
    const Interval site = insertion.target;
    const Position window = length + length / 10;
    std::string copy = upper_letters(
        sequences.query, on_strand(insertion.query, insertion.pairing.strand, sequences.query.length()));
    // The aligner may put the gap anywhere in the two copies, so the insertion starts like the bases after it
    // and ends like those before it.
    const CommonStart after =
        common_start(copy, upper_letters(sequences.target, {site.begin, site.begin + window}));
    std::string bases_before = upper_letters(sequences.target, {site.end - window, site.end});
    std::ranges::reverse(bases_before);
    copy.erase(0, after.in_copy);
    std::ranges::reverse(copy);
    const CommonStart before = common_start(copy, bases_before);
    if (10 * (after.in_copy + before.in_copy) < 9 * length) return std::nullopt;
    return Interval{std::min(site.begin, site.end - before.in_source), site.begin + after.in_source};
}

std::vector<Counterparts> dispersed_copies(std::span<const Piece> lost, const Claims& taken,
                                           const Evidence& evidence) {
    constexpr Position min_part = 30;
    Claims explained = taken;
    std::vector<Piece> parts;
    for (const Piece& piece : lost) {
        if (evidence.is_too_diverged(piece)) continue;
        for (const Interval free : explained.free_within(piece.pairing.query, piece.query)) {
            if (free.length() < min_part) continue;
            parts.push_back(part_of(piece, free));
            explained.add(piece.pairing.query, free);
        }
    }
    std::ranges::sort(parts, {}, [](const Piece& part) { return std::pair(part.pairing.query, part.query); });

    std::vector<Copy> copies;
    for (const Piece& part : parts) {
        if (copies.empty() || !continues(copies.back(), part, taken)) copies.push_back({part});
        Copy& copy = copies.back();
        copy.target = hull(copy.target, part.target);
        copy.query = hull(copy.query, part.query);
        copy.support += evidence.of_lost(part);
    }
    std::erase_if(copies, [&](const Copy& copy) { return !evidence.suffices(copy.support); });
    return {copies.begin(), copies.end()};
}

}  // namespace orthoweave::variants
