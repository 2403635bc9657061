#pragma once

#include <optional>
#include <string>

#include "checker/cli/session.hpp"
#include "frontend/ir/model.hpp"

namespace railcheck::cli {

struct ModelRequest {
  std::string path;
  /// "fsp", "mcrl2" or "aut". If empty, it is told from the extension, then from the text.
  std::string language;
  /// `load_model` fills in the engine.
  ir::LoadOptions options;
  /// Where a project file names the model.
  source::Span named_at;
};

/// The request that `model_options` make for the model at `path`.
ModelRequest model_request(const Arguments& arguments, const std::string& path);

/// Reads, decodes and translates a model. Nothing is returned if there were errors.
std::optional<ir::Model> load_model(ModelRequest request, const search::Options& limits,
                                    source::Diagnostics& diagnostics);

/// Likewise, with the session's limits, and shows the warnings. Throws InputRejected if there were errors.
ir::Model load_model(Session& session, ModelRequest request);

}  // namespace railcheck::cli
