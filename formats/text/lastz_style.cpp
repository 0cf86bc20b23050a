#include "formats/text/lastz_style.hpp"

#include <fmt/format.h>

#include "formats/io/fields.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

std::string lastz_preamble(const LastzStyle& style, const Header& header, bool with_seed) {
    constexpr std::array<std::array<std::string_view, 2>, 6> settings{
        {{"hsp_threshold", "hsp-threshold"},
         {"gapped_threshold", "gapped-threshold"},
         {"x_drop", "x-drop"},
         {"y_drop", "y-drop"},
         {"gap_open_penalty", "gap-open"},
         {"gap_extend_penalty", "gap-extend"}}};
    std::string text = fmt::format("# {} {}\n#\n", style.program, style.options);
    for (const auto& [label, name] : settings)
        text += fmt::format("# {:<18} = {}\n", label, header.value(name));
    return text + lastz_matrix_lines(header, "# ", true) +
           (with_seed ? lastz_seed_lines(style, header, "# ") : "");
}

std::string lastz_seed_lines(const LastzStyle& style, const Header& header, std::string_view prefix) {
    const std::string transitions = header.value("transitions");
    return fmt::format("{0}seed={1}{2}\n{0}step={3}\n", prefix, style.seed,
                       transitions == "0"   ? ""
                       : transitions == "1" ? " w/transition"
                                            : " w/2 transitions",
                       header.value("step"));
}

std::string lastz_matrix_lines(const Header& header, std::string_view prefix, bool labelled) {
    const std::string matrix = header.value("matrix");
    const auto scores = split_words(matrix);
    if (scores.size() != 16) return {};
    std::string text = fmt::format("{}{}    A    C    G    T\n", prefix, labelled ? "   " : "");
    for (std::size_t row = 0; row < 4; ++row) {
        text += fmt::format("{}{} {:>4}\n", prefix, labelled ? fmt::format("{:>3}", plain_bases[row]) : "",
                            fmt::join(std::span(scores).subspan(4 * row, 4), " "));
    }
    return text;
}

Fraction coverage_of(const Alignment& alignment, const GenomePair& genomes) {
    const Point lengths = genomes.known_lengths(alignment.pairing, "coverage");
    if (lengths.target < lengths.query) return {alignment.target_span().length(), lengths.target};
    return {alignment.query_span().length(), lengths.query};
}

std::string measure_comment(std::string_view name, Fraction fraction) {
    return fmt::format("# {}={}/{} ({:.1f}%)\n", name, fraction.part, fraction.whole, fraction.percent());
}

}  // namespace orthoweave
