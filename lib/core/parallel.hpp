#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <vector>

namespace orthoweave {

/// Runs `work(0)` to `work(threads - 1)`, side by side where threads are free.
void run_workers(int threads, const std::function<void(int worker)>& work);

void parallel_for(int threads, std::size_t count, const std::function<void(std::size_t index)>& work);

/// Works on tasks in parallel and consumes their results in the order of the tasks, so that the number of
/// threads cannot show in the output. A task may emit any number of results. Memory stays bounded: once
/// `max_waiting` results are waiting for their turn, only the oldest task goes on.
template <class Task, class Result>
class OrderedPipeline {
public:
    using Emit = std::function<void(Result)>;

    struct Steps {
        std::function<std::optional<Task>()> next;                 // one thread at a time
        std::function<void(Task&, int worker, const Emit&)> work;  // in parallel
        std::function<void(Result&, int worker)> consume;          // one thread at a time, in order
    };

    static void run(int threads, std::size_t max_waiting, Steps steps) {
        OrderedPipeline pipeline(max_waiting, std::move(steps));
        run_workers(threads, [&](int worker) { pipeline.serve(worker); });
        if (pipeline.failure_) std::rethrow_exception(pipeline.failure_);
    }

private:
    struct Slot {
        std::deque<Result> results;
        bool finished = false;
    };
    struct Abandoned {};

    OrderedPipeline(std::size_t max_waiting, Steps steps)
        : max_waiting_(max_waiting), steps_(std::move(steps)) {}

    void serve(int worker) {
        try {
            Slot* slot = nullptr;
            const Emit emit = [&](Result result) { park(*slot, std::move(result), worker); };
            while (auto task = take(slot)) {
                steps_.work(*task, worker, emit);
                std::unique_lock lock(state_mutex_);
                slot->finished = true;
                drain(lock, worker);
            }
        } catch (...) {
            const std::lock_guard lock(state_mutex_);
            if (!failure_) failure_ = std::current_exception();
            changed_.notify_all();
        }
    }

    std::optional<Task> take(Slot*& slot) {
        const std::lock_guard input_lock(input_mutex_);
        if (input_ended_) return std::nullopt;
        input_ended_ = true;  // stays so if `next` throws
        std::optional<Task> task = steps_.next();
        const std::lock_guard lock(state_mutex_);
        if (!task || failure_) return std::nullopt;
        input_ended_ = false;
        slot = &slots_.emplace_back();
        return task;
    }

    void park(Slot& slot, Result result, int worker) {
        std::unique_lock lock(state_mutex_);
        changed_.wait(lock, [&] {
            return failure_ || waiting_ < max_waiting_ || (&slot == &slots_.front() && slot.results.empty());
        });
        if (failure_) throw Abandoned{};
        slot.results.push_back(std::move(result));
        ++waiting_;
        drain(lock, worker);
    }

    void drain(std::unique_lock<std::mutex>& lock, int worker) {
        if (draining_) return;
        draining_ = true;
        while (!slots_.empty() && !failure_) {
            Slot& oldest = slots_.front();
            if (!oldest.results.empty()) {
                Result result = std::move(oldest.results.front());
                oldest.results.pop_front();
                lock.unlock();
                steps_.consume(result, worker);
                lock.lock();
                --waiting_;
            } else if (oldest.finished) {
                slots_.pop_front();
            } else {
                break;
            }
            changed_.notify_all();
        }
        draining_ = false;
    }

    std::size_t max_waiting_;
    Steps steps_;

    std::mutex input_mutex_;
    bool input_ended_ = false;

    std::mutex state_mutex_;
    std::condition_variable changed_;
    std::deque<Slot> slots_;
    std::size_t waiting_ = 0;
    bool draining_ = false;
    std::exception_ptr failure_;
};

/// The `next` step of a pipeline whose tasks are the numbers from `begin` up to `end`.
inline auto count_through(std::size_t begin, std::size_t end) {
    return [next = begin, end]() mutable { return next < end ? std::optional(next++) : std::nullopt; };
}

}  // namespace orthoweave
