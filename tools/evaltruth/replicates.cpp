#include "tools/evaltruth/replicates.hpp"

#include "formats/annotation/bed.hpp"
#include "formats/io/fields.hpp"
#include "lib/core/error.hpp"
#include "lib/core/reshape.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

using Lists = std::vector<std::vector<const Alignment*>>;

Lists by_record(const std::vector<Alignment>& alignments, RecordId Pairing::*side, std::size_t records) {
    Lists lists(records);
    for (const Alignment& alignment : alignments) lists[alignment.pairing.*side].push_back(&alignment);
    return lists;
}

}  // namespace

Replicates::Replicates(RecordReader& truth, Warn warn) : warn_(std::move(warn)), truth_(read(truth)) {}

RecordId Replicates::Side::adopt(const Genome::Record& record, Position aligned_end) {
    const auto [entry, is_new] = ids.try_emplace(record.name, records.size());
    Sequence& sequence = is_new ? records.emplace_back(Sequence{record.name}) : records[entry->second];
    if (sequence.length == unknown_length) sequence.length = record.length;
    sequence.last_aligned = std::max(sequence.last_aligned, aligned_end);
    if (sequence.length != unknown_length &&
        (sequence.last_aligned > sequence.length ||
         (record.length != unknown_length && record.length != sequence.length)))
        throw Error(fmt::format("the inputs disagree on the length of {}; they must align the same sequences",
                                excerpt(record.name)));
    return entry->second;
}

std::vector<Alignment> Replicates::read(RecordReader& reader) {
    std::vector<Alignment> alignments;
    for_each_record(reader.alignments(), [&](Alignment& alignment) {
        const GenomePair genomes = reader.genomes();
        Pairing& pairing = alignment.pairing;
        pairing.target = target_.adopt((*genomes.target)[pairing.target], alignment.end().target);
        pairing.query = query_.adopt((*genomes.query)[pairing.query], alignment.end().query);
        alignment.carried = nullptr;
        alignments.push_back(std::move(alignment));
    });
    return alignments;
}

Position Replicates::length_of(const Sequence& sequence, bool on_minus_strand) {
    if (sequence.length != unknown_length) return sequence.length;
    if (on_minus_strand)
        throw UsageError(fmt::format("the minus strand needs the length of {}; give --target and --query",
                                     excerpt(sequence.name)));
    if (!std::exchange(has_guessed_a_length_, true))
        warn_(
            "the inputs lack lengths, so sites after the last aligned one are not counted; --target and "
            "--query give them");
    return sequence.last_aligned;
}

void Replicates::read_constrained(const std::string& path) {
    InputFile file(path);
    LineReader lines(file);
    BedReader bed(lines);
    std::uint64_t strays = 0;
    while (const auto row = bed.next()) {
        const std::string name(row->sequence());
        Side& side = target_.ids.contains(name) ? target_ : query_;
        if (!side.ids.contains(name)) {
            ++strays;
            continue;
        }
        Sequence& sequence = side.records[side.ids[name]];
        if (sequence.length != unknown_length && row->span.end > sequence.length)
            lines.fail(
                fmt::format("end {} is past the end of {} ({} bases)", row->span.end, name, sequence.length));
        for (const Interval block : bed.blocks(*row)) sequence.constrained.push_back(block);
    }
    if (strays > 0)
        warn_(fmt::format("{}: {} rows are on sequences with no true alignment", file.name(), strays));

    for (Sequence& sequence : target_.records) sequence.constrained = united(std::move(sequence.constrained));
    const Lists truth = by_record(truth_, &Pairing::query, query_.records.size());
    for (std::size_t id = 0; id < truth.size(); ++id) {
        Sequence& sequence = query_.records[id];
        for (const Alignment* alignment : sequence.constrained.empty() ? truth[id] : Lists::value_type{}) {
            const Strand strand = alignment->pairing.strand;
            const Position length = strand == Strand::reverse ? length_of(sequence, true) : 0;
            for (const Interval span : overlapping(target_.records[alignment->pairing.target].constrained,
                                                   alignment->target_span())) {
                for (const Block& block : clip_to_target(alignment->blocks, span))
                    sequence.constrained.push_back(on_strand(block.query_span(), strand, length));
            }
        }
        sequence.constrained = united(std::move(sequence.constrained));
    }
}

std::vector<Replicates::Result> Replicates::judge(RecordReader& found, bool global) {
    const std::vector<Alignment> alignments = read(found);
    const auto count_side = [&](Side& side, RecordId Pairing::*record, std::vector<Result>& results) {
        const Lists truth = by_record(truth_, record, side.records.size());
        const Lists chosen = by_record(alignments, record, side.records.size());
        const auto is_on_minus_strand = [&](const Alignment* alignment) {
            return &side == &query_ && alignment->pairing.strand == Strand::reverse;
        };
        // The truth was read first, so its records have the first numbers.
        for (std::size_t id = 0; id < truth.size() && !truth[id].empty(); ++id) {
            const Sequence& sequence = side.records[id];
            const Position length =
                length_of(sequence, std::ranges::any_of(truth[id], is_on_minus_strand) ||
                                        std::ranges::any_of(chosen[id], is_on_minus_strand));
            if (&side == &target_) results.push_back({sequence.name, {}, !chosen[id].empty()});
            count_sites({record, length, sequence.constrained, truth[id], chosen[id], global},
                        results[truth[id].front()->pairing.target].counts);
        }
    };
    std::vector<Result> results;
    count_side(target_, &Pairing::target, results);
    count_side(query_, &Pairing::query, results);

    for (const Alignment& alignment : truth_)
        results[alignment.pairing.target].counts.true_indels += count_indels(alignment);
    std::uint64_t strays = 0;
    for (const Alignment& alignment : alignments) {
        if (alignment.pairing.target < results.size()) {
            results[alignment.pairing.target].counts.indels += count_indels(alignment);
        } else {
            ++strays;
        }
    }
    if (strays > 0)
        warn_(
            fmt::format("{} alignments are on targets with no true alignment; the names and their order must "
                        "be those of the truth",
                        strays));
    return results;
}

}  // namespace orthoweave
