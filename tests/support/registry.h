#pragma once

#include "core/scenario/input_error.h"

#include <QTest>

#include <functional>
#include <memory>

namespace mfg::test {

bool registerTest(const char* file, std::function<std::unique_ptr<QObject>()> create);

/// Runs the class in the file that the first argument names, or all of them. Other arguments go to Qt Test.
int runTests(int argc, char** argv);

/// The message of the InputError that `action` throws; empty if it throws none.
QString refusalOf(const std::function<void()>& action);

/// The size of a seeded test: `quick` unless the environment variable asks for more.
int sizeFromEnvironment(const char* variable, int quick);

/// With MFG_SHOW_MARGINS set, prints a measured value beside its limit, so that loose limits can be found.
void showMargin(double measured, double limit, const char* file, int line);

} // namespace mfg::test

#define MFG_TEST(Class)                                                                                      \
    const bool registered##Class =                                                                           \
        mfg::test::registerTest(__FILE__, [] { return std::make_unique<Class>(); });

#define VERIFY_BELOW(value, limit)                                                                           \
    do {                                                                                                     \
        const double measured = (value);                                                                     \
        mfg::test::showMargin(measured, (limit), __FILE__, __LINE__);                                        \
        QVERIFY2(measured < (limit), qPrintable(QString("%1 is not below %2").arg(measured).arg(limit)));    \
    } while (false)

#define VERIFY_CONTAINS(text, part)                                                                          \
    do {                                                                                                     \
        const QString& whole = (text);                                                                       \
        QVERIFY2(whole.contains(part), qPrintable(QString("\"%1\" lacks \"%2\"").arg(whole, part)));         \
    } while (false)
