#include "ui/plots/gif_writer.h"

#include "ui/plots/chart.h"
#include "ui/style/theme.h"

#include <gif_lib.h>

#include <stdexcept>

namespace mfg::ui {
namespace {

constexpr int gifColours = 256;

QList<QRgb> figurePalette() {
    QList<QRgb> palette;
    const auto addTint = [&](const QColor& colour, double strength) {
        const auto tint = [&](int channel) { return qRound(std::lerp(255, channel, strength)); };
        palette << qRgb(tint(colour.red()), tint(colour.green()), tint(colour.blue()));
    };
    const auto addTints = [&](const QColor& colour, int count) {
        for (int n = count; n > 0; --n)
            addTint(colour, 1.0 * n / count);
    };
    palette << qRgb(255, 255, 255);
    const Theme theme;
    addTints(theme.text(), 13);
    addTint(theme.colourOf(Ink::Path), 1);
    for (const Ink shaded : {Ink::Demand, Ink::Shortage, Ink::Surplus})
        addTint(theme.colourOf(shaded), Band::shaded / 255.0);
    for (const Ink ink : {Ink::Shortage, Ink::Surplus})
        addTints(theme.colourOf(ink), 3);
    for (const Ink ink :
         {Ink::Price, Ink::Supply, Ink::Demand, Ink::Density, Ink::Value, Ink::Rate, Ink::Ghost, Ink::Agent})
        addTints(theme.colourOf(ink), 5);
    addTint(theme.colourOf(Ink::Supply), Band::solid / 255.0);
    for (int ink = static_cast<int>(Ink::Response); ink < static_cast<int>(Ink::FirstProducer); ++ink)
        for (const double strength : {1.0, Band::solid / 255.0})
            addTint(theme.colourOf(static_cast<Ink>(ink)), strength);
    for (const auto& [first, count] : {std::pair{Ink::FirstProducer, 6}, {Ink::FirstConsumer, 4}})
        for (int n = 0; n < count; ++n)
            addTint(theme.colourOf(static_cast<Ink>(static_cast<int>(first) + n)), Band::solid / 255.0);
    for (const ColourMap map : {ColourMap::Magma, ColourMap::Viridis, ColourMap::Diverging})
        for (std::size_t n = 0; n < 51; ++n)
            palette << coloursOf(map)[n * 255 / 50];
    for (const Ink ink : {Ink::SecondGhost, Ink::ThirdGhost, Ink::FourthGhost})
        addTint(theme.colourOf(ink), 1);
    palette.resize(gifColours);
    return palette;
}

int appendGifBytes(GifFileType* file, const GifByteType* data, int size) {
    static_cast<QByteArray*>(file->UserData)->append(reinterpret_cast<const char*>(data), size);
    return size;
}

void checkGif(bool succeeded) {
    if (!succeeded)
        throw std::runtime_error("Could not encode the GIF.");
}

} // namespace

GifWriter::GifWriter(QSize size)
    : palette_(figurePalette()), file_(EGifOpen(&bytes_, appendGifBytes, nullptr)) {
    checkGif(file_ != nullptr);
    std::array<GifColorType, gifColours> colours{};
    std::ranges::transform(palette_, colours.begin(), [](QRgb rgb) {
        return GifColorType{static_cast<GifByteType>(qRed(rgb)), static_cast<GifByteType>(qGreen(rgb)),
                            static_cast<GifByteType>(qBlue(rgb))};
    });
    const ColorMapObject map{gifColours, 8, false, colours.data()};
    EGifSetGifVersion(file_, true);
    const std::array<GifByteType, 3> loopForEver{1, 0, 0};
    checkGif(EGifPutScreenDesc(file_, size.width(), size.height(), 8, 0, &map) &&
             EGifPutExtensionLeader(file_, APPLICATION_EXT_FUNC_CODE) &&
             EGifPutExtensionBlock(file_, 11, "NETSCAPE2.0") &&
             EGifPutExtensionBlock(file_, 3, loopForEver.data()) && EGifPutExtensionTrailer(file_));
}

GifWriter::~GifWriter() {
    if (file_)
        EGifCloseFile(file_, nullptr);
}

void GifWriter::add(const QImage& frame, int milliseconds) {
    QImage indexed = frame.convertToFormat(QImage::Format_Indexed8, palette_);
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, milliseconds / 10, NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    checkGif(EGifPutExtension(file_, GRAPHICS_EXT_FUNC_CODE, 4, extension.data()) &&
             EGifPutImageDesc(file_, 0, 0, frame.width(), frame.height(), false, nullptr));
    for (int y = 0; y < indexed.height(); ++y)
        checkGif(EGifPutLine(file_, indexed.scanLine(y), indexed.width()));
}

QByteArray GifWriter::finish() {
    checkGif(EGifCloseFile(std::exchange(file_, nullptr), nullptr));
    return bytes_;
}

} // namespace mfg::ui
