#include "tools/blastz/options.hpp"

#include <fmt/core.h>

#include <cmath>

#include "formats/io/fields.hpp"
#include "formats/score_file.hpp"
#include "lib/core/error.hpp"
#include "lib/core/letters.hpp"
#include "tools/common/runner.hpp"
#include "tools/common/values.hpp"

namespace orthoweave {

namespace {

using Value = const std::string&;

/// Takes the flags one by one. What depends on several is settled at the end, so their order does not matter.
class OptionParser {
public:
    OptionParser() {
        add_seed_flags();
        add_score_flags();
        add_stage_flags();
        add_filter_flags();
        add_output_flags();
    }

    void take(const std::string& word) {
        const bool is_letter = word.size() >= 2 && word[1] == '=' && is_upper(to_upper(word[0]));
        if (!is_letter && (!word.starts_with('-') || word == "-" || word.starts_with("-["))) {
            files_.push_back(word);
            return;
        }
        options_.flags += word + ' ';
        const std::size_t equals = word.find('=');
        const std::string name = word.substr(0, equals);
        try {
            if (const auto plain = switches_.find(name);
                plain != switches_.end() && equals == std::string::npos)
                return plain->second();
            const auto valued = valued_.find(name);
            if (valued == valued_.end())
                throw UsageError(switches_.contains(name) ? "it takes no value"
                                                          : "this is not supported; see blastz(1)");
            if (equals == std::string::npos || equals + 1 == word.size())
                throw UsageError("it needs a value after '='");
            valued->second(word.substr(equals + 1));
        } catch (const UsageError& error) {
            throw UsageError(fmt::format("{}: {}", name, error.what()));
        }
    }

    BlastzOptions finish() {
        if (options_.request != BlastzOptions::Request::align) return std::move(options_);
        if (files_.empty()) throw UsageError("give a target; see blastz --help");
        if (files_.size() > 2)
            throw UsageError(fmt::format("unexpected {} after the target and the query", excerpt(files_[2])));
        options_.target = SequenceSpec::parse(files_[0]);
        if (files_.size() > 1) options_.query = SequenceSpec::parse(files_[1]);
        options_.target.add_actions(actions_[0]);
        options_.query.add_actions(actions_[1]);
        const std::string& query_path = has("self") ? options_.target.path : options_.query.path;
        options_.arguments = fmt::format("{} {} {}", options_.target.path,
                                         query_path == "-" ? "(stdin)" : query_path, options_.flags);
        refuse_conflicts();
        if (word_seed_) options_.settings.try_emplace("transitions", "0");
        if (has("pattern")) options_.settings.try_emplace("transitions", "1");
        for (const auto& [name, value] : match_defaults_) options_.settings.try_emplace(name, value);
        return std::move(options_);
    }

private:
    using Names = std::initializer_list<std::string_view>;

    void on(Names names, const std::function<void()>& action) {
        for (const std::string_view name : names) switches_.emplace(name, action);
    }
    void on(Names names, const std::function<void(Value)>& action) {
        for (const std::string_view name : names) valued_.emplace(name, action);
    }
    void set(const std::string& name, std::string_view value) {
        check_setting(name, options_.settings[name] = value);
    }
    bool has(std::string_view name) const { return options_.settings.contains(name); }
    std::function<void(Value)> setting(const char* name) {
        return [this, name](Value value) { set(name, value); };
    }
    std::function<void()> setting(const char* name, const char* value) {
        return [this, name, value] { set(name, value); };
    }

    void add_seed_flags() {
        on({"--seed"}, [this](Value value) {
            set("pattern", value);
            word_seed_ = value.starts_with("match");
        });
        on({"W"}, [this](Value value) {
            set("pattern", "match" + value);
            word_seed_ = true;
        });
        on({"T"}, [this](Value value) {
            const auto choice = integer_value(value, 0, 4);
            set("transitions", choice % 2 == 1 ? "1" : "0");
            spaced_by_letter_ = choice > 0;
            if (choice > 0) set("pattern", choice <= 2 ? "12of19" : "14of22");
        });
        on({"--transition", "--trans"}, setting("transitions", "1"));
        on({"--transition", "--trans"}, setting("transitions"));
        on({"--notransition", "--notrans"}, setting("transitions", "0"));
        on({"--step", "Z"}, setting("step"));
        on({"--thin"}, setting("thin"));
        on({"--strand"}, [this](Value value) {
            set("strand", value == "forward" || value == "+"   ? "plus"
                          : value == "reverse" || value == "-" ? "minus"
                                                               : value);
        });
        on({"B"}, [this](Value value) {
            const auto choice = integer_value(value, -1, 2);
            set("strand", choice < 0 ? "minus" : choice == 0 ? "plus" : "both");
        });
        on({"--self"}, setting("self", "yes"));
        on({"--mirror"}, set_true(options_.mirror));
        on({"--nomirror"}, [this] { options_.mirror = false; });
        on({"--notrivial"}, [this] { options_.trivial = false; });
        on({"--action:target", "--action1"}, [this](Value value) { actions_[0] += ',' + value; });
        on({"--action:query", "--action2"}, [this](Value value) { actions_[1] += ',' + value; });
    }

    /// lastz rescales its other defaults to such scores.
    void use_match_scores(Value value) {
        const auto numbers = numbers_in(value, 1, 2);
        const Score reward = integer_value(numbers.front(), 1, max_column_score / 10);
        const Score penalty = integer_value(numbers.back(), 1, max_column_score / 10);
        set("matrix", matrix_text(symmetric_matrix(reward, reward, -penalty, -penalty, -penalty, -penalty)));
        const auto rounded_up = [](double score) { return static_cast<Score>(std::ceil(score)); };
        const auto loss = static_cast<double>(penalty);
        const Score x_drop = rounded_up(10 * std::sqrt(loss));
        for (const auto& [name, score] : {std::pair<const char*, Score>{"hsp-threshold", 30 * reward},
                                          {"gap-open", rounded_up(3.25 * loss)},
                                          {"gap-extend", rounded_up(0.24375 * loss)},
                                          {"x-drop", x_drop},
                                          {"y-drop", 2 * x_drop},
                                          {"ambiguous-score", -penalty},
                                          {"barred-score", -10 * penalty}})
            match_defaults_[name] = std::to_string(score);
    }

    void use_ambiguous_scores(Value value) {
        const auto parts = numbers_in(value, 1, 3);
        choice_value(parts[0], std::array<std::string_view, 2>{"n", "iupac"});
        set("ambiguous-in-hsps", "yes");
        set("ambiguous-score",
            std::to_string(parts.size() > 1 ? -integer_value(parts.back(), 0, max_column_score) : 0));
        set("same-ambiguous-score", parts.size() > 2 ? parts[1] : "0");
    }

    void add_score_flags() {
        on({"--scores", "--score", "Q"}, set_text(options_.scores));
        on({"--match"}, [this](Value value) { use_match_scores(value); });
        on({"U"}, [this](Value value) { use_match_scores(std::to_string(integer_value(value, 1, 1))); });
        on({"--ambiguous"}, [this](Value value) { use_ambiguous_scores(value); });
        on({"O"}, setting("gap-open"));
        on({"E"}, setting("gap-extend"));
        on({"--gap"}, [this](Value value) {
            const auto numbers = numbers_in(value, 1, 2);
            if (numbers.size() == 2) set("gap-open", numbers[0]);
            set("gap-extend", numbers.back());
        });
        on({"--hspthresh", "--hspthreshold", "K"}, setting("hsp-threshold"));
        on({"--gappedthresh", "--gappedthreshold", "L"}, setting("gapped-threshold"));
        on({"--xdrop", "X"}, setting("x-drop"));
        on({"--ydrop", "Y"}, setting("y-drop"));
        on({"--entropy"}, setting("entropy", "lastz"));
        on({"--noentropy"}, setting("entropy", "off"));
        on({"P"}, [this](Value value) { set("entropy", integer_value(value, 0, 1) == 1 ? "lastz" : "off"); });
    }

    void add_stage_flags() {
        on({"--gfextend"}, [this] { options_.growth = HitGrowth::x_drop; });
        on({"--nogfextend"}, [this] { options_.growth = HitGrowth::none; });
        on({"--exact"}, [this](Value value) {
            options_.exact_length = length_value(value, 1, max_threshold);
            options_.growth = HitGrowth::exact;
        });
        on({"--segments"}, set_text(options_.segments_path));
        on({"--chain"}, setting("chain", "yes"));
        on({"--nochain"}, setting("chain", "no"));
        on({"--chain"}, [this](Value value) {
            const auto numbers = numbers_in(value, 2, 2);
            set("chain", "yes");
            set("chain-diagonal-cost", numbers[0]);
            set("chain-distance-cost", numbers[1]);
        });
        on({"G"}, setting("chain-diagonal-cost"));
        on({"R"}, setting("chain-distance-cost"));
        on({"C"}, [this](Value value) {
            const auto choice = integer_value(value, 0, 3);
            set("chain", choice == 1 || choice == 2 ? "yes" : "no");
            options_.gapped = choice % 2 == 0;
        });
        on({"--gapped"}, set_true(options_.gapped));
        on({"--nogapped", "--ungapped"}, [this] { options_.gapped = false; });
        on({"--noytrim"}, set_true(options_.to_ends));
        on({"--inner", "H"}, [this](Value value) {
            options_.inner = integer_value(value, 0, max_threshold) > 0;
            if (options_.inner) set("inner-threshold", value);
        });
        on({"--masking", "M"}, setting("max-depth"));
        // No alignment is ever cut for memory, which is all that a larger size asks for.
        on({"--allocate:traceback", "--traceback", "m"},
           [](Value value) { length_value(value, 1, max_position); });
        on({"--threads"}, set_integer(options_.threads, 1, max_threads));
        on({"--memory"}, setting("memory"));
    }

    void add_filter_flags() {
        on({"--filter"}, [this](Value value) { options_.filters.push_back(MeasureFilter::parse(value)); });
        for (const auto& [flag, measure] : {std::pair{"--identity", "identity:"},
                                            {"--coverage", "coverage:"},
                                            {"--continuity", "continuity:"},
                                            {"--matchcount", "nmatch:"}})
            on({flag}, [this, start = measure](Value value) {
                options_.filters.push_back(MeasureFilter::parse(start + value));
            });
        on({"--queryhspbest"}, set_length(options_.limits.best_hsps, 1));
        on({"--queryhsplimit"}, [this](Value value) { options_.limits.hsps = Limit::parse(value); });
        on({"--querydepth"}, [this](Value value) { options_.limits.depth = Limit::parse(value); });
    }

    void add_output_flags() {
        on({"--format"}, [this](Value value) { options_.format = FormatChoice::named(value); });
        for (const char* flag : {"--lav", "--axt", "--maf"})
            on({flag}, [this, flag] { options_.format = FormatChoice::named(flag + 2); });
        on({"--output"}, set_text(options_.output_path));
        on({"--rdotplot"}, set_text(options_.dot_plot_path));
        on({"--markend"}, set_true(options_.marks_end));
        on({"--progress"}, set_true(options_.progress));
        on({"--progress"},
           [this](Value value) { options_.progress = length_value(value, 0, max_position) > 0; });
        on({"--help", "-h"}, [this] { options_.request = BlastzOptions::Request::help; });
        on({"--version", "-v"}, [this] { options_.request = BlastzOptions::Request::version; });
    }

    static std::vector<std::string_view> numbers_in(std::string_view list, std::size_t fewest,
                                                    std::size_t most) {
        auto parts = split_list(list);
        if (parts.size() < fewest || parts.size() > most)
            throw UsageError(fmt::format("{} has the wrong number of parts", excerpt(list)));
        return parts;
    }

    void refuse_conflicts() {
        const auto refuse = [](bool both, std::string_view flags) {
            if (both) throw UsageError(fmt::format("{} exclude each other", flags));
        };
        const std::string_view format = options_.format.format->name;
        const bool chains = has("chain") && options_.settings.at("chain") == "yes";
        refuse(has("self") && files_.size() > 1, "--self and a query");
        refuse(word_seed_ && spaced_by_letter_, "T=1 to T=4 and an exact word");
        refuse(!match_defaults_.empty() && !options_.scores.empty(), "--match and --scores");
        refuse(!options_.segments_path.empty() && chains, "--segments and --chain");
        refuse(options_.growth == HitGrowth::exact && (has("hsp-threshold") || has("x-drop")),
               "--exact and --hspthresh or --xdrop");
        refuse(options_.growth == HitGrowth::none && has("hsp-threshold"), "--nogfextend and --hspthresh");
        refuse(!options_.gapped && (has("y-drop") || options_.inner || options_.to_ends),
               "--nogapped and --ydrop, --inner or --noytrim");
        refuse(!options_.gapped && has("max-depth") && options_.settings.at("max-depth") != "0",
               "--nogapped and --masking");
        refuse(options_.marks_end && (format == "bam" || format == "cram" || format == "stream"),
               "--markend and a binary format");
        refuse(!has("self") && options_.target.path == "-" && options_.query.path == "-",
               "a target and a query on standard input");
        if (format == "segments") options_.gapped = false;
    }

    BlastzOptions options_;
    std::map<std::string, std::function<void()>, std::less<>> switches_;
    std::map<std::string, std::function<void(Value)>, std::less<>> valued_;
    std::vector<std::string> files_;
    std::array<std::string, 2> actions_;
    Settings match_defaults_;
    bool word_seed_ = false;
    bool spaced_by_letter_ = false;
};

}  // namespace

BlastzOptions BlastzOptions::parse(std::span<const std::string> words) {
    OptionParser parser;
    for (const std::string& word : words) parser.take(word);
    return parser.finish();
}

std::string_view blastz_help() {
    return R"(Align two sequence files in one process, with the command line of lastz and BLASTZ.
Usage: blastz TARGET [QUERY] [OPTIONS]

A file is [nickname::]file[/name][actions], in FASTA, FASTQ, 2bit, nib, GenBank or EMBL, compressed or not.
Actions: a..b  a#length  multiple  unmask  revcomp  nameparse=RULE  subset=FILE  subsample=k/n  softmask=FILE ...

Seeds:
  --seed=NAME         T= W=     12of19, 14of22, matchN, or 0s and 1s [12of19]
  --transition[=2]              Or --notransition [one]
  --step=N            Z=        Use every Nth target word [1]
  --strand=NAME       B=        both, plus or minus [both]
  --self                        The target is the query; see also --nomirror and --notrivial
  --thin=N                      Skip words N times as frequent as chance in both files [off]
Scores:
  --scores=FILE       Q=        A score file, or the name of a built-in matrix [HOXD70]
  --match=R[,P]                 Score +R and -P, and rescale the other defaults
  --gap=[O,]E         O= E=     A gap of k bases costs O + kE [400,30]
  --ambiguous=KIND[,R,P]        n or iupac: score such letters -P, or +R against themselves [0,0]
Stages:
  --hspthresh=SCORE   K=        Lowest score of an HSP [3000]; or --exact=LENGTH, or --nogfextend
  --xdrop=SCORE       X=        Fall that ends a gap-free extension [910]
  --noentropy         P=0       Do not lower the scores of simple HSPs
  --chain[=G,R]       C= G= R=  Keep only the best chain of HSPs
  --segments=FILE               Take the HSPs from a file
  --nogapped                    Write the HSPs
  --gappedthresh=SCORE L=       Lowest score of a gapped alignment [K]
  --ydrop=SCORE       Y=        Fall that ends a gapped extension [9400]; see also --noytrim
  --inner=SCORE       H=        Search between alignments at this threshold [off]
  --masking=N         M=        Start no alignment where N cover the target [off]
Filters:
  --filter=MEASURE:A[..B]       identity, coverage, continuity, nmatch, nmismatch, ngap or cgap
  --queryhspbest=N              Keep each query's best HSPs; see also --queryhsplimit and --querydepth
Output:
  --format=NAME                 lav, axt, maf, paf, sam, general[:FIELDS], blastn, segments, ... [lav]
  --output=FILE                 Write here, and only if all goes well
  --rdotplot=FILE               Also write a dot plot for R
  --markend                     End with '# lastz end-of-file'
General:
  --threads=N                   Threads to use [1]
  --progress                    Report progress in plain lines
  --version                     Print the version and the instruction set in use

The manual is 'man blastz'. Example:
  blastz human.2bit/chr7 mouse.fa.gz K=2400 H=2000 --format=axt --threads=8 > chr7.axt
)";
}

}  // namespace orthoweave
