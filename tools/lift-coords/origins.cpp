#include "tools/lift-coords/origins.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "formats/maps/chunks.hpp"
#include "formats/maps/repeat_map.hpp"
#include "formats/sequence/checksum.hpp"
#include "formats/sequence/sequence_file.hpp"
#include "lib/core/error.hpp"
#include "lib/core/letters.hpp"
#include "lib/strip/strip.hpp"

namespace orthoweave {
namespace {

/// Works each origin out when it is first needed, and at once for the records that are known already.
Lift remembering(const Genome& genome, std::shared_ptr<const Genome> original,
                 std::function<Origin(RecordId)> find) {
    Lift lift{
        std::move(original),
        [find = std::move(find), known = std::map<RecordId, Origin>()](RecordId id) mutable -> const Origin& {
            const auto found = known.find(id);
            return found != known.end() ? found->second : known.emplace(id, find(id)).first->second;
        }};
    for (RecordId id = 0; id < genome.size(); ++id) lift.origin_of(id);
    return lift;
}

[[noreturn]] void refuse_map(const LiftSide& side, const std::string& name, std::string_view cause) {
    throw Error(fmt::format("{}: sequence {} of the {} {}; give the map that was written with it",
                            side.map_path, excerpt(name), side.role, cause));
}

/// A record that the stripped genome lacks is left out, unless the map holds all of it.
std::shared_ptr<const Genome> restored_genome(const LiftSide& side, const RepeatMap& map,
                                              const Genome& stripped) {
    auto original = std::make_shared<Genome>();
    for (RecordId id = 0; id < map.records.size(); ++id) {
        const StripRecord& record = map.records[id];
        const Position kept = record.length - total_length(record.cuts);
        const auto source = stripped.find(record.name);
        if (source && stripped[*source].length != unknown_length && stripped[*source].length != kept) {
            refuse_map(side, record.name,
                       fmt::format("has {} bases, where the map leaves {}", stripped[*source].length, kept));
        }
        if (!stripped.has_bases()) {
            original->declare_record(record.name, record.length);
        } else if (source || kept == 0) {
            restore(map, id, source ? stripped.view(*source) : map.removed.view(id), *original);
            if (caseless_checksum(*original, original->size() - 1) != record.checksum)
                refuse_map(side, record.name, "and the map do not make the original");
        }
    }
    return original;
}

Lift lift_by_repeat_map(const LiftSide& side, RepeatMap map, const std::shared_ptr<const Genome>& genome) {
    if (!side.original_path.empty())
        throw UsageError(
            fmt::format("--original-{} is for chunks; a repeat map holds what it needs", side.role));
    const auto original = restored_genome(side, map, *genome);
    const auto records = std::make_shared<std::vector<StripRecord>>(original->size());
    for (StripRecord& record : map.records) {
        if (const auto id = original->find(record.name)) (*records)[*id] = std::move(record);
    }
    return remembering(*genome, original, [=](RecordId id) {
        const auto place = original->find((*genome)[id].name);
        if (!place) refuse_map(side, (*genome)[id].name, "is not in the map");
        const StripRecord record = std::move((*records)[*place]);
        Origin origin = Origin::of_stripped(*place, record.length, record.cuts);
        origin.masked = record.masked;
        return origin;
    });
}

void check_chunk(const LiftSide& side, const Genome& genome, RecordId id, const Chunk& chunk,
                 const Genome& original, RecordId parent) {
    const auto refuse = [&](const std::string& cause) {
        throw Error(fmt::format("chunk {} of the {} {}", excerpt(genome[id].name), side.role, cause));
    };
    const Position length = original[parent].length;
    if (genome[id].length != unknown_length && genome[id].length != chunk.span.length()) {
        refuse(
            fmt::format("has {} bases, but {} in {}", genome[id].length, chunk.span.length(), side.map_path));
    }
    if (length == unknown_length) return;
    if (chunk.span.end > length || (chunk.parent_length != unknown_length && chunk.parent_length != length)) {
        refuse(fmt::format("does not fit {}, which has {} bases", chunk.parent, length));
    }
    if (genome.has_bases() && original.has_bases() &&
        !spell_the_same(
            genome.view(id).letters(),
            original.view(parent, chunk.strand).letters(on_strand(chunk.span, chunk.strand, length)))) {
        refuse(fmt::format("has other bases than its place in {}", side.original_path));
    }
}

/// A record that is no chunk stays as it is.
Lift lift_chunks(const LiftSide& side, const std::shared_ptr<const Genome>& genome,
                 const std::function<std::optional<Chunk>(const Genome::Record&)>& chunk_of,
                 const Warn& warn) {
    const bool supplied = !side.original_path.empty();
    const auto original = std::make_shared<Genome>(supplied ? read_genome_or_sizes(side.original_path, warn)
                                                            : Genome::of_names());
    return remembering(*genome, original, [=](RecordId id) {
        const Genome::Record& record = (*genome)[id];
        const Position length = record.length == unknown_length ? max_position : record.length;
        const Chunk chunk = chunk_of(record).value_or(Chunk{record.name, record.length, {0, length}});
        auto parent = original->find(chunk.parent);
        if (!parent && supplied)
            throw Error(
                fmt::format("{}: sequence {} is not in it", side.original_path, excerpt(chunk.parent)));
        if (!parent) parent = original->declare_record(chunk.parent, chunk.parent_length);
        Chunk known = chunk;
        if (known.span.end == max_position && (*original)[*parent].length != unknown_length)
            known.span.end = (*original)[*parent].length;
        check_chunk(side, *genome, id, known, *original, *parent);
        return Origin{*parent, known.strand, {{{0, known.span.length()}, known.span.begin}}};
    });
}

}  // namespace

Lift plan_lift(const LiftSide& side, const std::shared_ptr<const Genome>& genome,
               std::optional<Position> first_base, const Warn& warn) {
    if (side.chunk_names && !side.map_path.empty()) {
        throw UsageError(fmt::format(
            "--{0}-chunks and --{0}-map are two lifts; run lift-coords once for each", side.role));
    }
    if (!side.is_lifted() && side.original_path.empty()) return {genome};
    if (side.map_path.empty()) {
        return lift_chunks(
            side, genome,
            [=](const Genome::Record& record) {
                return side.chunk_names ? chunk_from_name(record, first_base) : std::nullopt;
            },
            warn);
    }
    InputFile file(side.map_path);
    LineReader lines(file);
    if (looks_like_repeat_map(lines)) return lift_by_repeat_map(side, read_repeat_map(lines), genome);
    return lift_chunks(
        side, genome,
        [side, chunks = read_lift_file(lines)](const Genome::Record& record) {
            const auto found = chunks.find(record.name);
            if (found == chunks.end()) refuse_map(side, record.name, "is not in the map");
            return found->second;
        },
        warn);
}

}  // namespace orthoweave
