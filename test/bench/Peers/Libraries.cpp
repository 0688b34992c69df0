//===- Libraries.cpp - JSON by RapidJSON and simdjson ---------------------===//

#include "Peers.h"

#ifdef __SSE2__
#define RAPIDJSON_SSE2
#endif
#include <rapidjson/reader.h>
#include <simdjson.h>

/// The SAX reader, with a handler that does nothing.
bench::Outcome bench::jsonByRapidJSON(Text In) {
  rapidjson::StringStream Stream(In.Begin);
  rapidjson::BaseReaderHandler<> Handler;
  rapidjson::Reader Reader;
  return {!Reader.Parse<rapidjson::kParseValidateEncodingFlag>(Stream, Handler)
               .IsError()};
}

/// Only the DOM parser checks the whole text. It keeps its buffers between
/// parses, as its manual advises.
bench::Outcome bench::jsonBySimdjson(Text In) {
  static_assert(Text::Padding >= simdjson::SIMDJSON_PADDING);
  static simdjson::dom::parser Parser;
  return {
      !Parser.parse(In.Begin, In.Size, /*realloc_if_needed=*/false).error()};
}
