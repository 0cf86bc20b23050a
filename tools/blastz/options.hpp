#pragma once

#include "lib/method/parameter_specs.hpp"
#include "tools/blastz/filters.hpp"
#include "tools/blastz/sequence_spec.hpp"

namespace orthoweave {

/// lastz's command line, understood.
struct BlastzOptions {
    enum class Request { align, help, version };
    Request request = Request::align;

    SequenceSpec target;
    SequenceSpec query;
    std::string arguments;  // as lastz echoes them
    std::string flags;      // the same without the sequences

    Settings settings;  // those of the flags
    std::string scores;
    HitGrowth growth = HitGrowth::x_drop;
    Position exact_length = 0;
    std::string segments_path;
    bool gapped = true;
    bool to_ends = false;
    bool inner = false;
    bool mirror = true;
    bool trivial = true;
    QueryLimits limits;
    std::vector<MeasureFilter> filters;

    FormatChoice format = FormatChoice::named("lav");
    std::string output_path = "-";
    std::string dot_plot_path;
    bool marks_end = false;
    bool progress = false;
    int threads = 1;

    /// Throws a `UsageError` that names any flag that it does not take.
    static BlastzOptions parse(std::span<const std::string> words);
};

std::string_view blastz_help();

}  // namespace orthoweave
