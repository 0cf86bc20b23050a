#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace orthoweave {

/// The best row of each column of a totally monotone matrix, in time linear in its sides (Aggarwal et al.
/// 1987). A row that beats an earlier one in some column must do so in every later column.
class Smawk {
public:
    /// `beats(later_row, earlier_row, column)`. The result is valid until the next call.
    template <class Beats>
    std::span<const std::int32_t> best_rows(std::int32_t rows, std::int32_t columns, const Beats& beats) {
        best_.resize(columns);
        kept_.clear();
        for (std::int32_t row = 0; row < rows; ++row) kept_.push_back(row);
        solve(0, 1, beats);
        return best_;
    }

private:
    /// For every `stride`-th column, among the rows from `first` on in `kept_`.
    template <class Beats>
    void solve(std::size_t first, std::size_t stride, const Beats& beats) {
        const std::size_t count = best_.size() / stride;
        if (count == 0) return;
        const auto column = [&](std::size_t index) {
            return static_cast<std::int32_t>((index + 1) * stride - 1);
        };
        const std::size_t begin = kept_.size();
        for (std::size_t i = first; i < begin; ++i) {
            const std::int32_t row = kept_[i];
            while (kept_.size() > begin && beats(row, kept_.back(), column(kept_.size() - begin - 1)))
                kept_.pop_back();
            if (kept_.size() - begin < count) kept_.push_back(row);
        }
        const std::size_t end = kept_.size();
        solve(begin, 2 * stride, beats);
        for (std::size_t index = 0, at = begin; index < count; index += 2) {
            const std::int32_t last = index + 1 < count ? best_[column(index + 1)] : kept_[end - 1];
            std::int32_t& best = best_[column(index)] = kept_[at];
            while (kept_[at] < last) {
                if (beats(kept_[++at], best, column(index))) best = kept_[at];
            }
        }
    }

    std::vector<std::int32_t> best_;
    std::vector<std::int32_t> kept_;  // a list of rows for each depth, end to end
};

}  // namespace orthoweave
