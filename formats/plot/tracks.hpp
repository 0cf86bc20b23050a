#pragma once

#include <array>

#include "formats/io/input_file.hpp"
#include "formats/plot/plot.hpp"
#include "lib/core/gene.hpp"

// The annotation above a percent-identity plot. Its size in the file is bounded by its pixels.

namespace orthoweave {

/// A stretch of the target, across the page.
struct Ruler {
    Interval span;
    double left;
    double width;

    double pixel(Position position) const {
        return left + width * static_cast<double>(position - span.begin) / static_cast<double>(span.length());
    }
};

/// Gaps of less than half a pixel are closed.
void fill_spans(Canvas& canvas, const Ruler& ruler, std::vector<Interval> spans, double middle, double height,
                Colour colour);

class GeneTrack {
public:
    static constexpr int lanes = 3;
    static constexpr double lane_height = 22;
    static constexpr double height = lanes * lane_height;

    GeneTrack(const std::string& path, const std::string& sequence, const Warn& warn);
    void draw(Canvas& canvas, const Ruler& ruler, double top) const;

private:
    std::vector<Gene> genes_;  // by start
};

class RepeatTrack {
public:
    static constexpr double height = 12;
    static constexpr std::array<LegendEntry, 5> classes{{{"SINE", 0x56b4e9},
                                                         {"LINE", 0x009e73},
                                                         {"LTR", 0xe69f00},
                                                         {"DNA", 0xcc79a7},
                                                         {"other repeat", 0x999999}}};

    /// Its place in `classes`.
    static std::size_t class_of(std::string_view classification);

    RepeatTrack(const std::string& path, const Genome& genome, RecordId record);
    void draw(Canvas& canvas, const Ruler& ruler, double top) const;

private:
    std::array<IntervalSet, classes.size()> by_class_;
};

}  // namespace orthoweave
