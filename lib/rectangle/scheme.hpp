#pragma once

#include "lib/core/alignment.hpp"
#include "lib/core/letters.hpp"
#include "lib/rectangle/fresco_plugin.h"

#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <string_view>

namespace orthoweave {

/// Two sequences, with what a scheme may ask about them.
class SchemePair {
public:
    /// Neither is empty.
    SchemePair(std::string target, std::string query, const Scoring& scoring);
    SchemePair(const SchemePair&) = delete;
    SchemePair& operator=(const SchemePair&) = delete;

    const FrescoPair& facts() const { return facts_; }
    Point lengths() const { return {facts_.target.length, facts_.query.length}; }
    const Scoring& scoring() const { return scoring_; }
    Score score_at(Point pair) const { return columns_(target_[pair.target], query_[pair.query]); }
    bool matches_at(Point pair) const {
        const int base = base_code(target_[pair.target]);
        return base != not_a_base && base == base_code(query_[pair.query]);
    }

private:
    std::string target_;
    std::string query_;
    Scoring scoring_;
    LetterScores columns_;
    FrescoPair facts_{};
};

/// For one pair and one thread. It may keep tables.
using RectangleValue = std::function<double(const FrescoRectangle&)>;

struct RectangleScheme {
    int flags = 0;  // `FrescoFlags`
    std::function<RectangleValue(const SchemePair&)> open;

    bool has(int any_of) const { return (flags & any_of) != 0; }
};

/// A scheme's values as gains, which are added and maximised. Minus infinity forbids a rectangle.
class RectangleGain {
public:
    RectangleGain(const RectangleScheme& scheme, const SchemePair& pair)
        : value_(scheme.open(pair)),
          is_product_(scheme.has(FRESCO_PRODUCT)),
          sign_(scheme.has(FRESCO_MINIMIZE) ? -1 : 1) {}

    double value(const FrescoRectangle& rectangle) const { return value_(rectangle); }
    /// Throws an `Error` that names the rectangle if there is none.
    double operator()(const FrescoRectangle& rectangle) const {
        const double given = value_(rectangle);
        const double gain = sign_ * (is_product_ ? std::log(given) : given);
        if (!(gain < std::numeric_limits<double>::infinity())) refuse(rectangle, given);
        return gain;
    }
    /// The sum of the values, or the logarithm of their product.
    double total_of(double gains) const { return sign_ * gains; }

private:
    [[noreturn]] void refuse(const FrescoRectangle& rectangle, double value) const;

    RectangleValue value_;
    bool is_product_;
    double sign_;
};

struct RectangleField {
    std::string_view name;
    std::int64_t FrescoRectangle::*member;
};

std::span<const RectangleField> rectangle_fields();
/// Each field by its name, as an expression would see it.
std::string describe(const FrescoRectangle& rectangle);

}  // namespace orthoweave
