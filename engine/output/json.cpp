#include "output/json.hpp"

#include <fmt/format.h>
#include <simdjson.h>

#include "output/table.hpp"
#include "support/text/text.hpp"
#include "wordrec/error.hpp"

namespace wordrec {
namespace {

namespace ondemand = simdjson::ondemand;

static_assert(buffer_slack >= simdjson::SIMDJSON_PADDING);

bool read_value(ondemand::value value, std::string_view& text) {
  ondemand::json_type type{};
  if (value.type().get(type) != simdjson::SUCCESS) return false;
  if (type == ondemand::json_type::string) return value.get_string().get(text) == simdjson::SUCCESS;
  text = {};
  if (type == ondemand::json_type::object || type == ondemand::json_type::array) return true;
  text = value.raw_json_token();
  text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
  if (text == "null") text = "NA";
  return true;
}

}  // namespace

struct JsonParser::State {
  ondemand::parser parser;
  Text padded;
};

JsonParser::JsonParser() : state_(std::make_unique<State>()) {}
JsonParser::~JsonParser() = default;

bool JsonParser::parse(std::string_view text, const Visit& visit) {
  state_->padded.resize(0);
  append(state_->padded, text);
  ondemand::document document;
  ondemand::object object;
  if (state_->parser.iterate(state_->padded.data(), text.size(), text.size() + buffer_slack).get(document) !=
          simdjson::SUCCESS ||
      document.get_object().get(object) != simdjson::SUCCESS) {
    return false;
  }
  for (auto entry : object) {
    std::string_view key;
    std::string_view content;
    ondemand::value value;
    if (entry.unescaped_key().get(key) != simdjson::SUCCESS ||
        entry.value().get(value) != simdjson::SUCCESS || !read_value(value, content)) {
      return false;
    }
    visit(key, content);
  }
  return document.current_location().error() == simdjson::OUT_OF_BOUNDS;
}

JsonRecord::JsonRecord(std::string_view text, std::string complaint) : complaint_(std::move(complaint)) {
  if (!JsonParser().parse(text,
                          [&](std::string_view key, std::string_view value) { fields_.emplace(key, value); }))
    complain();
}

const std::string& JsonRecord::text(const std::string& key) const {
  const auto found = fields_.find(key);
  if (found == fields_.end()) complain();
  return found->second;
}

std::uint64_t JsonRecord::number(const std::string& key) const {
  const std::optional<std::uint64_t> value = parse_number(text(key));
  if (!value) complain();
  return *value;
}

void JsonRecord::complain() const { throw InputError(complaint_); }

JsonWriter::JsonWriter(std::string_view format, std::uint64_t version)
    : text_(fmt::format("{{\"{}\":{}", format, version)) {}

void JsonWriter::add(std::string_view key, std::string_view text) {
  text_ += fmt::format(",\"{}\":{}", key, as_json(text));
}

}  // namespace wordrec
