#include "tests/unit/search/naive_ydrop.hpp"

#include <utility>

namespace orthoweave::test {
namespace {

constexpr Score dead = INT64_MIN / 2;

/// `deleting` and `inserting` are the best scores with a gap of that kind open after the vertex.
struct Vertex {
    Score substitution = dead;
    Score deletion = dead;
    Score insertion = dead;
    Score best = dead;
    Score deleting = dead;
    Score inserting = dead;
};

class NaiveExtension {
public:
    NaiveExtension(const ExtensionTask& task, const Scoring& scoring)
        : task_(task), scoring_(scoring), scores_(scoring) {
        const Point origin = task.origin;
        const bool right = task.direction == Direction::right;
        const Rectangle area =
            right ? Rectangle{{origin.target, task.bounds.target.end}, {origin.query, task.bounds.query.end}}
                  : Rectangle{{task.bounds.target.begin, origin.target},
                              {task.bounds.query.begin, origin.query}};
        target_ = task.sequences.target.letters(area.target);
        query_ = task.sequences.query.letters(area.query);
        if (!right) {
            std::ranges::reverse(target_);
            std::ranges::reverse(query_);
        }
        grid_.assign(target_.size() + 1, std::vector<Vertex>(query_.size() + 1));
        grid_[0][0] = {
            .substitution = 0, .best = 0, .deleting = -scoring.gap_open, .inserting = -scoring.gap_open};
    }

    GappedExtension run(const std::set<Point>& walls, std::optional<Score> y_drop) {
        Score floor = y_drop ? -*y_drop : dead;
        std::optional<Point> glide_start;
        for (Position k = 1; k <= std::ssize(target_) + std::ssize(query_); ++k) {
            for (Position i = first_row(k); i <= last_row(k); ++i) {
                Vertex& v = grid_[i][k - i];
                if (glide_start && glide_start->diagonal() == Point{i, k - i}.diagonal()) {
                    v.best = v.substitution = grid_[i - 1][k - i - 1].best + score_before(i, k - i);
                    best_ = v.best;
                    end_ = {i, k - i};
                } else if (!glide_start && !walls.contains(placed(i, k - i))) {
                    fill(i, k - i);
                }
                if (v.best < floor) v.best = dead;
            }
            if (!y_drop || k % 32 != 0) continue;
            const SteepClimb climb(scoring_, *y_drop);
            const bool steep = glide_start || best_ - (floor + *y_drop) > climb.gain;
            prune(k, best_ - (steep ? climb.drop : *y_drop));
            floor = best_ - *y_drop;
            glide_start = steep ? find_glide(k, walls, *y_drop) : std::nullopt;
        }
        return {best_, trace_back()};
    }

private:
    Position first_row(Position k) const { return std::max<Position>(0, k - std::ssize(query_)); }
    Position last_row(Position k) const { return std::min(k, std::ssize(target_)); }

    Point placed(Position i, Position j) const {
        const Position way = task_.direction == Direction::right ? 1 : -1;
        return {task_.origin.target + way * i, task_.origin.query + way * j};
    }

    Score score_before(Position i, Position j) const { return scores_(target_[i - 1], query_[j - 1]); }

    std::optional<Point> find_glide(Position k, const std::set<Point>& walls, Score y_drop) const {
        Position i = first_row(k);
        while (i <= last_row(k) && grid_[i][k - i].best != best_) ++i;
        const Point start{i, k - i};
        if (i > last_row(k)) return std::nullopt;
        const Glide glide(scoring_, y_drop);
        Score gain = 0;
        for (Position pairs = 1, j = k - i; pairs <= 16 * glide.sweeps; ++pairs) {
            if (++i > std::ssize(target_) || ++j > std::ssize(query_)) return std::nullopt;
            gain += score_before(i, j);
            // A wall on the next diagonal up shares the column.
            if (gain < -y_drop || walls.contains(placed(i, j)) || walls.contains(placed(i, j - 1)))
                return std::nullopt;
            if (pairs % 16 == 0 && std::exchange(gain, 0) <= glide.gain) return std::nullopt;
        }
        return start;
    }

    void fill(Position i, Position j) {
        Vertex& v = grid_[i][j];
        if (i > 0 && j > 0) v.substitution = grid_[i - 1][j - 1].best + score_before(i, j);
        if (i > 0) v.deletion = grid_[i - 1][j].deleting - scoring_.gap_extend;
        if (j > 0) v.insertion = grid_[i][j - 1].inserting - scoring_.gap_extend;
        v.best = std::max({v.substitution, v.deletion, v.insertion});
        v.deleting = std::max(v.substitution - scoring_.gap_open, v.deletion);
        v.inserting = std::max(v.substitution - scoring_.gap_open, v.insertion);
        if (v.substitution >= best_) {
            best_ = v.substitution;
            end_ = {i, j};
        }
    }

    void prune(Position last, Score floor) {
        for (const Position k : {last - 1, last}) {
            for (Position i = first_row(k); i <= last_row(k); ++i) {
                Vertex& v = grid_[i][k - i];
                for (Score* state : {&v.best, &v.deleting, &v.inserting})
                    *state = *state < floor ? dead : *state;
            }
        }
    }

    std::vector<Block> trace_back() const {
        std::vector<Block> pairs;
        char state = 'B';
        for (auto [i, j] = end_; i + j > 0;) {
            const Vertex& v = grid_[i][j];
            if (state == 'B' && v.substitution < std::max(v.deletion, v.insertion)) {
                state = v.deletion >= v.insertion ? 'D' : 'I';
            } else if (state != 'B' &&
                       v.substitution - scoring_.gap_open > (state == 'D' ? v.deletion : v.insertion)) {
                state = 'B';
            }
            const Point start = std::min(placed(i, j), placed(i - 1, j - 1));
            if (state == 'B') pairs.push_back({start.target, start.query, 1});
            i -= state == 'I' ? 0 : 1;
            j -= state == 'D' ? 0 : 1;
        }
        std::ranges::sort(pairs);
        std::vector<Block> blocks;
        for (const Block& pair : pairs) append_block(blocks, pair);
        return blocks;
    }

    const ExtensionTask& task_;
    Scoring scoring_;
    LetterScores scores_;
    std::string target_;
    std::string query_;
    std::vector<std::vector<Vertex>> grid_;
    Score best_ = 0;
    Point end_;
};

}  // namespace

std::set<Point> vertices_of(std::span<const Block> blocks) {
    Point at = blocks.front().begin();
    std::set<Point> vertices{at};
    for (const Block& block : blocks) {
        while (at.target < block.target) vertices.insert({++at.target, at.query});
        while (at.query < block.query) vertices.insert({at.target, ++at.query});
        while (at != block.end()) vertices.insert({++at.target, ++at.query});
    }
    return vertices;
}

GappedExtension naive_extension(const ExtensionTask& task, const std::set<Point>& walls,
                                const Scoring& scoring, std::optional<Score> y_drop) {
    return NaiveExtension(task, scoring).run(walls, y_drop);
}

}  // namespace orthoweave::test
