#pragma once

#include "app/subcommands.h"
#include "ui/render/export_table.h"

namespace reticule::cli {

/// A row of the table of exports that a flag asks for.
struct Output {
    const Export* what;
    std::string path;
};

/// Refuses a suffix that its flag has no format for.
std::vector<Output> outputsOf(const ExportPaths& paths, Export::Scope scope);
/// Refuses those that the settings rule out, and gets ready to draw the figures.
void prepareOutputs(const std::vector<Output>& outputs, const Settings& settings, const Network& network);
/// Writes a file for one subject.
void writeAlone(const Export& what, const std::string& path, const ExportSubject& subject, const FigureFlags& figure,
                const Progress& progress);

} // namespace reticule::cli
