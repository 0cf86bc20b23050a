#include <fmt/core.h>
#include <sys/utsname.h>

#include "formats/page/page.hpp"
#include "tools/common/tool.hpp"
#include "tools/common/values.hpp"

using namespace orthoweave;

namespace {

std::string signature() {
    utsname system{};
    uname(&system);
    return fmt::format("Written by alnreport of Orthoweave {}, on {} {}.", project_version(),
                       std::string_view(system.sysname), std::string_view(system.machine));
}

}  // namespace

int main(int argc, char** argv) {
    Tool tool({"alnreport", "Write a report on two aligned genomes, as one HTML page.",
               "alnreport results -o report.html"});
    PageOptions options{.signature = signature()};
    tool.command_line().start_section("Page");
    tool.command_line().option("--title", "TEXT", "A heading of your own", set_text(options.title));
    tool.input().take_records("INPUT", "A pipeline's folder of results, or alignments in any format");
    tool.output().give_text();

    return tool.run(argc, argv, [&] {
        if (!std::filesystem::is_directory(tool.input().path())) {
            if (options.title.empty()) options.title = "Alignments";
            return write_page(tool.input().open(RecordKind::alignments, Needs::names_only), nullptr, options,
                              tool.warner(), tool.main_output());
        }
        const ResultsFolder folder(tool.input().path(), tool.warner());
        if (options.title.empty()) {
            const std::string target = folder.genome_name("target");
            options.title = target.empty()
                                ? "Alignments"
                                : fmt::format("{} against {}", target, folder.genome_name("query"));
        }
        write_page(*folder.all_alignments(), &folder, options, tool.warner(), tool.main_output());
    });
}
