#include "lib/seed/pattern.hpp"

#include <fmt/core.h>

#include <charconv>

#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

constexpr std::string_view twelve_of_nineteen = "1110100110010101111";
constexpr std::string_view fourteen_of_twenty_two = "1110101100110010101111";

// A bucket's table of keys must stay in cache, and a key within 16 bits.
constexpr int max_bucket_bits = 12;
constexpr int max_indexed_columns = 14;

std::string spelled_out(std::string_view text) {
    if (text == "12of19") return std::string(twelve_of_nineteen);
    if (text == "14of22") return std::string(fourteen_of_twenty_two);
    if (text.starts_with("match")) {
        const std::string_view digits = text.substr(5);
        std::uint8_t length = 0;
        const auto parsed = std::from_chars(digits.begin(), digits.end(), length);
        if (parsed.ec == std::errc{} && parsed.ptr == digits.end()) return std::string(length, '1');
    }
    return std::string(text);
}

std::uint64_t lowest_set_bits(std::uint64_t word, int count) {
    std::uint64_t rest = word;
    for (int i = 0; i < count; ++i) rest &= rest - 1;
    return word ^ rest;
}

}  // namespace

SeedPattern::SeedPattern(std::string_view text) {
    const std::string columns = spelled_out(text);
    if (columns.find_first_not_of("01") != std::string::npos) {
        throw UsageError(fmt::format("'{}' is not 12of19, 14of22, matchN or a string of 0 and 1", text));
    }
    const auto ones = std::count(columns.begin(), columns.end(), '1');
    const std::size_t first = columns.find('1');
    const std::size_t last = columns.rfind('1');
    if (ones < min_weight || ones > max_weight || last - first >= max_span) {
        throw UsageError(fmt::format("a seed needs {} to {} matching columns within a span of {}", min_weight,
                                     max_weight, max_span));
    }
    for (std::size_t i = first; i <= last; ++i) {
        if (columns[i] == '1') care_ |= std::uint64_t{1} << (i - first);
    }
}

std::string SeedPattern::text() const {
    if (weight() == span()) return fmt::format("match{}", weight());
    std::string columns;
    for (int i = 0; i < span(); ++i) columns += (care_ >> i & 1) != 0 ? '1' : '0';
    if (columns == twelve_of_nineteen) return "12of19";
    return columns == fourteen_of_twenty_two ? "14of22" : columns;
}

WordLayout::WordLayout(const SeedPattern& pattern, int transitions)
    : span(pattern.span()),
      lead(std::max(0, flank_columns - (pattern.span() - pattern.weight())) / 2),
      covers_pattern(pattern.weight() <= max_indexed_columns) {
    const std::uint64_t care = pattern.care() << lead;
    bucket_columns = lowest_set_bits(care, max_bucket_bits);
    key_keto_columns = lowest_set_bits(care, max_indexed_columns);
    key_pyrimidine_columns = key_keto_columns & ~bucket_columns;
    flank = lowest_set_bits(~care, flank_columns);

    variants.push_back(0);
    for (int first = 0; transitions >= 1 && first < std::popcount(key_keto_columns); ++first) {
        variants.push_back(1U << first);
        for (int second = 0; transitions >= 2 && second < first; ++second) {
            variants.push_back(1U << first | 1U << second);
        }
    }
}

std::string SeedPattern::digits() const { return spelled_out(text()); }

}  // namespace orthoweave
