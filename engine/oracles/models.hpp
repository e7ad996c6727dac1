#pragma once

#include <optional>
#include <string_view>

#include "wordrec/oracle.hpp"

namespace wordrec {

[[nodiscard]] constexpr bool is_told_length(Model model) {
  return model == Model::factor || model == Model::factor_count;
}

[[nodiscard]] std::optional<Model> model_named(std::string_view name);

}  // namespace wordrec
