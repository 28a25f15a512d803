#pragma once

#include "app/subcommands.h"
#include "ui/render/export.h"
#include "ui/render/output_file.h"

// Results go to standard output or to named files, and everything else to standard error.
namespace reticule::cli {

void say(const std::string& message);
/// Several formats and families often have the same to say.
void sayOnce(const std::string& message);
/// Shows progress if standard error is a terminal.
Progress consoleProgress();

/// "-" is standard output, and an empty path is nowhere.
void writeOutput(const std::string& path, std::string_view bytes);
/// The same, for a text that comes in pieces.
std::unique_ptr<OutputFile> openOutput(const std::string& path);
/// Lined up for reading. The first row is the header.
void printTable(const std::vector<std::vector<std::string>>& rows);

/// Whether a path asks for a file for each family.
bool isPerFamily(const std::string& path);
/// A family is known by its number, so that a name never chooses a path.
std::string pathFor(std::string path, int family);

/// Fonts need an application, though no display. Call it on the main thread, before any figure is made.
void startFigures();
void writeFigure(const FigureFlags& flags, const Drawing& drawing);
/// In one format. It says what the figure lost to its paper, and what will not print well.
void writeDrawing(const std::string& path, const Drawing& drawing, FigureFormat format, const Room& paper);

} // namespace reticule::cli
