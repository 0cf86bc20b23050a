#include <fmt/core.h>

#include "tools/blastz/search.hpp"
#include "tools/common/parameter_flags.hpp"

using namespace orthoweave;

namespace {

Settings settings_of(const BlastzOptions& options, const Warn& warn) {
    Settings settings{{"thin", "0"}, {"max-depth", "0"}, {"inner-rule", "lastz"}, {"gap-placement", "found"}};
    if (!options.scores.empty()) overlay(settings, score_settings(options.scores, warn));
    overlay(settings, options.settings);
    if (options.growth != HitGrowth::x_drop) {
        settings.try_emplace("gapped-threshold", std::to_string(Parameters::from(settings).gapped.min_score));
        settings["hsp-threshold"] =
            std::to_string(options.growth == HitGrowth::exact ? options.exact_length : 0);
    }
    return settings;
}

void align(const BlastzOptions& options, Runner& runner) {
    runner.use_threads(options.threads);
    if (options.progress) runner.use_plain_progress();
    Header header{.settings = settings_of(options, runner.warner()),
                  .commands = {on_one_line("blastz " + options.arguments)}};
    const Parameters parameters = Parameters::from(header.settings);
    parameters.describe(header.settings, header.derived);
    OutputFile& output = runner.open_side_output(options.output_path);
    OutputFile* dot_plot =
        options.dot_plot_path.empty() ? nullptr : &runner.open_side_output(options.dot_plot_path);

    const auto load = [&](const SequenceSpec& spec) {
        refuse_terminal_input(spec.path);
        return load_sequences(spec, runner.warner());
    };
    LoadedSequences target = load(options.target);
    LoadedSequences query = parameters.seed.self ? target : load(options.query);
    Search search(options, parameters, target, query, runner);
    const std::vector<Alignment> alignments = search.run();

    // UCSC's readers of LAV look for "lastz" in the program's name.
    const LastzStyle style{fmt::format("blastz.orthoweave.v{}", project_version()),
                           on_one_line(options.arguments),
                           on_one_line(options.flags),
                           parameters.seed.pattern.digits(),
                           std::move(target.labels),
                           std::move(query.labels)};
    const WriteRequest request{
        .header = header, .genomes = search.whole_genomes(), .scoring = parameters.scoring, .lastz = &style};
    runner.open_writer(output, options.format, request).write(alignments);
    if (dot_plot != nullptr)
        runner.open_writer(*dot_plot, FormatChoice::named("rdotplot"), request).write(alignments);
    runner.finish_writers();
    if (options.marks_end) output.write("# lastz end-of-file\n");
}

}  // namespace

int main(int argc, char** argv) {
    Runner runner("blastz");
    return runner.run([&] {
        const BlastzOptions options = BlastzOptions::parse(std::vector<std::string>(argv + 1, argv + argc));
        if (options.request == BlastzOptions::Request::align) return align(options, runner);
        runner.open_side_output("-").write(options.request == BlastzOptions::Request::help
                                               ? std::string(blastz_help())
                                               : version_line("blastz"));
    });
}
