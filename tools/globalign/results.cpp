#include "tools/globalign/results.hpp"

#include "formats/annotation/bed.hpp"
#include "formats/io/fields.hpp"

#include <fmt/format.h>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace orthoweave {

Results::Results(Tool& tool, const ResultFlags& flags, GenomePair genomes)
    : genomes_(std::move(genomes)),
      scorer_(tool.parameters().scoring),
      min_confidence_(flags.min_confidence),
      whole_rows_(tool.output().format().format->name == "fasta"),
      warn_(tool.warner()),
      sink_(tool.output().open<Alignment>(genomes_, "none")) {
    const auto open = [&](const std::string& path, std::string_view titles) {
        OutputFile* file = path.empty() ? nullptr : &tool.open_side_output(path);
        if (file != nullptr) file->write(titles);
        return file;
    };
    posteriors_ = open(flags.posteriors_path,
                       "#target\tposition\tbase\tquery\tposition\tbase\tstrand\tposterior\tconserved\n");
    conserved_ = open(flags.conserved_path, "");
    model_ = open(flags.model_path,
                  "#target\tquery\tneutral_identity\tconserved_identity\tconserved_length\tgaps_per_pair\n");
}

void Results::write(Pairing pairing, const ConfidentAlignment& found, bool inner) {
    std::vector<std::vector<Block>> pieces =
        min_confidence_ ? found.confident_pieces(*min_confidence_) : std::vector(1, found.blocks);
    if (whole_rows_) pieces = {joined(std::move(pieces))};
    for (std::vector<Block>& blocks : pieces) {
        if (blocks.empty()) {
            warn_(fmt::format("no base of {} pairs with {}", excerpt((*genomes_.target)[pairing.target].name),
                              excerpt((*genomes_.query)[pairing.query].name)));
            continue;
        }
        const Score score = scorer_.score(blocks, letters_of(blocks, genomes_.views(pairing)));
        const Alignment alignment{pairing, score, std::move(blocks), inner};
        sink_({&alignment, 1});
    }
    if (posteriors_ != nullptr) write_posteriors(pairing, found);
    if (model_ != nullptr) write_model(pairing, found);
    if (conserved_ == nullptr) return;
    std::vector<Region> regions;
    for (const Interval span : found.conserved_blocks()) regions.push_back({pairing.target, span});
    write_bed(regions, *genomes_.target, *conserved_);
}

void Results::write_posteriors(Pairing pairing, const ConfidentAlignment& found) {
    const SequencePair sequences = genomes_.views(pairing);
    const std::string target = sequences.target.letters(found.area.target);
    const std::string query = sequences.query.letters(found.area.query);
    const Point origin{found.area.target.begin, found.area.query.begin};
    Point at;  // from the origin
    const auto write_column = [&](bool uses_target, bool uses_query) {
        const auto place = [](bool used, Position position, char base) {
            return used ? fmt::format("{}\t{}", position + 1, base) : ".\t-";
        };
        posteriors_->write(fmt::format(
            "{}\t{}\t{}\t{}\t{}\t{:.4f}\t{}\n", (*genomes_.target)[pairing.target].name,
            place(uses_target, origin.target + at.target, target[at.target]),
            (*genomes_.query)[pairing.query].name,
            place(uses_query, origin.query + at.query, query[at.query]), strand_sign(pairing.strand),
            uses_target ? found.target_confidence[at.target] : found.query_confidence[at.query],
            uses_target ? fmt::format("{:.4f}", found.target_conserved[at.target]) : "."));
        at = {at.target + (uses_target ? 1 : 0), at.query + (uses_query ? 1 : 0)};
    };
    const auto write_gaps_up_to = [&](Point end) {
        while (origin.target + at.target < end.target) write_column(true, false);
        while (origin.query + at.query < end.query) write_column(false, true);
    };
    for (const Block& block : found.blocks) {
        write_gaps_up_to(block.begin());
        for (Position i = 0; i < block.length; ++i) write_column(true, true);
    }
    write_gaps_up_to({found.area.target.end, found.area.query.end});
}

void Results::write_model(Pairing pairing, const ConfidentAlignment& found) {
    const PairHmm& model = found.model;
    const auto identity = [](const Substitutions& changes) {
        return 1 - changes.transitions - changes.transversions;
    };
    model_->write(fmt::format("{}\t{}\t{:.4f}\t{:.4f}\t{:.1f}\t{:.5f}\n",
                              (*genomes_.target)[pairing.target].name, (*genomes_.query)[pairing.query].name,
                              identity(model.neutral), identity(model.conserved), 1 / model.leave_conserved,
                              (1 - model.enter_neutral() - model.enter_conserved) / model.enter_neutral()));
}

}  // namespace orthoweave
