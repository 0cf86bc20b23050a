#pragma once

#include <cstdint>
#include <functional>
#include <iterator>
#include <span>
#include <string_view>
#include <vector>

namespace orthoweave {

/// Gives the next batch of records, and an empty one at the end.
template <class Record>
using Source = std::function<std::vector<Record>()>;

template <class Record>
using Sink = std::function<void(std::span<const Record>)>;

/// What a stage may use. None of it changes the records.
struct Context {
    int threads = 1;
    std::uint64_t memory = std::uint64_t{4} << 30;                        // bytes, for the whole pipe
    std::function<void(double)> progress = [](double /*share_done*/) {};  // called by one thread at a time
};

template <class Record>
std::vector<Record> read_all(const Source<Record>& source) {
    std::vector<Record> records;
    for (auto batch = source(); !batch.empty(); batch = source()) {
        records.insert(records.end(), std::make_move_iterator(batch.begin()),
                       std::make_move_iterator(batch.end()));
    }
    return records;
}

template <class Record>
Source<Record> source_of(std::vector<Record> records) {
    return [left = std::move(records)]() mutable {
        std::vector<Record> batch;
        batch.swap(left);
        return batch;
    };
}

template <class Record>
Sink<Record> sink_into(std::vector<Record>& records) {
    return [&records](std::span<const Record> batch) {
        records.insert(records.end(), batch.begin(), batch.end());
    };
}

}  // namespace orthoweave
