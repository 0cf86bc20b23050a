#pragma once

#include <cstddef>
#include <vector>

namespace orthoweave {

void* allocate_for_random_access(std::size_t bytes);
void free_for_random_access(void* memory, std::size_t bytes) noexcept;

/// Asks for huge pages under a large array, which spares most misses of the address cache.
template <class Value>
struct HugePageAllocator {
    using value_type = Value;

    HugePageAllocator() = default;
    template <class Other>
    explicit HugePageAllocator(const HugePageAllocator<Other>& /*other*/) {}

    Value* allocate(std::size_t count) {
        return static_cast<Value*>(allocate_for_random_access(count * sizeof(Value)));
    }
    void deallocate(Value* values, std::size_t count) noexcept {
        free_for_random_access(values, count * sizeof(Value));
    }
    bool operator==(const HugePageAllocator&) const = default;
};

template <class Value>
using LargeVector = std::vector<Value, HugePageAllocator<Value>>;

}  // namespace orthoweave
