#include "tools/blastz/sequence_spec.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "formats/io/fields.hpp"
#include "lib/core/error.hpp"
#include "lib/core/letters.hpp"
#include "tools/common/values.hpp"

namespace orthoweave {

namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// `a..b`, `a..`, `..b`, `a#length` or `centre^length`, counted from 1 with the end included.
Interval parse_range(std::string_view text) {
    const auto number = [](std::string_view digits) { return length_value(digits, 1, max_position); };
    Interval range;
    if (const std::size_t dots = text.find(".."); dots != std::string_view::npos) {
        range = {dots == 0 ? 0 : number(text.substr(0, dots)) - 1,
                 dots + 2 == text.size() ? max_position : number(text.substr(dots + 2))};
    } else if (const std::size_t mark = text.find_first_of("#^"); mark != std::string_view::npos) {
        const Position length = number(text.substr(mark + 1));
        range = shifted({0, length}, number(text.substr(0, mark)) - 1 - (text[mark] == '^' ? length / 2 : 0));
    }
    if (range.empty() || range.begin < 0)
        throw UsageError(fmt::format("{} is not a range such as 1001..2000", excerpt(text)));
    return range;
}

void add_action(SequenceSpec& spec, std::string_view action) {
    const std::string_view name = action.substr(0, action.find('='));
    std::string_view value = action.substr(std::min(name.size() + 1, action.size()));
    if (is_digit(action[0]) || action[0] == '.') {
        spec.range = parse_range(action);
    } else if (action == "unmask") {
        spec.unmask = true;
    } else if (action == "revcomp") {
        spec.reverse_complement = true;
    } else if (name == "nameparse" && (value == "full" || value == "darkspace" || value == "alphanum" ||
                                       value.starts_with("tag:"))) {
        spec.name_rule = value;
    } else if (name == "nickname" && !value.empty()) {
        spec.nickname = value;
    } else if (name == "subset" && !value.empty()) {
        spec.subset_path = value;
    } else if (const auto numbers = split_list(value, '/'); name == "subsample" && numbers.size() == 2) {
        const Position period = integer_value(numbers[1], 1, max_position);
        spec.subsample_period = period;
        spec.subsample_index = integer_value(numbers[0], 1, period) - 1;
    } else if ((name == "softmask" || name == "nmask" || name == "xmask") && !value.empty()) {
        const bool outside = value.starts_with("keep:");
        spec.masks.push_back({std::string(value.substr(outside ? 5 : 0)),
                              name == "softmask" ? '\0' : to_upper(name[0]), outside});
    } else if (action == "multiple" || action == "multi") {
        spec.multiple = true;
    } else {
        throw UsageError(fmt::format("the action {} is not supported; see blastz(1)", excerpt(action)));
    }
}

}  // namespace

void SequenceSpec::add_actions(std::string_view list) {
    const auto actions = split_list(list);
    for (std::size_t i = 0; i < actions.size(); ++i) {
        // BLASTZ's range has a comma in it.
        const bool comma_range =
            i + 1 < actions.size() && is_digit(actions[i][0]) && is_digit(actions[i + 1][0]);
        add_action(*this, comma_range ? fmt::format("{}..{}", actions[i], actions[i + 1]) : actions[i]);
        if (comma_range) ++i;
    }
}

SequenceSpec SequenceSpec::parse(std::string_view text) {
    const auto is_file = [](std::string_view name) {
        std::error_code ignored;
        return std::filesystem::is_regular_file(name, ignored);
    };
    SequenceSpec spec;
    if (text.size() > 1 && text.ends_with('-') && !is_file(text)) {
        spec.reverse_complement = true;
        text.remove_suffix(1);
    }
    std::vector<std::string_view> lists;
    for (std::size_t open = 0;
         text.ends_with(']') && !is_file(text) && (open = text.rfind('[')) != std::string_view::npos;) {
        lists.insert(lists.begin(), text.substr(open + 1, text.size() - open - 2));
        text = text.substr(0, open);
    }
    if (const std::size_t colons = text.find("::"); colons != std::string_view::npos && !is_file(text)) {
        spec.nickname = text.substr(0, colons);
        text.remove_prefix(colons + 2);
    }
    constexpr std::string_view suffix = ".2bit";
    if (const std::size_t at = text.rfind(".2bit/");
        at != std::string_view::npos && is_file(text.substr(0, at + suffix.size()))) {
        spec.selected_name = text.substr(at + suffix.size() + 1);
        text = text.substr(0, at + suffix.size());
    }
    if (!text.empty()) spec.path = text;
    for (const std::string_view list : lists) spec.add_actions(list);
    return spec;
}

}  // namespace orthoweave
