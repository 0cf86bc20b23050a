#include "formats/maps/chunks.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {

std::map<std::string, Chunk, std::less<>> read_lift_file(LineReader& lines) {
    std::map<std::string, Chunk, std::less<>> chunks;
    while (const auto line = lines.next()) {
        const auto fields = split_columns(*line);
        if (line->starts_with('#') || (chunks.empty() && fields.size() >= 5 && is_title_row(fields)))
            continue;
        if (fields.size() != 5 && (fields.size() != 6 || (fields[5] != "+" && fields[5] != "-"))) {
            lines.fail(
                fmt::format("expected a map of repeat-strip, or a .lft row (offset, piece, size, parent, "
                            "size, strand), but found {}",
                            excerpt(*line)));
        }
        const Chunk chunk{std::string(fields[3]), lines.position(fields[4], 0),
                          shifted({0, lines.position(fields[2], 0)}, lines.position(fields[0], 0)),
                          fields.back() == "-" ? Strand::reverse : Strand::forward};
        if (chunk.span.end > chunk.parent_length) {
            lines.fail(fmt::format("the piece ends at {}, past the end of {} ({} bases)", chunk.span.end,
                                   chunk.parent, chunk.parent_length));
        }
        // UCSC lists the gaps between contigs under this name.
        if (fields[1] != "gap" && !chunks.emplace(fields[1], chunk).second)
            lines.fail(fmt::format("piece {} is listed twice", excerpt(fields[1])));
    }
    if (chunks.empty()) lines.file().fail("there is no map in it");
    return chunks;
}

std::optional<Chunk> chunk_from_name(const Genome::Record& record, std::optional<Position> first_base) {
    std::string range = record.name.substr(record.name.rfind(':') + 1);
    if (range.size() + 1 >= record.name.size()) return std::nullopt;
    const std::string parent = record.name.substr(0, record.name.size() - range.size() - 1);
    std::erase(range, ',');
    const auto ends = split_list(range, '-');
    if (ends.size() != 2) return std::nullopt;
    const Position start = parse_integer(ends[0]).value_or(-1);
    const Position end = parse_integer(ends[1]).value_or(-1);
    if (start < 0 || end < start || end > max_position) return std::nullopt;

    if (!first_base && (start == 0 || record.length == end - start)) first_base = 0;
    if (!first_base && record.length == end - start + 1) first_base = 1;
    if (!first_base) {
        throw UsageError(
            fmt::format("nothing shows whether chunk {} counts from 0 (UCSC, bedtools) or 1 (samtools); give "
                        "--chunk-origin",
                        record.name));
    }
    const Position begin = start - *first_base;
    if (begin < 0 || begin + record.length > end) {
        throw Error(fmt::format("chunk {} does not fit its name if that counts from {}; check --chunk-origin",
                                record.name, *first_base));
    }
    return Chunk{.parent = parent,
                 .span = {begin, record.length == unknown_length ? end : begin + record.length}};
}

}  // namespace orthoweave
