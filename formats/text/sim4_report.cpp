#include "formats/text/sim4_report.hpp"

#include "formats/io/fields.hpp"
#include "lib/core/columns.hpp"
#include "lib/core/letters.hpp"
#include "lib/core/reshape.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

constexpr Position longest_insertion = 20;  // a longer one is a piece of the transcript left out

struct Exon {
    Rectangle area;
    std::vector<Operation> operations;
    Position matches = 0;
    Position columns = 0;
    std::string_view link;  // to the next
};

/// One transcript at one locus, as it is shown.
class Entry {
public:
    Entry(const Sim4Report& report, Alignment alignment)
        : report_(report), alignment_(std::move(alignment)), pair_(report.genomes.views(alignment_.pairing)) {
        if (is_reverse() && report.layout == Sim4Layout::first_forward && !report.genome_is_first) {
            mirror(alignment_, {pair_.target.length(), pair_.query.length()});
            pair_ = {report.genomes.target->view(alignment_.pairing.target, Strand::reverse),
                     report.genomes.query->view(alignment_.pairing.query)};
        }
        bool in_exon = false;
        for (const Operation& run : operations_of(alignment_)) {
            if (run.code == 'N' || (run.code == 'I' && run.length > longest_insertion)) {
                exons_.back().link = run.code == 'I' ? "==" : arrow(run.target_span());
                in_exon = false;
                continue;
            }
            if (!std::exchange(in_exon, true)) exons_.push_back({{run.target_span(), run.query_span()}});
            Exon& exon = exons_.back();
            exon.area = {hull(exon.area.target, run.target_span()), hull(exon.area.query, run.query_span())};
            exon.operations.push_back(run);
            exon.matches += matches_in(run);
            exon.columns += run.length;
        }
    }

    bool is_reverse() const { return alignment_.pairing.strand == Strand::reverse; }

    std::string exon_list() const {
        std::string text;
        for (const Exon& exon : exons_) {
            const auto [first, second] = in_order(exon.area.target, exon.area.query);
            text += fmt::format("{}-{}  ({}-{})   {}%{}{}\n", first.begin + 1, first.end, second.begin + 1,
                                second.end, 100 * exon.matches / exon.columns, exon.link.empty() ? "" : " ",
                                exon.link);
        }
        return text;
    }

    std::string rows() const {
        std::string text;
        std::vector<Column> columns;
        for (const Exon& exon : exons_) {
            for (const Operation& run : exon.operations) add_columns(run, columns);
            if (ends_piece(exon)) {
                text += rows_of_piece(std::exchange(columns, {}));
            } else {
                add_intron({exon.area.target.end, (&exon + 1)->area.target.begin}, exon.area.query.end,
                           exon.link, columns);
            }
        }
        return text;
    }

    std::string lav() const {
        const auto place = [&](Point at, Position origin) {
            const auto [first, second] = in_order(at.target, at.query);
            return fmt::format("{} {}", first + origin, second + origin);
        };
        std::string text;
        std::string lines;
        Position edits = 0;
        const Exon* first = exons_.data();
        for (const Exon& exon : exons_) {
            edits += exon.columns - exon.matches;
            for (const Operation& run : exon.operations) {
                if (run.code == 'M')
                    lines += fmt::format("  l {} {} {}\n", place(run.begin, 1), place(run.begin, run.length),
                                         (200 * matches_in(run) + run.length) / (2 * run.length));
            }
            if (!ends_piece(exon)) continue;
            text +=
                fmt::format("a {{\n  s {}\n  b {}\n  e {}\n{}}}\n", std::exchange(edits, 0),
                            place({first->area.target.begin, first->area.query.begin}, 1),
                            place({exon.area.target.end, exon.area.query.end}, 0), std::exchange(lines, {}));
            first = &exon + 1;
        }
        return text;
    }

    std::string exon_file(const std::string& name, std::optional<Interval> coding) const {
        const bool minus =
            alignment_.remarks.gene_strand.value_or(alignment_.pairing.strand) == Strand::reverse;
        std::string text = fmt::format("{} {} {} {}{}\n", minus ? '<' : '>', alignment_.begin().target + 1,
                                       alignment_.end().target, name, is_reverse() ? " (complement)" : "");
        std::optional<Interval> placed;
        for (const Block& block : alignment_.blocks) {
            const Interval part =
                block
                    .within_query(on_strand(coding.value_or(Interval{}), alignment_.pairing.strand,
                                            pair_.query.length()))
                    .target_span();
            if (!part.empty()) placed = hull(placed.value_or(part), part);
        }
        if (placed) text += fmt::format("+ {} {}\n", placed->begin + 1, placed->end);
        for (const Exon& exon : exons_)
            text += fmt::format("{} {}\n", exon.area.target.begin + 1, exon.area.target.end);
        return text;
    }

private:
    struct Column {
        Point at;
        char target;
        char mark;
        char query;
    };

    template <class Value>
    std::pair<Value, Value> in_order(Value target, Value query) const {
        return report_.genome_is_first ? std::pair(target, query) : std::pair(query, target);
    }

    static bool ends_piece(const Exon& exon) { return exon.link.empty() || exon.link == "=="; }

    Position matches_in(const Operation& run) const {
        const std::array block{Block{run.begin.target, run.begin.query, run.length}};
        return run.code == 'M' ? count_matches(block, letters_of(block, pair_)) : 0;
    }

    /// By the gene's strand, if three of the four letters at the ends bear it out, or they are AT and AC.
    std::string_view arrow(Interval intron) const {
        const std::string ends = pair_.target.letters({intron.begin, intron.begin + 2}) +
                                 pair_.target.letters({intron.end - 2, intron.end});
        const auto fits = [](const std::string& read) {
            return read == "ATAC" ||
                   std::inner_product(read.begin(), read.end(), "GTAG", 0, std::plus(), std::equal_to()) >= 3;
        };
        const std::optional<Strand> gene = alignment_.remarks.gene_strand;
        return gene != Strand::reverse && fits(ends)                       ? "->"
               : gene != Strand::forward && fits(reverse_complement(ends)) ? "<-"
                                                                           : "--";
    }

    void add_columns(const Operation& run, std::vector<Column>& columns) const {
        const std::string target = pair_.target.letters(run.target_span());
        const std::string query = pair_.query.letters(run.query_span());
        for (Position i = 0; i < run.length; ++i) {
            Column column{
                {run.begin.target + (target.empty() ? 0 : i), run.begin.query + (query.empty() ? 0 : i)},
                target.empty() ? ' ' : target[i],
                '-',
                query.empty() ? ' ' : query[i]};
            if (run.code == 'M') column.mark = column.target == column.query ? '|' : ' ';
            columns.push_back(column);
        }
    }

    void add_intron(Interval intron, Position query, std::string_view link,
                    std::vector<Column>& columns) const {
        const char mark = link == "->" ? '>' : link == "<-" ? '<' : '?';
        for (Position i = 0; i < 9; ++i) {
            const bool dots = i / 3 == 1;
            const Position at = i < 6 ? intron.begin + i : intron.end - 9 + i;
            columns.push_back({{at, query},
                               dots ? '.' : pair_.target.letters({at, at + 1}).front(),
                               dots ? '.' : mark,
                               ' '});
        }
    }

    std::string rows_of_piece(const std::vector<Column>& columns) const {
        constexpr std::size_t width = 50;
        std::string text;
        for (std::size_t start = 0; start < columns.size(); start += width) {
            std::string ruler;
            std::string marks;
            std::string target = fmt::format("{:7} ", columns[start].at.target + 1);
            std::string query = fmt::format("{:7} ", columns[start].at.query + 1);
            for (const Column& column :
                 std::span(columns).subspan(start, std::min(width, columns.size() - start))) {
                target += column.target;
                marks += column.mark;
                query += column.query;
                if (marks.size() % 5 == 0) ruler += marks.size() % 10 == 0 ? "    :" : "    .";
            }
            const auto [first, second] = in_order(target, query);
            text += fmt::format("{:7} {}\n{}\n        {}\n{}\n\n", start, ruler, first, marks, second);
        }
        return text;
    }

    const Sim4Report& report_;
    Alignment alignment_;
    SequencePair pair_;
    std::vector<Exon> exons_;
};

struct NamedSequence {
    std::string path;
    std::string name;
    std::string title;
    Position length;
    bool is_alone;  // in its file
};

NamedSequence side_of(const Sim4Report::File& file, const Genome& genome, RecordId id) {
    return {printable_utf8(file.path), genome[id].name, file.sources[id].title, genome[id].length,
            genome.size() == 1};
}

std::string entry_text(const Sim4Report& report, Pairing pairing, const Entry* entry) {
    const NamedSequence genome = side_of(report.genome_file, *report.genomes.target, pairing.target);
    const NamedSequence transcript = side_of(report.transcript_file, *report.genomes.query, pairing.query);
    const NamedSequence& first = report.genome_is_first ? genome : transcript;
    const NamedSequence& second = report.genome_is_first ? transcript : genome;
    const bool reverse = entry != nullptr && entry->is_reverse();
    const std::string complement = reverse ? "(complement)\n" : "";
    const auto part = [&](std::string (Entry::*text)() const) {
        return entry != nullptr ? (entry->*text)() : "";
    };
    const std::string list = entry != nullptr ? entry->exon_list() : "\n";
    // The original reads one record of its first file, and its parsers allow no name after that file's.
    const std::string head =
        fmt::format("\nseq1 = {}, {} bp\nseq2 = {} ({}), {} bp\n\n", first.is_alone ? first.path : first.name,
                    first.length, second.path, second.name, second.length);
    switch (report.layout) {
        case Sim4Layout::exons:
            return head + complement + list;
        case Sim4Layout::rows:
            return head + "\n" + complement + "\n" + part(&Entry::rows);
        case Sim4Layout::exons_and_rows:
            return head + "\n" + complement + list + "\n" + part(&Entry::rows);
        case Sim4Layout::first_forward:
            return fmt::format("{}>{}\n>{}\n\n{}{}\n{}", head, first.title, second.title,
                               reverse ? complement + "\n" : "", list, part(&Entry::rows));
        case Sim4Layout::lav:
            return fmt::format(
                "s {{\n  \"{}\" 1 {}\n  \"{}{}\" 1 {}\n}}\nh {{\n   \">{}\"\n   \">{}{}\"\n}}\n\n{}{}\n",
                first.path, first.length, second.path, reverse ? "-" : "", second.length, first.title,
                second.title, reverse ? " (reverse complement)" : "", complement, part(&Entry::lav));
        case Sim4Layout::exon_file:
            break;
    }
    std::optional<Interval> coding = report.coding;
    if (const std::size_t at = transcript.title.find("CDS="); !coding && at != std::string::npos) {
        const std::string_view rest = std::string_view(transcript.title).substr(at + 4);
        coding = parse_coding_range(rest.substr(0, rest.find_first_not_of("0123456789.")));
    }
    return fmt::format("\n{}\n", entry != nullptr ? entry->exon_file(transcript.name, coding) : "");
}

}  // namespace

std::optional<Interval> parse_coding_range(std::string_view text) {
    const std::size_t dots = text.find("..");
    if (dots == std::string_view::npos) return std::nullopt;
    const auto first = parse_integer(text.substr(0, dots));
    const auto last = parse_integer(text.substr(dots + 2));
    if (!first || !last || *first < 1 || *last < *first) return std::nullopt;
    return Interval{*first - 1, *last};
}

void Sim4Report::write(RecordId transcript, std::span<const Alignment> alignments, OutputFile& file) const {
    if (layout == Sim4Layout::lav)
        file.write(fmt::format("#:lav\n\nd {{\n  \"{}\n   M = 0, I = 1, V = 1, O = 0, E = 1\"\n}}\n",
                               printable_utf8(command)));
    if (alignments.empty()) file.write(entry_text(*this, {.query = transcript}, nullptr));
    for (const Alignment& alignment : alignments) {
        const Entry entry(*this, alignment);
        file.write(entry_text(*this, alignment.pairing, &entry));
    }
}

}  // namespace orthoweave
