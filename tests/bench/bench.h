#pragma once

#include <QString>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

namespace reticule::bench {

struct Texts {
    std::string species;
    std::string genes;
    std::vector<std::string> replicates{}; ///< In place of `genes`: a folder of these, one for each family.
};

/// Simulated from a fixed seed.
struct Input {
    QString name;
    std::function<Texts()> make;
};
std::vector<Input> inputs();

/// Writes an input's two files into a folder, unless they are there already, and gives their paths.
std::pair<QString, QString> filesOf(const QString& name, const QString& folder);

inline double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

void timeProcesses(const QString& folder, const QString& filter);
void timeWindow(const QString& folder, const QString& filter);
void timeStalls(const QString& folder, const QString& filter);

} // namespace reticule::bench
