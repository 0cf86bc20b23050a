#pragma once

#include "formats/report.hpp"

namespace orthoweave {

/// Writes the elements of a page. Every text that it is given stays text.
class Html {
public:
    explicit Html(OutputFile& file) : file_(file) {}

    void element(std::string_view tag, std::string_view text);
    void paragraph(std::string_view text) { element("p", text); }
    void heading(std::string_view id, std::string_view text);
    /// Side by side where there is room. The prefix keeps their IDs apart from those of other tables.
    void tables(std::vector<Table> tables, std::string_view id_prefix = {});
    /// The same, folded away under a title until the reader asks.
    void folded_tables(std::string_view title, std::vector<Table> tables, std::string_view id_prefix = {});
    /// For the page's own markup, and never for a user's text.
    void markup(std::string_view markup) { file_.write(markup); }
    OutputFile& file() { return file_; }

private:
    OutputFile& file_;
};

/// Writes the head of a page, opens its `main` element, and gives that its heading.
void open_page(Html& html, std::string_view title);

/// A share as a sentence gives it, such as 41.3%. A share that is not quite none or all is never rounded to
/// that.
std::string percentage(std::int64_t part, std::int64_t whole);

/// A number of bases as a sentence gives it, such as 812 bases or 28.8 Mb.
std::string rounded_bases(std::int64_t bases);

}  // namespace orthoweave
