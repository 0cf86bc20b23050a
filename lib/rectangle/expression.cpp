#include "lib/rectangle/expression.hpp"

#include <muParser.h>

#include "lib/core/error.hpp"
#include "lib/rectangle/statistics.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

class Formula {
public:
    Formula(const std::string& text, const std::vector<std::string>& names) {
        for (const std::string& name : names) parser_.DefineVar(name, &variables_[name]);
        parser_.DefineFun(
            "erfc", +[](double x) { return std::erfc(x); });
        parser_.DefineFun(
            "floor", +[](double x) { return std::floor(x); });
        parser_.DefineFun(
            "log", +[](double x) { return std::log(x); });
        const auto refuse = [&](std::size_t place, std::string_view cause) {
            throw UsageError(fmt::format("{} at character {}: {}>>>{}", cause, place + 1,
                                         text.substr(0, place), text.substr(place)));
        };
        for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
            const bool compares =
                text[at + 1] == '=' ||
                (at > 0 && std::string_view("=<>!").find(text[at - 1]) != std::string_view::npos);
            if (!compares) refuse(at, "'=' would assign, and '==' compares,");
        }
        try {
            parser_.SetExpr(text);
            parser_.Eval();
            if (parser_.GetNumResults() != 1) refuse(text.find(','), "a comma stands outside a function");
            for (const auto& used : parser_.GetUsedVar()) used_.push_back(used.first);
        } catch (const mu::ParserError& error) {
            const bool is_name = error.GetCode() == mu::ecUNASSIGNABLE_TOKEN;
            const std::string& message = error.GetMsg();
            const std::string cause =
                is_name ? "an unknown name or sign"
                        : message.substr(0, std::min(message.find(" at "), message.find(" found")));
            refuse(error.GetPos() < 0 ? text.size() : std::min<std::size_t>(error.GetPos(), text.size()),
                   cause);
        }
    }
    Formula(const Formula&) = delete;
    Formula& operator=(const Formula&) = delete;

    double& operator[](const std::string& name) { return variables_.at(name); }
    /// Null if the formula has no use for it.
    double* used(const std::string& name) {
        return std::ranges::count(used_, name) > 0 ? &variables_.at(name) : nullptr;
    }
    double operator()() const { return parser_.Eval(); }

private:
    std::map<std::string, double> variables_;
    std::vector<std::string> used_;
    mu::Parser parser_;
};

std::vector<std::pair<std::string, double>> constants_of(const FrescoPair& pair) {
    std::vector<std::pair<std::string, double>> constants{{"mean", pair.mean}, {"variance", pair.variance}};
    for (const auto& [side, sequence] : {std::pair{"target", pair.target}, std::pair{"query", pair.query}}) {
        constants.emplace_back(fmt::format("{}_length", side), sequence.length);
        constants.emplace_back(fmt::format("{}_gc", side), sequence.shares[1] + sequence.shares[2]);
        for (int base = 0; base < 4; ++base)
            constants.emplace_back(fmt::format("{}_{}", side, to_lower(plain_bases[base])),
                                   sequence.shares[base]);
    }
    return constants;
}

std::vector<std::string> variable_names() {
    std::vector<std::string> names{"gap_before", "gap_after",  "lambda",
                                   "karlin_k",   "log_chance", "log_evalue"};
    for (const RectangleField& field : rectangle_fields()) names.emplace_back(field.name);
    for (const auto& constant : constants_of({})) names.push_back(constant.first);
    return names;
}

/// Works out only the variables that the formula uses.
class ExpressionValue {
public:
    ExpressionValue(const std::string& text, const SchemePair& pair)
        : formula_(text, variable_names()), e_value_(pair) {
        for (const auto& [name, value] : constants_of(pair.facts())) formula_[name] = value;
        if (formula_.used("lambda") != nullptr || formula_.used("karlin_k") != nullptr) {
            const KarlinAltschul statistics(pair);
            formula_["lambda"] = statistics.lambda;
            formula_["karlin_k"] = statistics.k;
        }
        for (const auto& [name, member] : rectangle_fields()) {
            if (double* variable = formula_.used(std::string(name))) fields_.emplace_back(variable, member);
        }
    }

    double operator()(const FrescoRectangle& r) {
        for (const auto& [variable, member] : fields_) *variable = static_cast<double>(r.*member);
        gap_before_ = static_cast<double>(r.target_before + r.query_before);
        gap_after_ = static_cast<double>(r.target_after + r.query_after);
        if (log_chance_ != nullptr) *log_chance_ = tail_.log_chance(r.length, r.matches);
        if (log_evalue_ != nullptr) *log_evalue_ = e_value_(r).log();
        return formula_();
    }

private:
    Formula formula_;
    MatchTail tail_;
    GlobalEValue e_value_;
    std::vector<std::pair<double*, std::int64_t FrescoRectangle::*>> fields_;
    double& gap_before_ = formula_["gap_before"];
    double& gap_after_ = formula_["gap_after"];
    double* log_chance_ = formula_.used("log_chance");
    double* log_evalue_ = formula_.used("log_evalue");
};

}  // namespace

RectangleScheme expression_scheme(const std::string& formula, int flags) {
    const Formula checked(formula, variable_names());
    return {flags, [formula](const SchemePair& pair) {
                return [value = std::make_shared<ExpressionValue>(formula, pair)](const FrescoRectangle& r) {
                    return (*value)(r);
                };
            }};
}

std::vector<double> gap_costs_by(const std::string& formula, Position longest) {
    Formula cost(formula, {"k"});
    std::vector<double> costs{0};
    for (double& k = cost["k"] = 1; std::ssize(costs) <= longest; ++k) {
        if (!std::isfinite(costs.emplace_back(cost())))
            throw UsageError(fmt::format("it gives {} for k={}", costs.back(), k));
    }
    return costs;
}

}  // namespace orthoweave
