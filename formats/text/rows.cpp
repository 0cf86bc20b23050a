#include "formats/text/rows.hpp"

#include <fmt/core.h>

#include "formats/io/fields.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

void check_row(std::string_view row, Position bases, const RecordLines& lines) {
    Position count = 0;
    for (const char letter : row) {
        if (letter == '-') continue;
        if (!is_sequence_letter(letter))
            lines.fail(fmt::format("{} in a row is not a base or '-'", excerpt({&letter, 1})));
        ++count;
    }
    if (count != bases)
        lines.fail(fmt::format("the row has {} bases, but its positions span {}", count, bases));
}

Alignment alignment_of_rows(Pairing pairing, Point origin, std::string_view target, std::string_view query,
                            const RecordLines& lines) {
    if (target.size() != query.size())
        lines.fail(fmt::format("the rows have {} and {} columns", target.size(), query.size()));
    Alignment alignment{pairing};
    SpanLetters letters{origin};
    for (std::size_t column = 0; column < target.size(); ++column) {
        if (target[column] != '-' && query[column] != '-')
            append_block(alignment.blocks, {origin.target + std::ssize(letters.target),
                                            origin.query + std::ssize(letters.query), 1});
        if (target[column] != '-') letters.target += target[column];
        if (query[column] != '-') letters.query += query[column];
    }
    alignment.carried = std::make_shared<SpanLetters>(std::move(letters));
    return alignment;
}

}  // namespace orthoweave
