#include "lib/rectangle/scheme.hpp"

#include "lib/core/error.hpp"

#include <fmt/format.h>
#include <array>
#include <span>
#include <string>
#include <utility>

namespace orthoweave {

namespace {

FrescoSequence facts_of(const std::string& letters) {
    std::array<double, 5> counts{1, 1, 1, 1};
    for (const char letter : letters) ++counts[base_code(letter)];
    FrescoSequence sequence{letters.c_str(), std::ssize(letters)};
    for (int base = 0; base < 4; ++base)
        sequence.shares[base] = counts[base] / (counts[0] + counts[1] + counts[2] + counts[3]);
    return sequence;
}

}  // namespace

SchemePair::SchemePair(std::string target, std::string query, const Scoring& scoring)
    : target_(std::move(target)),
      query_(std::move(query)),
      scoring_(scoring),
      columns_(scoring),
      facts_{facts_of(target_), facts_of(query_)} {
    double squares = 0;
    for (int a = 0; a < 4; ++a) {
        for (int b = 0; b < 4; ++b) {
            const auto score = static_cast<double>(scoring.matrix[a][b]);
            facts_.mean += facts_.target.shares[a] * facts_.query.shares[b] * score;
            squares += facts_.target.shares[a] * facts_.query.shares[b] * score * score;
        }
    }
    facts_.variance = squares - facts_.mean * facts_.mean;
}

void RectangleGain::refuse(const FrescoRectangle& rectangle, double value) const {
    const std::string cause =
        std::isnan(value)
            ? "NaN"
            : fmt::format("{}, which {},", value,
                          is_product_ && value < 0 ? "a product cannot take" : "nothing could better");
    throw Error(fmt::format("the scheme gives {} for the rectangle with {}", cause, describe(rectangle)));
}

std::span<const RectangleField> rectangle_fields() {
    using R = FrescoRectangle;
    static constexpr std::array<RectangleField, 13> fields{{{"target_start", &R::target_start},
                                                            {"query_start", &R::query_start},
                                                            {"length", &R::length},
                                                            {"matches", &R::matches},
                                                            {"score", &R::score},
                                                            {"target_before", &R::target_before},
                                                            {"query_before", &R::query_before},
                                                            {"target_after", &R::target_after},
                                                            {"query_after", &R::query_after},
                                                            {"width", &R::width},
                                                            {"height", &R::height},
                                                            {"is_first", &R::is_first},
                                                            {"is_last", &R::is_last}}};
    return fields;
}

std::string describe(const FrescoRectangle& rectangle) {
    std::string text;
    for (const auto& [name, member] : rectangle_fields())
        text += fmt::format("{}{}={}", text.empty() ? "" : " ", name, rectangle.*member);
    return text;
}

}  // namespace orthoweave
