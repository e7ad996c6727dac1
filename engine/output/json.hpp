#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

namespace wordrec {

/// Reads one JSON object after another.
class JsonParser {
 public:
  /// A string comes unescaped, null as "NA", another scalar as it was written, and a nested value as "".
  /// Both views last until the next parse().
  using Visit = std::function<void(std::string_view key, std::string_view value)>;

  JsonParser();
  ~JsonParser();

  /// False unless the text is one object.
  [[nodiscard]] bool parse(std::string_view text, const Visit& visit);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// A small object of one of our own formats.
class JsonRecord {
 public:
  /// @throws InputError with `complaint`, here and wherever a field is missing or no number.
  JsonRecord(std::string_view text, std::string complaint);

  [[nodiscard]] bool has(const std::string& key) const { return fields_.contains(key); }
  [[nodiscard]] const std::string& text(const std::string& key) const;
  [[nodiscard]] std::uint64_t number(const std::string& key) const;
  [[noreturn]] void complain() const;

 private:
  std::map<std::string, std::string> fields_;
  std::string complaint_;
};

/// Writes such an object. Numbers are strings, since many readers of JSON round them past 2^53.
class JsonWriter {
 public:
  /// The first field names the format and its version.
  JsonWriter(std::string_view format, std::uint64_t version);
  void add(std::string_view key, std::string_view text);
  void add(std::string_view key, std::uint64_t number) { add(key, std::to_string(number)); }
  /// With a line end.
  [[nodiscard]] std::string line() const { return text_ + "}\n"; }

 private:
  std::string text_;
};

}  // namespace wordrec
