#pragma once

#include <stdexcept>

namespace orthoweave {

/// Bad data or failed I/O. The message is one line for the user: the place, the cause, the remedy.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A request that is wrong whatever the data.
class UsageError : public Error {
public:
    using Error::Error;
};

}  // namespace orthoweave
