#pragma once

#include <span>

#include <span>

#include "wordrec/batch.hpp"

namespace wordrec {

/// Joins the outputs of all shards of one job, given in any order, into the output of the unsharded job.
/// Checks every part before it writes. @throws InputError on a missing, repeated, unfinished or foreign one.
BatchReport merge_shards(std::span<const std::string> paths, const std::string& out_file);

}  // namespace wordrec
