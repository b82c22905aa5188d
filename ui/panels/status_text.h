#pragma once

#include "ui/session/session.h"

// The state of a solve, in plain words.
namespace mfg::ui {

struct Message {
    QString text;
    Tone tone = Tone::Plain;
};

/// A few words for the end of the message line.
Message statusOf(const Session& session);

/// The figures behind the status, as rich text.
QString evidenceOf(const Frame& frame);

/// What happens in the iteration or the phase on show.
QString captionOf(const Frame& frame);

/// What a newcomer could do next.
QString hintOn(const Session& session);

/// The name of a tone in the style sheet.
const char* styleNameOf(Tone tone);

} // namespace mfg::ui
