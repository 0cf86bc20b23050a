#include "lib/stack/blocks.hpp"

#include <numeric>

#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

constexpr Place longest_private_insertion = 100;  // that is shown within a row
constexpr Place longest_deletion = 100;           // likewise, in bases of the reference
constexpr Place shortest_block = 40;              // in bases of the reference, unless a row forces its end

/// Letters of one run that can be one row.
struct Piece {
    std::size_t species;
    const Track::Run* run;
    Place begin;
    Place end;
};

/// The sum of HOXD70 over all pairs of bases in each column. Gaps cost nothing.
Score substitution_score(const MultipleBlock& block) {
    std::vector<std::array<std::int32_t, 5>> counts(block.rows.front().text.size());
    for (const MultipleRow& row : block.rows) {
        for (std::size_t i = 0; i < counts.size(); ++i) {
            if (row.text[i] != '-') ++counts[i][base_code(row.text[i])];
        }
    }
    Score score = 0;
    for (const auto& count : counts) {
        for (int a = 0; a < 4; ++a) {
            score += hoxd70[a][a] * count[a] * (count[a] - 1) / 2;
            for (int b = 0; b < a; ++b) score += hoxd70[a][b] * count[a] * count[b];
        }
    }
    return score;
}

class BlockCutter {
public:
    BlockCutter(std::span<const Track> tracks, const TrackColumns& columns)
        : tracks_(tracks),
          columns_(columns.of_letters),
          depths_(columns.count),
          reference_before_(columns.count + 1),
          shown_before_(columns.count + 1),
          open_(tracks.size()) {
        for (const std::vector<Place>& of_species : columns_) {
            for (const Place column : of_species) ++depths_[column];
        }
        for (const Place column : columns_.front()) reference_before_[column + 1] = 1;
        std::partial_sum(reference_before_.begin(), reference_before_.end(), reference_before_.begin());
        for (std::size_t species = 0; species < tracks.size(); ++species) {
            for (const Track::Run& run : tracks[species].runs) add_pieces(species, run);
        }
        for (const Piece& piece : pieces_) {
            for (Place letter = piece.begin; letter < piece.end; ++letter)
                shown_before_[columns_[piece.species][letter] + 1] = 1;
        }
        std::partial_sum(shown_before_.begin(), shown_before_.end(), shown_before_.begin());
    }

    std::vector<MultipleBlock> cut() {
        struct Event {
            Place column;
            const Piece* starting;  // null where one ends
        };
        std::vector<Event> events;
        for (const Piece& piece : pieces_) {
            events.push_back({columns_[piece.species][piece.begin], &piece});
            events.push_back({columns_[piece.species][piece.end - 1] + 1, nullptr});
        }
        std::ranges::stable_sort(events, {}, &Event::column);
        for (const auto& [column, starting] : events) {
            const bool is_taken = starting != nullptr && open_[starting->species];
            if (is_taken || reference_before_[column] - reference_before_[block_start_] >= shortest_block)
                end_block(column);
            if (starting != nullptr) open_[starting->species] = *starting;
        }
        end_block(static_cast<Place>(depths_.size()));
        return std::move(blocks_);
    }

private:
    void add_pieces(std::size_t species, const Track::Run& run) {
        const Place end = run.begin + static_cast<Place>(run.source.span.length());
        if (species == 0) return pieces_.push_back({species, &run, run.begin, end});
        const std::vector<Place>& columns = columns_[species];
        std::optional<Place> last;  // letter that shares its column
        for (Place letter = run.begin; letter < end; ++letter) {
            if (depths_[columns[letter]] < 2) continue;
            if (!last || letter - *last > longest_private_insertion ||
                reference_before_[columns[letter]] - reference_before_[columns[*last]] > longest_deletion)
                pieces_.push_back({species, &run, letter, letter});
            pieces_.back().end = letter + 1;
            last = letter;
        }
    }

    /// Takes the letters before a column off an open piece.
    std::optional<MultipleRow> take_row(Piece& piece, Place end_column) const {
        const std::vector<Place>& columns = columns_[piece.species];
        const Place first = piece.begin;
        if (columns[first] >= end_column) return std::nullopt;
        MultipleRow row{piece.run->source,
                        std::string(shown_before_[end_column] - shown_before_[block_start_], '-')};
        for (; piece.begin < piece.end && columns[piece.begin] < end_column; ++piece.begin)
            row.text[shown_before_[columns[piece.begin]] - shown_before_[block_start_]] =
                tracks_[piece.species].letters[piece.begin];
        row.source.span = shifted({first, piece.begin}, piece.run->source.span.begin - piece.run->begin);
        return row;
    }

    void end_block(Place column) {
        const bool has_reference = reference_before_[column] > reference_before_[block_start_];
        MultipleBlock block;
        for (std::optional<Piece>& piece : open_) {
            if (!piece) continue;
            if (std::optional<MultipleRow> row = take_row(*piece, column))
                block.rows.push_back(*std::move(row));
            if (piece->begin == piece->end) piece.reset();
        }
        block_start_ = column;
        if (!has_reference) return;
        block.score = substitution_score(block);
        blocks_.push_back(std::move(block));
    }

    std::span<const Track> tracks_;
    const std::vector<std::vector<Place>>& columns_;
    std::vector<Place> depths_;
    std::vector<Place> reference_before_;  // each column: the reference's bases before it
    std::vector<Place> shown_before_;      // and the columns that some row has
    std::vector<Piece> pieces_;

    std::vector<std::optional<Piece>> open_;  // by species: what is left of its piece
    Place block_start_ = 0;
    std::vector<MultipleBlock> blocks_;
};

}  // namespace

std::vector<MultipleBlock> blocks_of(std::span<const Track> tracks, const TrackColumns& columns) {
    return BlockCutter(tracks, columns).cut();
}

}  // namespace orthoweave
