#include "lib/measure/stitch.hpp"

#include <utility>

#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

Position bases_in(std::string_view text) { return std::ssize(text) - std::ranges::count(text, '-'); }

void turn_row(std::string& text) {
    std::ranges::reverse(text);
    for (char& letter : text) letter = complement(letter) != 0 ? complement(letter) : letter;
}

void turn_source(SourceSpan& source) {
    source.span = on_other_strand(source.span, source.source_length);
    source.strand = opposite(source.strand);
}

void drop_empty_columns(const std::vector<std::string*>& rows) {
    std::size_t kept = 0;
    for (std::size_t column = 0; !rows.empty() && column < rows.front()->size(); ++column) {
        if (std::ranges::all_of(rows, [&](const std::string* row) { return (*row)[column] == '-'; }))
            continue;
        for (std::string* row : rows) (*row)[kept] = (*row)[column];
        ++kept;
    }
    for (std::string* row : rows) row->resize(kept);
}

}  // namespace

MultipleBlock with_forward_reference(MultipleBlock block) {
    if (block.rows.empty() || block.rows.front().source.strand == Strand::forward) return block;
    for (MultipleRow& row : block.rows) {
        turn_row(row.text);
        turn_source(row.source);
        std::swap(row.before, row.after);
    }
    for (AbsentRow& row : block.absent) turn_source(row.source);
    return block;
}

MultipleBlock clipped_block(MultipleBlock block, Interval span) {
    const MultipleRow& reference = block.rows.front();
    if (span.contains(reference.source.span)) return block;
    std::size_t first = 0;
    std::size_t end = 0;
    Position base = reference.source.span.begin;
    for (std::size_t column = 0; column < reference.text.size() && base < span.end; ++column) {
        if (reference.text[column] == '-' || base++ < span.begin) continue;
        if (end == 0) first = column;
        end = column + 1;
    }
    // What lay beside the whole block does not lie beside a part of it.
    MultipleBlock part;
    for (const MultipleRow& row : block.rows) {
        MultipleRow kept{row.source, row.text.substr(first, end - first)};
        kept.source.span =
            shifted({0, bases_in(kept.text)},
                    row.source.span.begin + bases_in(std::string_view(row.text).substr(0, first)));
        if (!kept.source.span.empty()) part.rows.push_back(std::move(kept));
    }
    return part;
}

MultipleBlock with_species(MultipleBlock block, std::span<const std::string> species) {
    const auto is_unwanted = [&](const auto& row) {
        return std::ranges::count(species, row.source.species()) == 0;
    };
    std::erase_if(block.absent, is_unwanted);
    if (std::erase_if(block.rows, is_unwanted) == 0) return block;
    block.score.reset();
    std::vector<std::string*> texts;
    texts.reserve(block.rows.size());
    for (MultipleRow& row : block.rows) texts.push_back(&row.text);
    drop_empty_columns(texts);
    return block;
}

std::vector<std::string> stitched_rows(std::span<const MultipleBlock* const> blocks,
                                       std::span<const Interval> spans, Strand strand,
                                       std::span<const std::string> species, std::string_view reference) {
    std::vector<std::string> rows(species.size());
    const auto add_unaligned = [&](Position bases) {
        for (std::size_t i = 0; i < rows.size(); ++i)
            rows[i].append(bases, species[i] == reference ? 'N' : '-');
    };
    for (Interval rest : spans) {
        for (const MultipleBlock* block : blocks) {
            if (intersection(block->rows.front().source.span, rest).empty()) continue;
            const MultipleBlock part = clipped_block(*block, rest);
            const MultipleRow& top = part.rows.front();
            add_unaligned(top.source.span.begin - std::exchange(rest.begin, top.source.span.end));
            for (std::size_t i = 0; i < rows.size(); ++i) {
                const auto row = std::ranges::find_if(
                    part.rows, [&](const MultipleRow& it) { return it.source.species() == species[i]; });
                rows[i] += row != part.rows.end() ? row->text : std::string(top.text.size(), '-');
            }
        }
        add_unaligned(rest.length());
    }
    std::vector<std::string*> texts;
    for (std::string& row : rows) {
        if (strand == Strand::reverse) turn_row(row);
        texts.push_back(&row);
    }
    drop_empty_columns(texts);
    return rows;
}

}  // namespace orthoweave
