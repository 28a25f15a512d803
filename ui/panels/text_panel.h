#pragma once

#include "ui/views/study_view.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QPlainTextEdit>
#include <QTimer>

#include <optional>

namespace reticule {

/// The trees as text. The picture follows each edit that can be read, and an error is marked where it is.
class TextPanel : public StudyView {
    Q_OBJECT
public:
    explicit TextPanel(Study& study);

protected:
    void refresh() override;

private:
    struct Editor {
        QPlainTextEdit* text;
        QLabel* title;
        SourceFile file{}; ///< What the text was last set from, or sent as.
    };
    void addEditor(QHBoxLayout* row, Editor& editor, const QString& name);
    /// What was typed into one study must not go into the next.
    void dropTyping();
    void submit();
    void mark(const std::optional<Refusal>& refusal);

    Editor species_{};
    Editor genes_{};
    int geneFile_ = 0;
    QLabel* problem_;
    QTimer pause_;
};

} // namespace reticule
