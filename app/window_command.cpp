#include "app/commands.h"
namespace mfg::app {
ExitStatus runWindow(const QStringList&) {
    return ExitStatus::Done;
}
} // namespace mfg::app
