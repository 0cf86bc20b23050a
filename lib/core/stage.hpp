#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <functional>
#include <iterator>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace orthoweave {

/// Gives the next batch of records, and from the end on an empty one.
template <class Record>
using BatchFunction = std::function<std::vector<Record>()>;

/// Where a stage gets its records. To make one, give a function that returns
/// `std::optional<std::vector<Record>>`, with `std::nullopt` for the end. Its batches may be empty, as those
/// of a filter can be. A function that returns the bare vector is taken too, but it ends with its first empty
/// batch.
template <class Record>
struct Source : BatchFunction<Record> {
    Source() = default;

    template <class Next>
    requires std::same_as<std::invoke_result_t<Next&>, std::optional<std::vector<Record>>> Source(Next next)
        : BatchFunction<Record>([next = std::move(next), ended = false]() mutable {
              while (!ended) {
                  std::optional<std::vector<Record>> batch = next();
                  ended = !batch;
                  if (batch && !batch->empty()) return std::move(*batch);
              }
              return std::vector<Record>();
          }) {}

    using BatchFunction<Record>::BatchFunction;
    Source(BatchFunction<Record> next) : BatchFunction<Record>(std::move(next)) {}
};

template <class Record>
using Sink = std::function<void(std::span<const Record>)>;

/// What a stage may use. None of it changes the records.
struct Context {
    int threads = 1;
    std::uint64_t memory = std::uint64_t{4} << 30;                        // bytes, for the whole pipe
    std::function<void(double)> progress = [](double /*share_done*/) {};  // called by one thread at a time
};

template <class Record>
std::vector<Record> read_all(const BatchFunction<Record>& source) {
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

/// The records for which `keeps` is true.
template <class Record, class Predicate>
Source<Record> filtered(BatchFunction<Record> source, Predicate keeps) {
    return [source = std::move(source), keeps = std::move(keeps)]() -> std::optional<std::vector<Record>> {
        std::vector<Record> batch = source();
        if (batch.empty()) return std::nullopt;
        std::erase_if(batch, [&](const Record& record) { return !keeps(record); });
        return batch;
    };
}

template <class Record>
Sink<Record> sink_into(std::vector<Record>& records) {
    return [&records](std::span<const Record> batch) {
        records.insert(records.end(), batch.begin(), batch.end());
    };
}

/// The visitor may move from the record.
template <class Record, class Visitor>
void for_each_record(const BatchFunction<Record>& source, Visitor visit) {
    for (auto batch = source(); !batch.empty(); batch = source()) {
        for (Record& record : batch) visit(record);
    }
}

template <class Record>
void copy_all(const BatchFunction<Record>& source, const Sink<Record>& sink) {
    for (auto batch = source(); !batch.empty(); batch = source()) sink(batch);
}

template <class Record>
std::vector<Record> joined(std::vector<std::vector<Record>> parts) {
    std::vector<Record> records;
    for (std::vector<Record>& part : parts) std::move(part.begin(), part.end(), std::back_inserter(records));
    return records;
}

/// Splits records wherever their key changes.
template <class Record, class Key>
std::vector<std::span<Record>> runs_of(std::span<Record> records, Key key) {
    std::vector<std::span<Record>> runs;
    for (std::size_t begin = 0, end = 0; begin < records.size(); begin = end) {
        while (end < records.size() && std::invoke(key, records[end]) == std::invoke(key, records[begin]))
            ++end;
        runs.push_back(records.subspan(begin, end - begin));
    }
    return runs;
}

/// Regroups records that come by target, so that no target record is split between two batches.
template <class Record>
Source<Record> in_whole_targets(BatchFunction<Record> source) {
    return [source = std::move(source), ahead = std::vector<Record>()]() mutable {
        for (auto batch = source(); !batch.empty(); batch = source()) {
            std::move(batch.begin(), batch.end(), std::back_inserter(ahead));
            const auto last_target = std::partition_point(
                ahead.begin(), ahead.end(),
                [&](const Record& record) { return record.pairing.target != ahead.back().pairing.target; });
            if (last_target == ahead.begin()) continue;
            batch.assign(std::make_move_iterator(ahead.begin()), std::make_move_iterator(last_target));
            ahead.erase(ahead.begin(), last_target);
            return batch;
        }
        return std::exchange(ahead, {});
    };
}

}  // namespace orthoweave
