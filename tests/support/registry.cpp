#include "tests/support/registry.h"

#include <QFileInfo>

#include <map>

namespace mfg::test {
namespace {

// On Windows, Qt Test would otherwise write to the debugger whenever its output is a pipe.
[[maybe_unused]] const bool writesToStreams = qputenv("QT_FORCE_STDERR_LOGGING", "1");

auto& registry() {
    static std::map<QString, std::function<std::unique_ptr<QObject>()>> tests;
    return tests;
}

} // namespace

bool registerTest(const char* file, std::function<std::unique_ptr<QObject>()> create) {
    return registry().emplace(QFileInfo(file).baseName(), std::move(create)).second;
}

int runTests(int argc, char** argv) {
    if (argc > 1) {
        const auto found = registry().find(argv[1]);
        if (found == registry().end())
            qFatal("There is no test called %s", argv[1]);
        return QTest::qExec(found->second().get(), argc - 1, argv + 1);
    }
    int failures = 0;
    for (const auto& entry : registry())
        failures += QTest::qExec(entry.second().get(), argc, argv);
    return failures;
}

QString refusalOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return {};
}

int sizeFromEnvironment(const char* variable, int quick) {
    return qEnvironmentVariableIsSet(variable) ? qEnvironmentVariableIntValue(variable) : quick;
}

void showMargin(double measured, double limit, const char* file, int line) {
    if (qEnvironmentVariableIsSet("MFG_SHOW_MARGINS"))
        qInfo("margin %s:%d %.3g %.3g", file, line, measured, limit);
}

} // namespace mfg::test
