#pragma once

#include "kernel/simd/transform_kernels.hpp"

namespace wordrec::kernel {

/// They are made at the first call. @pre lanes is 4 or 8
[[nodiscard]] const TransformTables& transform_tables(std::size_t lanes);

}  // namespace wordrec::kernel
