#include "ui/panels/lesson_faults_strip.h"

#include "core/teaching/lesson_faults.h"
#include "ui/dialogs/manual_page.h"

namespace mfg::ui {
namespace {

class LessonFaultsStrip : public FactStrip {
public:
    explicit LessonFaultsStrip(Session& session)
        : FactStrip(tr("Faults in the lesson"), tr("Mend them under Edit ▸ Title, units and lesson."),
                    tr("Hide the lesson's faults")),
          document_(session.document) {
        connect(&document_, &Document::changed, this, &LessonFaultsStrip::review);
        connect(&document_, &Document::gestureEnded, this, &LessonFaultsStrip::review);
        connect(this, &FactStrip::dismissed, this, &QWidget::hide);
    }

private:
    void review() {
        if (document_.inGesture())
            return;
        const Scenario lesson = document_.lessonAtItsStart();
        if (std::exchange(reviewed_, lesson) == lesson)
            return;
        const auto work = [this, lesson](const Lane::Job& job) {
            QStringList faults;
            for (const std::string& fault : faultsOfLesson(lesson, job.stop))
                faults << QString::fromStdString(fault);
            if (const QString page = QString::fromStdString(lesson.lesson.chapter);
                !page.isEmpty() && ManualPage::sourceOf(page + ".md").isEmpty())
                faults << tr("lesson.chapter = \"%1\": The manual has no such page.").arg(page.left(60));
            return [this, faults] { setFacts(faults.join("  ")); };
        };
        lane_.submit(work, Lane::Policy::Interrupt);
    }

    Document& document_;
    Scenario reviewed_;
    Lane lane_;
};

} // namespace

FactStrip* makeLessonFaultsStrip(Session& session) {
    return new LessonFaultsStrip(session);
}

} // namespace mfg::ui
