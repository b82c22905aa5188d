#include "core/files/file_batch.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QDir>
#include <QScopeGuard>
#include <QTemporaryDir>

#ifdef Q_OS_UNIX
#include <sys/resource.h>

#include <csignal>
#endif

namespace mfg::test {

class FileBatchTest : public QObject {
    Q_OBJECT

    static QString faultOf(const std::function<void()>& action) {
        try {
            action();
        } catch (const FileError& error) {
            return error.what();
        }
        return {};
    }

private slots:
    void namesMayBeInAnyAlphabet() {
        const QTemporaryDir folder;
        const std::string inner = pathIn(folder.path().toStdString(), "Übung 1");
        createFolder(inner);
        writeFileAtomically(pathIn(inner, "价格.csv"), "old");
        writeFileAtomically(pathIn(inner, "价格.csv"), "a\r\nb");
        QCOMPARE(QDir(folder.filePath("Übung 1")).entryList(QDir::Files), QStringList{"价格.csv"});
        QVERIFY(fileNamesIn(inner) == std::vector<std::string>{"价格.csv"});
        QCOMPARE(readFile(pathIn(inner, "价格.csv"), 100), "a\r\nb");
        QCOMPARE(readFile(pathIn(inner, "价格.csv"), 1), "a\r");
    }

    void faultsNameTheFile() {
        const QTemporaryDir folder;
        VERIFY_CONTAINS(faultOf([&] { contentsOf(folder.filePath("missing")); }), "missing: ");
        VERIFY_CONTAINS(faultOf([&] { contentsOf(folder.path()); }), "Could not read");
        VERIFY_CONTAINS(faultOf([&] { writeFile(folder.path(), "a"); }), "It is a folder");
    }

    void savingKeepsALinkAndThePermissions() {
#ifdef Q_OS_UNIX
        const QTemporaryDir folder;
        writeFile(folder.filePath("real"), "old");
        QVERIFY(QFile::setPermissions(folder.filePath("real"), QFile::ReadOwner | QFile::WriteOwner));
        const QFile::Permissions before = QFile::permissions(folder.filePath("real"));
        QVERIFY(QFile::link("real", folder.filePath("link")));
        writeFile(folder.filePath("link"), "new");
        QVERIFY(QFileInfo(folder.filePath("link")).isSymLink());
        QCOMPARE(contentsOf(folder.filePath("real")), "new");
        QCOMPARE(QFile::permissions(folder.filePath("real")), before);
#endif
    }

    void aWriteThatFailsPartWayGivesTheSystemsReason() {
#ifdef Q_OS_UNIX
        const QTemporaryDir folder;
        writeFile(folder.filePath("a"), "old");
        const QString fault = faultOf([&] {
            rlimit usual{};
            getrlimit(RLIMIT_FSIZE, &usual);
            const auto handler = std::signal(SIGXFSZ, SIG_IGN);
            const auto restore = qScopeGuard([&] {
                setrlimit(RLIMIT_FSIZE, &usual);
                std::ignore = std::signal(SIGXFSZ, handler);
            });
            const rlimit small{1000, usual.rlim_max};
            setrlimit(RLIMIT_FSIZE, &small);
            writeFile(folder.filePath("a"), std::string(5000, 'x'));
        });
        VERIFY_CONTAINS(fault, QString::fromStdString("/a: " + std::generic_category().message(EFBIG) + '.'));
        QCOMPARE(contentsOf(folder.filePath("a")), "old");
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden), QStringList{"a"});
#endif
    }
};

MFG_TEST(FileBatchTest)

} // namespace mfg::test

#include "file_batch_test.moc"
