#pragma once

#include <string>
#include <variant>
#include <vector>

#include "formats/io/output_file.hpp"

// Tables of figures, for people or for programs.

namespace orthoweave {

/// A fraction, shown as a percentage to people.
struct Share {
    double value;
};

/// Nothing, if the figure is unknown.
using Cell = std::variant<std::monostate, std::int64_t, double, Share, std::string>;

/// Unknown if there is no whole.
Cell share_of(std::int64_t part, std::int64_t whole);

struct Table {
    std::string name;
    std::string title;
    std::vector<std::string> columns;
    std::vector<std::vector<Cell>> rows;
    bool is_record = false;       // one row, shown a column to a line
    bool shows_all_rows = false;  // to people too, however many
};

enum class ReportFormat { table, tsv, json, html };

void write_report(const std::vector<Table>& tables, ReportFormat format, OutputFile& file);

}  // namespace orthoweave
