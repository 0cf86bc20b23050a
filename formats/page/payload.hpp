#pragma once

#include "formats/page/html.hpp"
#include "formats/plot/canvas.hpp"
#include "lib/core/gene.hpp"
#include "lib/measure/sketch.hpp"

// The data that the page's script draws. script/payload.ts and its callers read what is written here.

namespace orthoweave {

/// On the forward strand of a sequence.
struct NamedPlace {
    std::string sequence;
    Interval span;
};

/// A table whose rows the reader can click, to see their places in the figure.
struct PlaceTable {
    struct Row {
        std::vector<Cell> cells;
        std::optional<NamedPlace> target;
        std::optional<NamedPlace> query;
    };

    std::string id;  // of the element that the script puts it in
    std::vector<std::string> columns;
    std::vector<Row> rows;
};

struct RepeatClass {
    std::string label;
    Colour colour;
    std::vector<Region> regions;  // on the records of the sketch's target
};

struct Payload {
    std::string title;
    std::string target_label;
    std::string query_label;
    Sketch sketch;
    std::optional<NamedPlace> first_window;  // none for the whole target
    /// The name of a transcript may be several with tabs between them. The first is shown, and any can be
    /// searched for.
    std::vector<Gene> genes;
    std::vector<RepeatClass> repeats;
    std::vector<PlaceTable> tables;
};

void write_payload(Html& html, const Payload& payload);

}  // namespace orthoweave
