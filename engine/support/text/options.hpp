#pragma once

// Options in messages. The engine does not know how its users write an option, so a message only marks the
// place. It is spelled where it leaves the library: by Error, and for warnings by Session.

#include <initializer_list>
#include <span>

#include "wordrec/error.hpp"

namespace wordrec {

/// The mark for an option. It is no UTF-8, so users' text cannot pass for it once it is utf8::printable().
[[nodiscard]] std::string option(std::string_view name, std::string_view value = {}, char letter = 0);
/// The end of a message, which is spelled as "; A, B, or C". A remedy is left out if it is empty, or names an
/// option that the user does not have.
[[nodiscard]] std::string remedies(std::initializer_list<std::string_view> each);
[[nodiscard]] std::string spell_options(std::string_view message, const OptionSpeller& spell = nullptr);
/// As in "--foreign drop".
[[nodiscard]] std::string as_flag(const NamedOption& named);

/// The message of an error after "PLACE: ", with its marks, for another error.
[[nodiscard]] std::string at_place(std::string_view place, const Error& error);
/// The same within the error itself, so that it keeps its type and whatever else it carries.
void add_place(std::string_view place, Error& error);

/// @throws UsageError, as "OPTION: found 'x', expected ...".
[[noreturn]] void bad_value(std::string_view option_name, std::string_view found, std::string_view expected);

/// The place of `name` among `names`, which are the values of an option. @throws UsageError
[[nodiscard]] std::size_t index_among(std::string_view option_name, std::string_view name,
                                      std::span<const std::string_view> names);

}  // namespace wordrec
