#include "lib/core/huge_pages.hpp"

#include <sys/mman.h>

#include <new>

namespace orthoweave {

namespace {

constexpr std::size_t huge_page = 2 << 20;

/// Below this, clearing a last huge page costs more than the pages save.
bool is_large(std::size_t bytes) { return bytes >= 2 * huge_page; }

}  // namespace

void* allocate_for_random_access(std::size_t bytes) {
    if (!is_large(bytes)) return ::operator new(bytes);
    void* memory = ::operator new (bytes, std::align_val_t{huge_page});
    madvise(memory, bytes, MADV_HUGEPAGE);  // only advice, so a refusal is no error
    return memory;
}

void free_for_random_access(void* memory, std::size_t bytes) noexcept {
    if (is_large(bytes)) {
        ::operator delete (memory, std::align_val_t{huge_page});
    } else {
        ::operator delete(memory);
    }
}

}  // namespace orthoweave
