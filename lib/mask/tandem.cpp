#include "lib/mask/tandem.hpp"

#include "lib/core/parallel.hpp"
#include "lib/core/stage.hpp"
#include "lib/mask/tandem_kernels.hpp"

namespace orthoweave {
namespace {

constexpr Position stretch_length = 2048;
constexpr Position stretch_margin = 128;  // on each side: by then the model has forgotten how it started
constexpr Position stretch_rows = stretch_length + 2 * stretch_margin;
// A shorter run adds too little to an alignment to matter, and random DNA has many.
constexpr Position shortest_repeat = 16;

/// What a match of A or T, and of C or G, weighs in the composition of a stretch and its neighbours.
std::array<float, 2> match_odds_near(const SequenceView& view, Interval stretch) {
    constexpr Position reach = 4096;
    constexpr double even_bases =
        400;  // added to the counts, so that a short record is taken for nearly even
    const Interval span = intersection(widened(stretch, reach), {0, view.length()});
    double strong = even_bases / 2;
    double plain = even_bases;
    for (Position at = span.begin; at < span.end; at += bases_per_word) {
        const Planes bases = view.window(at);
        strong += std::popcount((bases.pyrimidine ^ bases.keto) & ~bases.masked);
        plain += std::popcount(~bases.masked);
    }
    // Beyond this a stretch is not DNA of another composition, but one long repeat.
    constexpr double rarest = 0.15;
    const double strong_share = std::clamp(strong / plain, rarest, 1 - rarest);
    const auto odds = [](double share) {
        return static_cast<float>(TandemModel::mismatch_odds +
                                  (1 - TandemModel::mismatch_odds) / (share / 2));
    };
    return {odds(1 - strong_share), odds(strong_share)};
}

/// Scans one stretch in each lane.
class TandemScanner {
public:
    explicit TandemScanner(const SequenceView& view) : view_(view) {}

    std::vector<Interval> scan(std::span<const Position> starts) {
        for (int lane = 0; lane < std::ssize(starts); ++lane) load(lane, starts[lane]);
        weigh_tandem_repeats(
            {stretch_rows, first_code(), match_odds_.data(), scales_.data(), background_.data()});
        IntervalSet found;
        for (int lane = 0; lane < std::ssize(starts); ++lane) {
            for (Position i = 0; i < stretch_length; ++i) {
                const Position at = (stretch_margin + i) * tandem_lanes + lane;
                if (background_[at] < 0.5F && first_code()[at] >= 0)
                    append_interval(found, shifted({i, i + 1}, starts[lane]));
            }
        }
        return found;
    }

private:
    std::int32_t* first_code() { return &codes_[max_period * tandem_lanes]; }

    /// A masked base gets a negative code of its own, and so matches nothing.
    void load(int lane, Position start) {
        const std::array<float, 2> odds = match_odds_near(view_, {start, start + stretch_length});
        for (Position row = -max_period; row < stretch_rows; row += bases_per_word) {
            const Position from = start - stretch_margin + row;
            Planes bases = from >= 0 && from < view_.length() ? view_.window(from) : Planes{};
            for (Position i = row; i < row + bases_per_word; ++i) {
                const auto code = static_cast<std::int32_t>((bases.pyrimidine & 1) | (bases.keto & 1) << 1);
                const Position at = i * tandem_lanes + lane;
                first_code()[at] =
                    (bases.masked & 1) != 0 ? static_cast<std::int32_t>(i - stretch_rows) : code;
                if (row >= 0) match_odds_[at] = odds[(bases.pyrimidine ^ bases.keto) & 1];
                bases = {bases.pyrimidine >> 1, bases.keto >> 1, bases.masked >> 1};
            }
        }
    }

    static constexpr std::size_t cells = stretch_rows * tandem_lanes;

    SequenceView view_;
    std::vector<std::int32_t> codes_ = std::vector<std::int32_t>(cells + max_period * tandem_lanes);
    std::vector<float> match_odds_ = std::vector<float>(cells, TandemModel::mismatch_odds);
    std::vector<float> scales_ = std::vector<float>(cells);
    std::vector<float> background_ = std::vector<float>(cells);
};

}  // namespace

IntervalSet find_tandem_repeats(const Genome& genome, int threads) {
    const SequenceView view = genome.joined(Strand::forward);
    std::vector<Position> starts;
    for (Position at = 0; at < view.length(); at += bases_per_word) {
        const Position start = at / stretch_length * stretch_length;
        if (view.window(at).masked != all_bits && (starts.empty() || starts.back() != start))
            starts.push_back(start);
    }

    constexpr std::size_t stretches_per_task = 64 * tandem_lanes;
    std::vector<std::vector<Interval>> found((starts.size() + stretches_per_task - 1) / stretches_per_task);
    parallel_for(threads, found.size(), [&](std::size_t task) {
        TandemScanner scanner(view);
        const std::size_t end = std::min((task + 1) * stretches_per_task, starts.size());
        for (std::size_t first = task * stretches_per_task; first < end; first += tandem_lanes) {
            const std::size_t count = std::min<std::size_t>(tandem_lanes, end - first);
            for (const Interval span : scanner.scan(std::span(starts).subspan(first, count)))
                found[task].push_back(span);
        }
    });
    IntervalSet repeats = united(joined(std::move(found)));
    std::erase_if(repeats, [](Interval span) { return span.length() < shortest_repeat; });
    return repeats;
}

Microsatellites count_microsatellites(const Genome& genome) {
    constexpr int longest_period = 6;
    constexpr int half = bases_per_word / 2;
    constexpr std::uint64_t half_bits = low_bits(half);
    Microsatellites count;
    for (RecordId id = 0; id < genome.size(); ++id) {
        const SequenceView view = genome.view(id);
        const std::vector<LetterRun>& runs = genome[id].ambiguous;
        for (Position at = 0; at + bases_per_word <= view.length(); at += bases_per_word) {
            const Planes bases = view.window(at);
            bool repeats = false;
            for (int period = 1; period <= longest_period; ++period) {
                const std::uint64_t differ =
                    (bases.pyrimidine ^ bases.pyrimidine >> period) | (bases.keto ^ bases.keto >> period);
                repeats |= (differ & half_bits) == 0;
            }
            if (!repeats) continue;
            // Ambiguous letters are stored as A.
            const auto run =
                std::ranges::partition_point(runs, [&](const LetterRun& r) { return r.span.end <= at; });
            if (run != runs.end() && run->span.begin < at + bases_per_word) continue;
            ++(std::popcount(bases.masked & half_bits) > half / 2 ? count.masked : count.unmasked);
        }
    }
    return count;
}

}  // namespace orthoweave
