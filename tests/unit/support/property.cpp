#include "tests/unit/support/property.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <cstdlib>
#include <sstream>

namespace orthoweave::test {

void check_property(int trials, const std::function<void()>& property) {
    // RC_PARAMS="seed=7 max_success=5000" explores further.
    rc::detail::TestParams params;
    params.seed = 2003;
    params.maxSuccess = trials;
    if (std::getenv("RC_PARAMS") != nullptr) params = rc::detail::configuration().testParams;
    rc::detail::TestListenerAdapter silent;
    const auto result =
        rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata{}, params, silent);
    if (!result.is<rc::detail::SuccessResult>()) {
        std::ostringstream message;
        rc::detail::printResultMessage(result, message);
        ADD_FAILURE() << message.str();
    }
}

std::int64_t choose(std::int64_t min, std::int64_t max) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(min, max + 1));
}

void require(bool holds, const char* condition, const char* file, int line) {
    if (!holds) throw std::logic_error(fmt::format("{}:{}: {}", file, line, condition));
}

}  // namespace orthoweave::test
