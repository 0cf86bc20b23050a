#include "lib/core/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lib/core/error.hpp"
#include "lib/core/letters.hpp"
#include "lib/core/text.hpp"

namespace orthoweave {
namespace {

std::optional<double> with_unit(std::string_view text, double unit) {
    if (text.ends_with("iB")) text.remove_suffix(2);
    if (!text.empty() && to_upper(text.back()) == 'B') text.remove_suffix(1);
    const std::size_t power =
        text.empty() ? std::string_view::npos : std::string_view("KMGT").find(to_upper(text.back()));
    if (power == std::string_view::npos) return parse_real(text);
    const auto number = parse_real(text.substr(0, text.size() - 1));
    return number ? std::optional(std::round(*number * std::pow(unit, power + 1))) : std::nullopt;
}

}  // namespace

std::int64_t integer_value(std::string_view text, std::int64_t min, std::int64_t max) {
    const auto value = parse_integer(text);
    if (!value || *value < min || *value > max) {
        throw UsageError(fmt::format("{} is not a whole number from {} to {}", excerpt(text), min, max));
    }
    return *value;
}

double real_value(std::string_view text, double min, double max) {
    const auto value = parse_real(text);
    if (!value || *value < min || *value > max) {
        throw UsageError(fmt::format("{} is not a number from {} to {}", excerpt(text), min, max));
    }
    return *value;
}

std::int64_t length_value(std::string_view text, std::int64_t min, std::int64_t max) {
    const auto value = with_unit(text, 1000);
    if (!value || *value != std::floor(*value) || *value < static_cast<double>(min) ||
        *value > static_cast<double>(max)) {
        throw UsageError(
            fmt::format("{} is not a length from {} to {}, such as 5000 or 2.5M", excerpt(text), min, max));
    }
    return static_cast<std::int64_t>(*value);
}

std::uint64_t size_value(std::string_view text) {
    const auto value = with_unit(text, 1024);
    if (!value || *value < 0x1p20 || *value > 0x1p60) {
        throw UsageError(fmt::format("{} is not a size of at least 1M, such as 500M or 16G", excerpt(text)));
    }
    return static_cast<std::uint64_t>(*value);
}

std::string size_text(std::uint64_t bytes) {
    constexpr std::string_view units = "KMGT";
    double size = static_cast<double>(bytes) / 1024;
    std::size_t unit = 0;
    for (; size >= 1024 && unit + 1 < units.size(); ++unit) size /= 1024;
    return fmt::format("{:g}{}", size < 10 ? std::ceil(10 * size) / 10 : std::ceil(size), units[unit]);
}

std::size_t choice_value(std::string_view text, std::span<const std::string_view> choices) {
    for (std::size_t i = 0; i < choices.size(); ++i) {
        if (same_but_for_case(text, choices[i])) return i;
    }
    throw UsageError(fmt::format("{} is not one of {}", excerpt(text), fmt::join(choices, ", ")));
}

NamedRange::NamedRange(const std::string& text) : text_(text), name_(text) {
    const std::size_t colon = text.rfind(':');
    std::string range = text.substr(colon + 1);
    std::erase(range, ',');
    const auto ends = split_list(range, '-');
    if (colon == std::string::npos || ends.size() != 2 || !with_unit(ends[0], 1000) ||
        !with_unit(ends[1], 1000))
        return;
    name_ = text.substr(0, colon);
    span_ = {std::max<Position>(length_value(ends[0], 0, max_position) - 1, 0),
             length_value(ends[1], 1, max_position)};
    if (span_.empty()) throw UsageError(fmt::format("{} starts after it ends", excerpt(text)));
}

Interval NamedRange::span_in(std::string_view sequence) const {
    if (sequence == text_) return {0, max_position};
    return sequence == name_ ? span_ : Interval{};
}

}  // namespace orthoweave
