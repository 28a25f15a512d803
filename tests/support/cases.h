#pragma once

#include "core/base/text.h"
#include "core/io/dataset.h"
#include "core/layout/drawing/drawing.h"
#include "core/models/parsimony/optimum.h"
#include "tests/support/simulate.h"

#include <QObject>
#include <QTest>

#include <functional>

namespace reticule::test {

/// Lets main find a test class by the name of its file.
bool registerSuite(const char* file, QObject* (*make)());
#define RETICULE_SUITE(Class)                                                                                          \
    [[maybe_unused]] static const bool registered =                                                                    \
        reticule::test::registerSuite(__FILE__, []() -> QObject* { return new Class; });

/// Like QVERIFY and QCOMPARE, but they name the random case that failed.
#define CHECK(condition) QVERIFY2(condition, reticule::test::currentCase().c_str())
#define CHECK_EQUAL(actual, expected)                                                                                  \
    QVERIFY2((actual) == (expected), reticule::test::mismatch(actual, expected).c_str())
std::string& currentCase();
template <class A, class B> std::string mismatch(const A& actual, const B& expected) {
    return concat(actual, " is not ", expected, " in ", currentCase());
}

Dataset datasetOf(const std::string& species, const std::string& genes, const std::string& map = "");
Costs costsOf(double duplication, double transfer, double loss);
/// Also makes it the current case.
Request requestOf(const std::string& species, const std::string& genes, std::string_view model, Costs costs = {});
/// A phylogeny that suits the model, a family of any shape, and costs from a list that has the awkward ones.
Request randomRequest(Random& random, std::string_view model, int mostSpecies, int mostGenes, int mostReticulations = 3,
                      int widest = 2);

/// Those that are solved by a table.
inline constexpr std::array tableModels{"dl", "dl-switching", "lgt", "lgt-switching", "dtl", "dtl-undated"};
Optimum optimumOf(const Request& request);
/// Its default history.
ChosenHistory shownOf(const Answer& answer);

/// The message with which something is refused, with its flags. Empty if it is not.
std::string refusalOf(const std::function<void()>& attempt);
inline bool mentions(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

} // namespace reticule::test
