// A Linux system's Qt has these only for libstdc++'s types. With libc++ they are missing.
#include <QByteArray>
#include <QJsonObject>

#include <string>

QByteArray QByteArray::fromStdString(const std::string& s) {
    return {s.data(), static_cast<qsizetype>(s.size())};
}

std::string QByteArray::toStdString() const {
    return {constData(), static_cast<std::size_t>(size())};
}

QJsonObject::QJsonObject(std::initializer_list<std::pair<QString, QJsonValue>> args) : QJsonObject() {
    for (const auto& [key, value] : args)
        insert(key, value);
}
