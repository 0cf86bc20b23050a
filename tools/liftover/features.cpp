#include "tools/liftover/features.hpp"

#include <fmt/format.h>

#include "formats/annotation/bed.hpp"
#include "formats/annotation/gff.hpp"
#include "formats/io/fields.hpp"
#include "lib/core/reshape.hpp"

namespace orthoweave {

namespace {

using Cells = std::vector<std::string>;

void turn_strand(std::string& cell, const Alignment& chain) {
    if (chain.pairing.strand == Strand::reverse && (cell == "+" || cell == "-"))
        cell = cell == "+" ? "-" : "+";
}

class FeatureLifter {
public:
    FeatureLifter(LineReader& lines, const FeatureLift& lift) : lines_(lines), lift_(lift) {}

    LiftCounts run() {
        copy_comments();
        const bool is_gff = looks_like_gff(lines_);
        while (is_gff ? lift_gff_row() : lift_bed_row()) copy_comments();
        return counts_;
    }

private:
    void copy_comments() {
        while (const auto line = lines_.next()) {
            if (!is_annotation_comment(*line) || line->starts_with("##FASTA")) return lines_.put_back();
            if (!line->starts_with("##sequence-region") && !line->starts_with("#!genome-") &&
                !line->starts_with("browser"))
                lift_.mapped.write(fmt::format("{}\n", *line));
        }
    }

    /// `rewrite` changes the cells for a chain, or gives the reason why it cannot.
    template <class Rewrite>
    void lift(const std::string& sequence, std::span<const std::string_view> fields,
              std::span<const Interval> parts, Rewrite rewrite) {
        ++counts_.features;
        const auto record = lift_.genomes.target->find(sequence);
        if (!record) ++counts_.on_unknown_sequences;
        const Liftover::Choice choice =
            record ? lift_.liftover.choose(*record, parts) : Liftover::Choice{{}, deleted_reason};
        std::string reason(choice.reason);
        bool any_mapped = false;
        for (const Alignment* chain : choice.chains) {
            Cells cells(fields.begin(), fields.end());
            cells[0] = (*lift_.genomes.query)[chain->pairing.query].name;
            reason = rewrite(*chain, cells);
            if (reason.empty()) lift_.mapped.write(fmt::format("{}\n", fmt::join(cells, "\t")));
            any_mapped = any_mapped || reason.empty();
        }
        if (any_mapped) return;
        ++counts_.unmapped;
        if (lift_.unmapped != nullptr)
            lift_.unmapped->write(fmt::format("#{}\n{}\n", reason, fmt::join(fields, "\t")));
    }

    /// Formats such as narrowPeak have other things in these columns.
    static std::optional<Interval> thick_part(const BedRow& row) {
        const auto begin = row.fields.size() >= 8 ? parse_integer(row.fields[6]) : std::nullopt;
        const auto end = row.fields.size() >= 8 ? parse_integer(row.fields[7]) : std::nullopt;
        if (!begin || !end || *begin > *end || !row.span.contains(Interval{*begin, *end}))
            return std::nullopt;
        return Interval{*begin, *end};
    }

    std::string rewrite_bed(const BedRow& row, std::span<const Interval> blocks, bool has_blocks,
                            const Alignment& chain, Cells& cells) const {
        const std::optional<Interval> thick = thick_part(row);
        std::vector<Interval> images;
        std::optional<Interval> thick_image;
        for (const Interval block : blocks) {
            if (const auto image = lift_.liftover.image(chain, block)) images.push_back(*image);
            const Interval coding = intersection(block, thick.value_or(Interval{}));
            if (const auto image = coding.empty() ? std::nullopt : lift_.liftover.image(chain, coding))
                thick_image = hull(*image, thick_image.value_or(*image));
        }
        if (static_cast<double>(images.size()) < lift_.min_blocks * static_cast<double>(blocks.size()))
            return fmt::format("Boundary problem: {} of {} blocks map", images.size(), blocks.size());
        std::ranges::sort(images);
        const Interval span{images.front().begin, images.back().end};
        const auto put = [&](std::size_t first, Interval values) {
            cells[first] = std::to_string(values.begin);
            cells[first + 1] = std::to_string(values.end);
        };
        put(1, span);
        if (cells.size() > 5) turn_strand(cells[5], chain);
        if (thick) put(6, thick_image.value_or(Interval{span.begin, span.begin}));
        if (!has_blocks) return {};
        cells[9] = std::to_string(images.size());
        cells[10] = cells[11] = "";
        for (const Interval image : images) {
            cells[10] += fmt::format("{},", image.length());
            cells[11] += fmt::format("{},", image.begin - span.begin);
        }
        return {};
    }

    bool lift_bed_row() {
        const std::optional<BedRow> row = bed_.next();
        if (!row) return false;
        const auto is_list = [](std::string_view text) {
            return text.find_first_not_of("0123456789, ") == std::string_view::npos;
        };
        const bool has_blocks =
            row->fields.size() >= 12 && std::ranges::all_of(std::span(row->fields).subspan(9, 3), is_list);
        const std::vector<Interval> blocks = has_blocks ? bed_.blocks(*row) : std::vector{row->span};
        lift(std::string(row->sequence()), row->fields, blocks, [&](const Alignment& chain, Cells& cells) {
            return rewrite_bed(*row, blocks, has_blocks, chain, cells);
        });
        return true;
    }

    bool lift_gff_row() {
        const std::optional<GffRow> row = read_gff_row(lines_);
        if (!row) return false;
        lift(row->sequence(), row->fields, {&row->span, 1}, [&](const Alignment& chain, Cells& cells) {
            const Interval image = lift_.liftover.image(chain, row->span).value_or(Interval{});
            cells[0] =
                percent_encoded(cells[0], [](unsigned char byte) { return byte == ' ' || byte == '>'; });
            cells[3] = std::to_string(image.begin + 1);
            cells[4] = std::to_string(image.end);
            turn_strand(cells[6], chain);
            // The phase counts from the feature's first base, which may not have come along.
            if (const auto phase = parse_integer(cells[7]); phase && *phase >= 0 && *phase < 3) {
                const Interval kept =
                    Alignment{.blocks = clip_to_target(chain.blocks, row->span)}.target_span();
                const Position lost = row->strand() == Strand::forward ? kept.begin - row->span.begin
                                                                       : row->span.end - kept.end;
                cells[7] = std::to_string((*phase + 3 - lost % 3) % 3);
            }
            return std::string();
        });
        return true;
    }

    LineReader& lines_;
    const FeatureLift& lift_;
    BedReader bed_{lines_};
    LiftCounts counts_;
};

}  // namespace

LiftCounts lift_features(LineReader& lines, const FeatureLift& lift) {
    return FeatureLifter(lines, lift).run();
}

}  // namespace orthoweave
