#include "formats/annotation/gene_status.hpp"

#include <fmt/format.h>

#include "formats/annotation/gff.hpp"
#include "formats/io/fields.hpp"

namespace orthoweave {
namespace {

constexpr std::array<std::string_view, 19> status_titles{
    "transcript",   "gene",       "name",          "coding",   "verdict",     "orthology", "target",
    "target_start", "target_end", "target_strand", "query",    "query_start", "query_end", "query_strand",
    "chain",        "coverage",   "identity",      "evidence", "other_copies"};

/// Keeps a name from being taken for the punctuation of a list.
std::string listed_name(std::string_view name) {
    return percent_encoded(name, [](unsigned char byte) { return byte == ',' || byte == ';'; });
}

std::string status_cell(std::string_view text) {
    return text.empty() ? "." : percent_encoded(text, [](unsigned char) { return false; });
}

std::string place_cells(const std::optional<GenePlace>& place) {
    return place ? fmt::format("{}\t{}\t{}\t{}", status_cell(place->sequence), place->span.begin + 1,
                               place->span.end, strand_sign(place->strand))
                 : ".\t.\t.\t.";
}

class StatusParser {
public:
    explicit StatusParser(const LineReader& lines) : lines_(lines) {}

    TranscriptStatus row(std::span<const std::string_view> cells) const {
        if (cells.size() < status_titles.size())
            lines_.fail(fmt::format("a row has {} columns, not {}", status_titles.size(), cells.size()));
        TranscriptStatus status{percent_decoded(cells[0]),
                                percent_decoded(cells[1]),
                                percent_decoded(cells[2]),
                                word<bool>(cells[3], std::array<std::string_view, 2>{"no", "yes"}),
                                word<Verdict>(cells[4], verdict_names),
                                word<Orthology>(cells[5], orthology_names),
                                place(cells[6], cells[7], cells[8], cells[9])};
        if (cells[11] != ".") status.query = place(cells[10], cells[11], cells[12], cells[13]);
        if (cells[14] != ".") status.chain = percent_decoded(cells[14]);
        status.coverage = share(cells[15]);
        status.identity = share(cells[16]);
        for (const std::string_view item : items(cells[17])) status.evidence.push_back(finding(item));
        for (std::string_view item : items(cells[18])) {
            const std::string_view strand = cut_last(item, ':');
            const std::string_view end = cut_last(item, '-');
            const std::string_view start = cut_last(item, ':');
            status.other_copies.push_back(place(item, start, end, strand));
        }
        return status;
    }

private:
    static std::vector<std::string_view> items(std::string_view cell) {
        return split_list(cell == "." ? "" : cell, ';');
    }

    std::string_view cut_last(std::string_view& text, char separator) const {
        const std::size_t at = text.rfind(separator);
        if (at == std::string_view::npos) lines_.fail(fmt::format("{} is not a place", excerpt(text)));
        return std::exchange(text, text.substr(0, at)).substr(at + 1);
    }

    template <class Value>
    Value word(std::string_view text, std::span<const std::string_view> names) const {
        const auto found = std::ranges::find(names, text);
        if (found == names.end())
            lines_.fail(fmt::format("{} is none of {}", excerpt(text), fmt::join(names, ", ")));
        return static_cast<Value>(found - names.begin());
    }

    double share(std::string_view text) const {
        const auto value = parse_real(text);
        if (!value || *value < 0 || *value > 1)
            lines_.fail(fmt::format("{} is not a share from 0 to 1", excerpt(text)));
        return *value;
    }

    GenePlace place(std::string_view sequence, std::string_view start, std::string_view end,
                    std::string_view strand) const {
        return {percent_decoded(sequence), lines_.closed_span(start, end),
                word<Strand>(strand, std::array<std::string_view, 2>{"+", "-"})};
    }

    Finding finding(std::string_view text) const {
        const std::vector<std::string_view> parts = split_list(text);
        Finding found{word<Finding::Kind>(parts.empty() ? text : parts.front(), finding_names)};
        for (std::string_view part : std::span(parts).subspan(1)) {
            std::string_view value = part.substr(part.find('=') + 1);
            if (part.starts_with("exon=")) found.exon = static_cast<int>(lines_.position(value, 1));
            if (part.starts_with("codon=")) found.codon = lines_.position(value, 1);
            if (part.starts_with("bases=")) found.bases = lines_.position(value, -max_position);
            if (!part.starts_with("at=")) continue;
            found.at = lines_.position(cut_last(value, ':'), 1) - 1;
            found.sequence = percent_decoded(value);
        }
        return found;
    }

    const LineReader& lines_;
};

}  // namespace

std::string evidence_text(std::span<const Finding> evidence) {
    std::string text;
    for (const Finding& finding : evidence) {
        text += fmt::format("{}{}", text.empty() ? "" : ";", name_of(finding.kind));
        if (finding.exon > 0) text += fmt::format(",exon={}", finding.exon);
        if (finding.codon > 0) text += fmt::format(",codon={}", finding.codon);
        if (finding.bases != 0) text += fmt::format(",bases={:+}", finding.bases);
        if (finding.at) text += fmt::format(",at={}:{}", listed_name(finding.sequence), *finding.at + 1);
    }
    return text.empty() ? "." : text;
}

void write_gene_status(std::span<const TranscriptStatus> transcripts, OutputFile& file) {
    file.write(fmt::format("{}\n", fmt::join(status_titles, "\t")));
    for (const TranscriptStatus& status : transcripts) {
        std::string copies;
        for (const GenePlace& copy : status.other_copies) {
            copies += fmt::format("{}{}:{}-{}:{}", copies.empty() ? "" : ";", listed_name(copy.sequence),
                                  copy.span.begin + 1, copy.span.end, strand_sign(copy.strand));
        }
        file.write(fmt::format(
            "{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{:.3f}\t{:.3f}\t{}\t{}\n", status_cell(status.transcript),
            status_cell(status.gene), status_cell(status.name), status.coding ? "yes" : "no",
            name_of(status.verdict), name_of(status.orthology), place_cells(status.target),
            place_cells(status.query), status_cell(status.chain), status.coverage, status.identity,
            evidence_text(status.evidence), copies.empty() ? "." : copies));
    }
}

std::vector<TranscriptStatus> read_gene_status(const std::string& path) {
    InputFile file(path);
    LineReader lines(file);
    const auto titles = split_columns(lines.next().value_or(""));
    if (titles.size() < status_titles.size() ||
        !std::equal(status_titles.begin(), status_titles.end(), titles.begin()))
        file.fail("it does not start with the column titles that liftgenes --status writes");
    std::vector<TranscriptStatus> transcripts;
    while (const auto line = lines.next()) {
        if (line->starts_with("transcript\tgene\tname\t")) continue;  // tables that were joined
        std::vector<std::string_view> cells = split_list(*line, '\t');
        for (std::string_view& cell : cells) cell = unquoted(cell);
        transcripts.push_back(StatusParser(lines).row(cells));
    }
    return transcripts;
}

}  // namespace orthoweave
