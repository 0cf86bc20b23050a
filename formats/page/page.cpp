#include "formats/page/page.hpp"

#include "formats/page/run_sections.hpp"
#include "formats/plot/dot_plot.hpp"
#include "formats/plot/synteny_plot.hpp"
#include "formats/tables/chain_tables.hpp"
#include "formats/tables/coverage_tables.hpp"
#include "formats/tables/tally_tables.hpp"

namespace orthoweave {
namespace {

constexpr std::string_view style = R"(<style>
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #222; max-width: 1180px; margin: 2em auto; padding: 0 1em }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em }
svg { max-width: 100%; height: auto }
table { display: inline-table; vertical-align: top; border-collapse: collapse; margin: 0 2.5em 1.5em 0 }
caption { text-align: left; font-weight: bold; white-space: nowrap; padding-bottom: .3em }
th, td { padding: .15em .6em; text-align: right; border-top: 1px solid #e4e4e4; overflow-wrap: anywhere }
th:first-child, td:first-child { text-align: left }
</style>
)";

/// The figures of the alignments that pass through it.
class Figures {
public:
    Source<Alignment> watch(RecordReader& reader) {
        return [this, &reader] {
            std::vector<Alignment> batch = reader.read_alignments();
            for (const Alignment& alignment : batch) {
                tally_.add(alignment, reader.genomes());
                coverage_.add(alignment);
            }
            return batch;
        };
    }

    std::vector<Table> tables(const RecordReader& reader) {
        const GenomePair genomes = reader.genomes();
        const Position length = stated_length(*genomes.target, reader.header().target_digest);
        return joined<Table>({{summary_table(tally_, *genomes.query, length, coverage_.total()),
                               threshold_table(coverage_, usual_thresholds, length)},
                              class_tables(tally_, genomes)});
    }

private:
    Tally tally_;
    Coverage coverage_{false};
};

void write_synteny_section(Html& html, const ResultsFolder& folder, const Warn& warn) {
    const auto reader = folder.target_net();
    if (!reader) return;
    const Net net = reader->read_net().value_or(Net{});
    html.heading("synteny", "Synteny");
    draw_synteny_plot(reader->genomes(), net, {.width = 700, .within_page = true}, warn, html.file());
    html.tables(net_tables(NetTally::of(net), reader->genomes().target->total_length()), "net-");
}

}  // namespace

void write_page(RecordReader& alignments, const ResultsFolder* folder, const PageOptions& options,
                const Warn& warn, OutputFile& file) {
    Html html(file);
    html.markup("<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">");
    html.element("title", options.title);
    html.markup(style);
    html.element("h1", options.title);

    const auto best = folder != nullptr ? folder->best_alignments() : nullptr;
    Figures figures;
    html.heading("dot-plot", "Dot plot");
    draw_dot_plot(alignments.genomes(), best ? alignments.alignments() : figures.watch(alignments),
                  {.width = 800, .within_page = true}, warn, file);
    html.heading("aligned", "Coverage and identity");
    if (best) {
        html.paragraph("These figures are of the best alignment for each target base.");
        for_each_record(figures.watch(*best), [](const Alignment&) {});
    }
    html.tables(figures.tables(best ? *best : alignments));
    if (folder != nullptr) {
        write_synteny_section(html, *folder, warn);
        write_chance_section(html, *folder);
        write_repeats_section(html, *folder);
    }
    const auto chains = folder != nullptr ? folder->chains() : nullptr;
    const bool chains_tell_more = chains && !chains->header().commands.empty();
    write_making_section(html, chains_tell_more ? chains->header() : alignments.header(), folder);
    html.element("footer", options.signature);
    html.markup("</html>\n");
}

}  // namespace orthoweave
