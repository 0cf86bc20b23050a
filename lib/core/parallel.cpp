#include "lib/core/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>

namespace orthoweave {

void run_workers(int threads, const std::function<void(int)>& work) {
    if (threads <= 1) {
        work(0);
        return;
    }
    // Without this, TBB would give no more threads than there are cores.
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    tbb::task_arena(threads).execute([&] { tbb::parallel_for(0, threads, work, tbb::simple_partitioner()); });
}

void parallel_for(int threads, std::size_t count, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    run_workers(static_cast<int>(std::min<std::size_t>(threads, count)), [&](int /*worker*/) {
        for (std::size_t index = next++; index < count; index = next++) work(index);
    });
}

}  // namespace orthoweave
