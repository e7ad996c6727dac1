#pragma once

#include "support/system/file.hpp"

namespace wordrec {

/// Gives `file` the owner, group, mode and ACL of the one at `model`, if there is one, and lets its owner
/// write. Where that cannot be done, the file is closed to its group rather than opened to another.
void copy_permissions(const std::string& model, const File& file);

}  // namespace wordrec
