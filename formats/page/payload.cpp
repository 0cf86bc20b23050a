#include "formats/page/payload.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <nlohmann/json.hpp>

#include <cmath>
#include <map>
#include <utility>

#include "formats/io/fields.hpp"
#include "formats/plot/svg.hpp"
#include "lib/measure/arrangement.hpp"
#include "lib/measure/pooling.hpp"

namespace orthoweave {
namespace {

using nlohmann::json;

// With those of the sketch, these keep the page of two mammals under 20 MB.
constexpr std::size_t max_repeat_spans = 250'000;
constexpr std::size_t max_exons = 250'000;

/// Whole numbers in seven bits to a byte, the lowest first. The lowest bit of a number is its sign.
class Column {
public:
    void add(std::int64_t value) {
        auto bits = static_cast<std::uint64_t>(std::abs(value)) << 1 | (value < 0 ? 1 : 0);
        for (; bits > 127; bits >>= 7) bytes_.push_back(static_cast<char>(bits | 128));
        bytes_.push_back(static_cast<char>(bits));
    }
    const std::string& bytes() const { return bytes_; }

private:
    std::string bytes_;
};

/// Numbers of one kind lie together, since they compress better so.
using Columns = std::map<std::string, Column>;

/// Where each record of the target begins, with all of them laid end to end.
std::vector<Position> offsets_of(const Genome& genome) {
    std::vector<Position> offsets{0};
    for (const Genome::Record& record : genome) offsets.push_back(offsets.back() + record.length);
    return offsets;
}

json describe_genome(const Genome& genome, const std::string& label, Column& lengths) {
    json names = json::array();
    for (const Genome::Record& record : genome) {
        names.push_back(printable_utf8(record.name));
        lengths.add(record.length);
    }
    return {{"label", printable_utf8(label)}, {"names", std::move(names)}};
}

/// A genome against itself keeps its order.
bool starts_arranged(const Sketch& sketch) {
    return !std::ranges::equal(sketch.target, sketch.query,
                               [](const Genome::Record& a, const Genome::Record& b) {
                                   return a.name == b.name && a.length == b.length;
                               });
}

int flags_of(const Outline& outline) {
    return (outline.pairing.strand == Strand::reverse ? 1 : 0) | (outline.is_best ? 2 : 0) |
           (outline.matches ? 4 : 0) | (outline.pieces_have_matches ? 8 : 0) | (outline.evalue ? 16 : 0);
}

/// Gives the number of pieces.
std::size_t add_positions(Columns& columns, const Sketch& sketch) {
    const std::vector<Position> offsets = offsets_of(sketch.target);
    Column& pairs = columns["pairs"];
    Column& target_extra = columns["target extra"];
    Column& query_extra = columns["query extra"];
    Column& target_gap = columns["target gap"];
    Column& query_gap = columns["query gap"];
    std::size_t pieces = 0;
    Position start = 0;
    for (const Outline& outline : sketch.outlines) {
        const Position begin = offsets[outline.pairing.target] + outline.target_span().begin;
        columns["target"].add(begin - std::exchange(start, begin));
        columns["follows"].add(outline.follows);
        if (outline.follows == 0) columns["query record"].add(outline.pairing.query);
        columns["query"].add(outline.query_span().begin -
                             (outline.follows == 0 ? 0 : (&outline - outline.follows)->query_span().end));
        columns["pieces"].add(std::ssize(outline.pieces));
        pieces += outline.pieces.size();
        const Piece* before = nullptr;
        for (const Piece& piece : outline.pieces) {
            pairs.add(piece.pairs);
            target_extra.add(piece.area.target.length() - piece.pairs);
            query_extra.add(piece.area.query.length() - piece.pairs);
            if (before != nullptr) {
                target_gap.add(piece.area.target.begin - before->area.target.end);
                query_gap.add(piece.area.query.begin - before->area.query.end);
            }
            before = &piece;
        }
    }
    return pieces;
}

void add_likeness(Columns& columns, const Sketch& sketch) {
    constexpr double lowest_evalue = 1e-200;
    constexpr double steps_per_decade = 100;
    Column& mismatches = columns["mismatches"];
    for (const Outline& outline : sketch.outlines) {
        columns["flags"].add(flags_of(outline));
        columns["score"].add(outline.score);
        if (outline.evalue)
            columns["E-value"].add(
                std::llround(steps_per_decade * std::log10(std::max(*outline.evalue, lowest_evalue))));
        if (outline.pieces_have_matches) {
            for (const Piece& piece : outline.pieces) mismatches.add(piece.pairs - piece.matches);
        } else if (outline.matches) {
            mismatches.add(outline.pairs - *outline.matches);
        }
    }
}

/// Gives their names. Transcripts that lie off the target are left out.
json add_genes(Columns& columns, std::span<const Gene> genes, const Genome& target) {
    const std::vector<Position> offsets = offsets_of(target);
    const std::vector<bool> has_exons = with_room_for_exons(genes, max_exons);
    std::vector<std::pair<Position, std::size_t>> placed;  // the begin on the axis, and the index
    for (std::size_t i = 0; i < genes.size(); ++i) {
        const auto record = target.find(genes[i].sequence);
        if (record && genes[i].span().begin < target[*record].length)
            placed.emplace_back(offsets[*record] + genes[i].span().begin, i);
    }
    std::ranges::sort(placed);
    json names = json::array();
    Position start = 0;
    for (const auto& [begin, index] : placed) {
        const Gene& gene = genes[index];
        const Interval span = gene.span();
        const Interval coding = gene.coding.empty() ? Interval{span.begin, span.begin} : gene.coding;
        std::vector<std::string> words;
        for (const std::string_view word : split_list(gene.name, '\t')) words.push_back(printable_utf8(word));
        names.push_back(fmt::format("{}", fmt::join(words, "\t")));
        columns["gene"].add(begin - std::exchange(start, begin));
        columns["gene length"].add(span.length());
        columns["gene strand"].add(gene.strand == Strand::reverse ? 1 : 0);
        columns["gene margins"].add(coding.begin - span.begin);
        columns["gene margins"].add(span.end - coding.end);
        columns["exons"].add(has_exons[index] ? std::ssize(gene.exons) : 0);
        if (!has_exons[index]) continue;
        Position at = span.begin;
        for (const Interval exon : gene.exons) {
            for (const Position end : {exon.begin, exon.end})
                columns["exon steps"].add(end - std::exchange(at, end));
        }
    }
    return names;
}

json add_repeats(Columns& columns, std::span<const RepeatClass> classes, const Genome& target) {
    const std::vector<Position> offsets = offsets_of(target);
    std::vector<IntervalSet> sets;
    for (const RepeatClass& repeats : classes) {
        std::vector<Interval> spans;
        spans.reserve(repeats.regions.size());
        for (const auto& [record, span] : repeats.regions)
            spans.push_back(shifted(intersection(span, {0, target[record].length}), offsets[record]));
        sets.push_back(united(std::move(spans)));
    }
    const auto pools = pooled(sets, max_repeat_spans);
    json described = json::array();
    for (std::size_t i = 0; i < classes.size(); ++i) {
        if (pools[i].empty()) continue;
        described.push_back({{"label", classes[i].label},
                             {"colour", fmt::format("#{:06x}", classes[i].colour)},
                             {"spans", pools[i].size()}});
        Position at = 0;
        for (const auto& [span, covered] : pools[i]) {
            columns["repeat gap"].add(span.begin - std::exchange(at, span.end));
            columns["repeat length"].add(span.length());
            columns["repeat holes"].add(span.length() - covered);
        }
    }
    return described;
}

/// A place that is not in the genome is -1.
void add_place(Column& column, const std::optional<NamedPlace>& place, const Genome& genome) {
    const auto record = place ? genome.find(place->sequence) : std::nullopt;
    if (!record || place->span.begin > genome[*record].length) return column.add(-1);
    column.add(*record);
    column.add(place->span.begin);
    column.add(std::min(place->span.end, genome[*record].length) - place->span.begin);
}

json cell_value(const Cell& cell) {
    if (const auto* count = std::get_if<std::int64_t>(&cell)) return *count;
    if (const auto* number = std::get_if<double>(&cell)) return *number;
    const auto* text = std::get_if<std::string>(&cell);
    return text != nullptr ? printable_utf8(*text) : "";
}

json add_table(Columns& columns, const PlaceTable& table, const Sketch& sketch) {
    json rows = json::array();
    for (const PlaceTable::Row& row : table.rows) {
        json& cells = rows.emplace_back(json::array());
        for (const Cell& cell : row.cells) cells.push_back(cell_value(cell));
        add_place(columns[table.id + ".target"], row.target, sketch.target);
        add_place(columns[table.id + ".query"], row.query, sketch.query);
    }
    return {{"id", table.id}, {"columns", table.columns}, {"rows", std::move(rows)}};
}

/// In base 64, no name in it can end the element.
void write_packed(Html& html, std::string_view id, std::string_view bytes) {
    constexpr int level = 4;  // higher ones take several times as long, and gain 1 or 2%
    uLongf size = compressBound(bytes.size());
    std::string packed(size, 0);
    if (compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
                  reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(), level) != Z_OK)
        throw std::bad_alloc();
    html.markup(fmt::format(R"(<script type="application/octet-stream" id="{}">)", id));
    html.markup(base64({packed.data(), size}));
    html.markup("</script>\n");
}

}  // namespace

void write_payload(Html& html, const Payload& payload) {
    const Sketch& sketch = payload.sketch;
    Columns columns;
    json description{
        {"title", printable_utf8(payload.title)},
        {"target", describe_genome(sketch.target, payload.target_label, columns["target lengths"])},
        {"query", describe_genome(sketch.query, payload.query_label, columns["query lengths"])},
        {"startsArranged", starts_arranged(sketch)},
        {"alignments", sketch.outlines.size()},
        {"pieces", add_positions(columns, sketch)},
        {"genes", add_genes(columns, payload.genes, sketch.target)},
        {"repeats", add_repeats(columns, payload.repeats, sketch.target)},
        {"tables", json::array()}};
    add_likeness(columns, sketch);
    add_place(columns["first window"], payload.first_window, sketch.target);
    const Arrangement arrangement = Arrangement::following_target(sketch);
    for (RecordId id = 0; id < sketch.query.size(); ++id) {
        columns["query order"].add(arrangement.order[id]);
        columns["turned"].add(arrangement.turned[id] ? 1 : 0);
    }
    for (const PlaceTable& table : payload.tables)
        description["tables"].push_back(add_table(columns, table, sketch));

    std::string numbers;
    for (const auto& [name, column] : columns) {
        description["columns"][name] = numbers.size();
        numbers += column.bytes();
    }
    write_packed(html, "description", description.dump());
    write_packed(html, "columns", numbers);
}

}  // namespace orthoweave
