#include "lib/core/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#ifdef ORTHOWEAVE_THREAD_SANITIZER
#include <future>
#endif

namespace orthoweave {

void run_workers(int threads, const std::function<void(int)>& work) {
    if (threads <= 1) {
        work(0);
        return;
    }
#ifdef ORTHOWEAVE_THREAD_SANITIZER
    // It cannot see the synchronisation inside TBB's library.
    std::vector<std::future<void>> workers;
    for (int worker = 0; worker < threads; ++worker)
        workers.push_back(std::async(std::launch::async, work, worker));
    for (std::future<void>& worker : workers) worker.get();
#else
    // Without this, TBB would give no more threads than there are cores.
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    tbb::task_arena(threads).execute([&] { tbb::parallel_for(0, threads, work, tbb::simple_partitioner()); });
#endif
}

void parallel_for(int threads, std::size_t count, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    run_workers(static_cast<int>(std::min<std::size_t>(threads, count)), [&](int /*worker*/) {
        for (std::size_t index = next++; index < count; index = next++) work(index);
    });
}

}  // namespace orthoweave
