#include "oracles/models.hpp"

namespace wordrec {

std::string_view model_name(Model model) noexcept { return model_names[static_cast<std::size_t>(model)]; }

std::optional<Model> model_named(std::string_view name) {
  for (const Model model : {Model::count, Model::subword, Model::factor, Model::factor_count}) {
    if (model_name(model) == name) return model;
  }
  return std::nullopt;
}

}  // namespace wordrec
