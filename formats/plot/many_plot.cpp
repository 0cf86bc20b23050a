#include "formats/plot/many_plot.hpp"

#include <fmt/core.h>

#include <functional>

namespace orthoweave {
namespace {

constexpr double leaf_pitch = 26;
constexpr double tree_width = 190;
constexpr double summary_pitch = 62;
constexpr Box profile_column{360, 12, 760, 0};

/// Gives the height of each node on the page.
std::vector<double> draw_tree(const Tree& tree, Canvas& canvas) {
    // A tree that lacks a length has all its branches drawn alike.
    const bool has_lengths = std::all_of(tree.nodes.begin(), tree.nodes.end() - 1,
                                         [](const Tree::Node& node) { return node.length.has_value(); });
    std::vector<double> depths(tree.nodes.size());
    std::vector<double> heights(tree.nodes.size());
    double leaves = 0;
    for (std::vector<std::size_t> pending{tree.root()}; !pending.empty();) {
        const std::size_t node = pending.back();
        pending.pop_back();
        const std::vector<std::size_t>& children = tree.nodes[node].children;
        if (children.empty()) heights[node] = profile_column.top + leaf_pitch * (leaves++ + 0.5);
        for (const std::size_t child : children)
            depths[child] = depths[node] + (has_lengths ? std::max(*tree.nodes[child].length, 0.0) : 1);
        pending.insert(pending.end(), children.rbegin(), children.rend());
    }
    const double deepest = std::max(std::ranges::max(depths), 1e-9);
    const auto x_of = [&](std::size_t node) { return 10 + tree_width * depths[node] / deepest; };
    for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
        const std::vector<std::size_t>& children = tree.nodes[node].children;
        if (children.empty()) {
            canvas.line({x_of(node), heights[node]}, {tree_width + 16, heights[node]}, colours::grid);
            canvas.text({tree_width + 20, heights[node] + 4}, shortened(tree.nodes[node].name, 19), {});
            continue;
        }
        heights[node] = (heights[children.front()] + heights[children.back()]) / 2;
        for (const std::size_t child : children)
            canvas.strokes(fmt::format("M{:.1f} {:.1f}V{:.1f}h{:.1f}", x_of(node), heights[node],
                                       heights[child], x_of(child) - x_of(node)),
                           colours::axis, 1.3, false);
    }
    if (has_lengths) {
        const double below = profile_column.top + leaf_pitch * leaves + 8;
        canvas.line({10, below}, {10 + tree_width / 4, below}, colours::axis);
        canvas.text({10, below + 14}, fmt::format("{:.2g} substitutions a site", deepest / 4), {.size = 10});
    }
    return heights;
}

/// `share_in` gives a height from 0 to 1 for each of the bins.
void draw_skyline(Canvas& canvas, const Box& box, const Profile& bins,
                  const std::function<double(std::size_t)>& share_in, Colour colour) {
    if (bins.size() == 0) return;
    const double per_base = box.width / static_cast<double>(bins.span(bins.size() - 1).end);
    std::string path = fmt::format("M{} {}", box.left, box.bottom());
    for (std::size_t bin = 0; bin < bins.size(); ++bin)
        path += fmt::format("V{:.1f}h{:.4f}", box.bottom() - box.height * std::clamp(share_in(bin), 0.0, 1.0),
                            per_base * static_cast<double>(bins.span(bin).length()));
    canvas.shape(fmt::format("{}V{}z", path, box.bottom()), colour, 1);
}

void draw_reference_axis(Canvas& canvas, const ManyPlot& plot, double bottom) {
    if (plot.records.empty()) return;
    const auto x_of = [&](Position base) {
        return profile_column.left +
               profile_column.width * static_cast<double>(base) /
                   static_cast<double>(std::max<Position>(plot.records.back().second.end, 1));
    };
    if (plot.records.size() == 1) {
        for (const Tick& tick : ticks_for(plot.records.front().second, profile_column.width)) {
            canvas.line({x_of(tick.position), bottom}, {x_of(tick.position), bottom + 4}, colours::axis);
            canvas.text({x_of(tick.position), bottom + 16}, tick.label, {"middle", 11});
        }
        return canvas.text({profile_column.left + profile_column.width / 2, bottom + 34},
                           shortened(plot.records.front().first, 80), {"middle"});
    }
    for (const auto& [name, span] : plot.records) {
        const double width = x_of(span.end) - x_of(span.begin);
        if (width >= 4)
            canvas.line({x_of(span.begin), profile_column.top}, {x_of(span.begin), bottom + 4},
                        colours::grid);
        if (width >= 11)
            canvas.text({x_of(span.begin) + width / 2 + 4, bottom + 6}, shortened(name, 20),
                        {"end", 11, true});
    }
}

}  // namespace

void draw_many_plot(const ManyPlot& plot, Canvas& canvas) {
    const auto leaves = static_cast<double>(
        std::ranges::count_if(plot.tree.nodes, [](const Tree::Node& node) { return node.children.empty(); }));
    double top = profile_column.top + leaf_pitch * leaves + 12;
    const double bottom =
        top + summary_pitch * (1 + (plot.conservation ? 1 : 0) + (plot.elements ? 1 : 0)) - 10;
    canvas.begin(profile_column.right() + 30, bottom + (plot.records.size() > 1 ? 145 : 44),
                 "The genomes along the reference");
    const std::vector<double> heights = draw_tree(plot.tree, canvas);
    for (std::size_t node = 0; node < heights.size(); ++node) {
        if (!plot.tree.nodes[node].children.empty()) continue;
        const Box box{profile_column.left, heights[node] - 10, profile_column.width, 20};
        const std::string& name = plot.tree.nodes[node].name;
        if (name == plot.reference)
            canvas.text({box.left + 4, heights[node] + 4}, "the reference", {.colour = colours::axis});
        if (const auto cover = plot.covers.find(name); cover != plot.covers.end())
            draw_skyline(
                canvas, box, cover->second.along,
                [&](std::size_t bin) { return cover->second.along.mean(bin); }, colours::forward);
    }

    const auto next_box = [&](std::string_view label, const std::string& highest) {
        const Box box{profile_column.left, top, profile_column.width, summary_pitch - 10};
        top += summary_pitch;
        canvas.frame(box, colours::grid);
        canvas.text({box.left - 6, box.top + box.height / 2 + 4}, label, {"end"});
        canvas.text({box.left - 4, box.top + 8}, highest, {"end", 10});
        canvas.text({box.left - 4, box.bottom()}, "0", {"end", 10});
        return box;
    };
    const Box depth_box = next_box("Depth", fmt::format("{}", leaves - 1));
    const auto depth_share = [&](std::size_t bin) {
        double depth = 0;
        for (const auto& [name, cover] : plot.covers) depth += cover.along.mean(bin);
        return depth / std::max(leaves - 1, 1.0);
    };
    if (!plot.covers.empty())
        draw_skyline(canvas, depth_box, plot.covers.begin()->second.along, depth_share, colours::axis);
    const auto draw_shares = [&](std::string_view label, const std::optional<Profile>& profile) {
        if (!profile) return;
        // Over a whole genome the means are low, so the scale ends at the highest.
        double highest = 0.01;
        for (std::size_t bin = 0; bin < profile->size(); ++bin)
            highest = std::max(highest, profile->mean(bin));
        draw_skyline(
            canvas, next_box(label, fmt::format("{:.0f}%", 100 * highest)), *profile,
            [&](std::size_t bin) { return profile->mean(bin) / highest; }, colours::reverse);
    };
    draw_shares("Conservation", plot.conservation);
    draw_shares("In conserved elements", plot.elements);
    draw_reference_axis(canvas, plot, bottom);
    canvas.finish();
}

}  // namespace orthoweave
