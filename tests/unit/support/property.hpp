#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>

// Seeded property tests. RapidCheck, which is slow to compile, stays in one file.
namespace orthoweave::test {

/// Runs the property on generated choices, and fails the test with the simplest choices that break it.
void check_property(int trials, const std::function<void()>& property);

/// Within a property: a number from `min` to `max`, both included.
std::int64_t choose(std::int64_t min, std::int64_t max);

inline bool choose_bool() { return choose(0, 1) == 1; }

template <class Value>
Value choose_from(std::initializer_list<Value> values) {
    return values.begin()[choose(0, static_cast<std::int64_t>(values.size()) - 1)];
}

void require(bool holds, const char* condition, const char* file, int line);

}  // namespace orthoweave::test

#define REQUIRE(...) \
    ::orthoweave::test::require(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
