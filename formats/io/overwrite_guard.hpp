#pragma once

#include <string>

// Keeps a tool from replacing one of its own inputs, under any name. Whichever of the two is opened later is
// refused, with a `UsageError`.

namespace orthoweave {

/// The runner calls this. Until then the other two do nothing, since a program that uses the library may well
/// read a file and write it later.
void guard_against_overwriting();

void note_input(int descriptor, const std::string& name);
void note_output(const std::string& path);

}  // namespace orthoweave
