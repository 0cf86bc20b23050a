#include "formats/score_file.hpp"

#include <fmt/format.h>

#include "formats/io/fields.hpp"
#include "formats/io/line_reader.hpp"
#include "lib/core/error.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 19> setting_names{{
    {"gap_open_penalty", "gap-open"},
    {"o", "gap-open"},
    {"gap_extend_penalty", "gap-extend"},
    {"e", "gap-extend"},
    {"hsp_threshold", "hsp-threshold"},
    {"k", "hsp-threshold"},
    {"gapped_threshold", "gapped-threshold"},
    {"l", "gapped-threshold"},
    {"x_drop", "x-drop"},
    {"x", "x-drop"},
    {"y_drop", "y-drop"},
    {"y", "y-drop"},
    {"step", "step"},
    {"z", "step"},
    {"fill_score", "ambiguous-score"},
    {"fill", "ambiguous-score"},
    {"bad_score", "barred-score"},
    {"bad", "barred-score"},
    {"seed", "pattern"},
}};

bool is_base_label(std::string_view word) { return word.size() == 1 && base_code(word[0]) != not_a_base; }

std::string dinucleotide(std::size_t code) { return {plain_bases[code / 4], plain_bases[code % 4]}; }

class ScoreFileParser {
public:
    ScoreFileParser(InputFile& file, const SettingCheck& check, const Warn& warn)
        : lines_(file), check_(check), warn_(warn) {}

    Settings parse() {
        while (const auto line = lines_.next()) {
            parse_refinement(trimmed(*line));
            std::string text(trimmed(line->substr(0, line->find('#'))));
            if (text.find('=') != std::string::npos) {
                parse_assignments(text);
                continue;
            }
            // Spreadsheets separate with these, and quote the labels.
            std::ranges::replace_if(
                text, [](char c) { return c == ',' || c == ';' || c == '"'; }, ' ');
            if (const auto words = split_words(text); !words.empty()) {
                columns_.empty() ? parse_column_labels(words) : parse_row(words);
            }
        }
        if (rows_.size() < 4) {
            lines_.fail(fmt::format("the file ends after {} of the 4 rows of the matrix", rows_.size()));
        }
        set("matrix", matrix_text(matrix_));
        if (context_rows_ > 0) set("context-matrix", context_);
        settings_.merge(matrix_settings(matrix_));
        return settings_;
    }

private:
    void set(const std::string& name, const std::string& value) {
        try {
            check_(name, value);
        } catch (const Error& error) {
            lines_.fail(fmt::format("{}: {}", name, error.what()));
        }
        settings_[name] = value;
    }

    void parse_refinement(std::string_view line) {
        const std::string_view keyword = take_word(line);
        if (keyword == "#:gc") {
            const std::string& earlier = settings_["gc-matrices"];
            set("gc-matrices", fmt::format("{}{}{}", earlier, earlier.empty() ? "" : "; ",
                                           fmt::join(split_words(line), " ")));
        } else if (keyword == "#:set") {
            constexpr std::array<std::string_view, 3> allowed{"inner-threshold", "close-threshold",
                                                              "entropy"};
            const std::string name(take_word(line));
            if (std::ranges::count(allowed, name) == 0)
                lines_.fail(fmt::format("#:set takes {}, not {}", fmt::join(allowed, ", "), excerpt(name)));
            set(name, std::string(trimmed(line)));
        } else if (keyword == "#:context") {
            const std::string label = dinucleotide(context_rows_++ % 16);
            if (take_word(line) != label || split_words(line).size() != 16)
                lines_.fail(fmt::format("expected the row {} of the context matrix, with 16 scores", label));
            context_ += fmt::format("{}{}", context_.empty() ? "" : " ", fmt::join(split_words(line), " "));
        }
    }

    void parse_assignments(std::string_view text) {
        while (!text.empty()) {
            const std::size_t equals = text.find('=');
            if (equals == std::string_view::npos)
                lines_.fail(fmt::format("expected name = value, but found {}", excerpt(text)));
            const std::size_t end = std::min(text.find(',', equals), text.size());
            std::string name(trimmed(text.substr(0, equals)));
            std::ranges::transform(name, name.begin(), to_lower);
            assign(name, trimmed(text.substr(equals + 1, end - equals - 1)));
            text = trimmed(text.substr(std::min(end + 1, text.size())));
        }
    }

    void assign(const std::string& name, std::string_view value) {
        if (name == "t") return assign_seed_code(value);
        const auto* known =
            std::ranges::find(setting_names, name, [](const auto& pair) { return pair.first; });
        if (known == setting_names.end()) {
            warn_(fmt::format("{}: {} is not a setting that is read here, and has no effect",
                              lines_.location(), excerpt(name)));
            return;
        }
        if (known->second == "barred-score") value = trimmed(value.substr(value.rfind(':') + 1));  // X:-1000
        set(std::string(known->second), std::string(value));
    }

    /// BLASTZ's T.
    void assign_seed_code(std::string_view value) {
        const std::int64_t code = parse_integer(value).value_or(-1);
        if (code < 0 || code > 4) lines_.fail(fmt::format("T is {}, not 0 to 4", excerpt(value)));
        if (code > 0) set("pattern", code <= 2 ? "12of19" : "14of22");
        set("transitions", code % 2 == 1 ? "1" : "0");
    }

    void add_label(std::string_view word, std::vector<int>& labels) const {
        if (!is_base_label(word) || std::ranges::count(labels, base_code(word[0])) > 0) {
            lines_.fail(fmt::format("the matrix must be labelled A, C, G and T, once each, but here is {}",
                                    excerpt(word)));
        }
        labels.push_back(base_code(word[0]));
    }

    void parse_column_labels(std::span<const std::string_view> words) {
        for (const std::string_view word : words) add_label(word, columns_);
        if (columns_.size() != 4) lines_.fail("the matrix must have the four columns A, C, G and T");
    }

    void parse_row(std::span<const std::string_view> words) {
        if (rows_.size() == 4) lines_.fail("the matrix has more than 4 rows");
        if (parse_real(words[0])) {
            add_label(plain_bases.substr(columns_[rows_.size()], 1), rows_);
        } else {
            add_label(words[0], rows_);
            words = words.subspan(1);
        }
        if (words.size() != 4)
            lines_.fail(fmt::format("a row of the matrix has 4 scores, not {}", words.size()));
        for (std::size_t i = 0; i < 4; ++i) {
            const auto score = parse_integer(words[i]);
            if (!score)
                lines_.fail(fmt::format("{} is not a whole number; scale the scores up and round them",
                                        excerpt(words[i])));
            matrix_[rows_.back()][columns_[i]] = *score;
        }
    }

    LineReader lines_;
    const SettingCheck& check_;
    const Warn& warn_;
    Settings settings_;
    Matrix matrix_{};
    std::vector<int> columns_;
    std::vector<int> rows_;
    std::string context_;
    std::size_t context_rows_ = 0;
};

}  // namespace

Settings read_score_file(const std::string& path, const SettingCheck& check, const Warn& warn) {
    InputFile file(path);
    return ScoreFileParser(file, check, warn).parse();
}

void write_score_file(const Scoring& scoring, const SearchLimits& limits,
                      std::span<const std::string> comments, OutputFile& file, const Settings& further) {
    // lastz refuses a line of over 255 bytes.
    constexpr std::size_t longest_comment = 200;
    for (const std::string& comment : comments) {
        for (std::size_t at = 0; at < comment.size(); at += longest_comment)
            file.write(fmt::format("# {}\n", printable_utf8(comment.substr(at, longest_comment))));
    }
    file.write(fmt::format("\ngap_open_penalty = {}\ngap_extend_penalty = {}\n", scoring.gap_open,
                           scoring.gap_extend));
    file.write(fmt::format("x_drop = {}\ny_drop = {}\nhsp_threshold = {}\ngapped_threshold = {}\n",
                           limits.x_drop, limits.y_drop, limits.hsp_threshold, limits.gapped_threshold));
    for (const auto& [name, value] : further) file.write(fmt::format("#:set {} {}\n", name, value));
    file.write(fmt::format("\n  {:>5}\n", fmt::join(plain_bases, " ")));
    for (std::size_t row = 0; row < 4; ++row)
        file.write(fmt::format("{} {:5}\n", plain_bases[row], fmt::join(scoring.matrix[row], " ")));

    if (!scoring.gc_classes.empty())
        file.write("\n# From each percentage of G+C in the target, a matrix row by row\n");
    for (const GcClass& gc : scoring.gc_classes)
        file.write(fmt::format("#:gc {:2}  {}\n", gc.from_percent, matrix_text(gc.matrix)));
    if (scoring.context.empty()) return;
    file.write("\n# Two neighbouring target bases against two of the query\n#           ");
    for (std::size_t column = 0; column < 16; ++column)
        file.write(fmt::format(" {:>4}", dinucleotide(column)));
    for (std::size_t row = 0; row < 16; ++row)
        file.write(fmt::format("\n#:context {} {:4}", dinucleotide(row),
                               fmt::join(std::span(scoring.context).subspan(16 * row, 16), " ")));
    file.write("\n");
}

}  // namespace orthoweave
