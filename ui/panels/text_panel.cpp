#include "ui/panels/text_panel.h"

#include "ui/render/qt_text.h"
#include "ui/views/controls.h"

#include <QChar>
#include <QColor>
#include <QFontDatabase>
#include <QList>
#include <QPalette>
#include <QRegularExpression>
#include <QSignalBlocker>
#include <QTextBlock>
#include <QTextCharFormat>
#include <QTextCursor>
#include <QTextDocument>
#include <QTextEdit>
#include <QTextOption>
#include <QVBoxLayout>

#include <algorithm>
#include <memory>
#include <utility>

namespace reticule {
namespace {

constexpr std::size_t mostEditableBytes = 1U << 20U;
constexpr int mostMarkedGenes = 20;

QTextEdit::ExtraSelection faultAt(const QTextCursor& cursor, bool shaded) {
    QTextEdit::ExtraSelection marked{cursor, {}};
    marked.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
    marked.format.setUnderlineColor(Qt::red);
    if (shaded) marked.format.setBackground(QColor(255, 80, 80, 110));
    return marked;
}

/// The genes that found no species, in the tree that starts at a cursor.
QList<QTextEdit::ExtraSelection> unknownGenesAt(QTextCursor cursor, const std::vector<GeneMatch>& leaves) {
    QList<QTextEdit::ExtraSelection> marks;
    for (const GeneMatch& leaf : leaves) {
        if (!leaf.isUnknown() || leaf.gene.empty()) continue;
        const QRegularExpression name(R"((?<![^(,\s']))" + QRegularExpression::escape(qt(leaf.gene)) +
                                      R"((?![^:,)[;\s']))");
        const QTextCursor found = cursor.document()->find(name, cursor, QTextDocument::FindCaseSensitively);
        if (found.isNull() || marks.size() == mostMarkedGenes) break;
        marks << faultAt(cursor = found, true);
    }
    return marks;
}

} // namespace

TextPanel::TextPanel(Study& owner) : StudyView(owner), problem_(named(plainLabel(), "Text problem")) {
    QHBoxLayout* row = addBar();
    column()->setStretch(0, 1);
    addEditor(row, species_, "Species text");
    addEditor(row, genes_, "Gene text");
    addBar()->addWidget(problem_);
    pause_.setSingleShot(true);
    pause_.setInterval(250);
    connect(&pause_, &QTimer::timeout, this, &TextPanel::submit);
    connect(&owner, &Study::loaded, this, &TextPanel::dropTyping);
    connect(&owner, &Study::refused, this, [this](const Refusal& refusal) { mark(refusal); });
}

void TextPanel::addEditor(QHBoxLayout* row, Editor& editor, const QString& name) {
    editor = {named(new QPlainTextEdit, name), hintLabel()};
    editor.text->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    editor.text->setTabChangesFocus(true);
    editor.text->setWordWrapMode(QTextOption::WrapAnywhere);
    auto* side = new QVBoxLayout;
    side->setSpacing(2);
    side->addWidget(editor.title);
    side->addWidget(editor.text);
    row->addLayout(side, 1);
    connect(editor.text, &QPlainTextEdit::textChanged, &pause_, qOverload<>(&QTimer::start));
}

void TextPanel::refresh() {
    const Inputs& inputs = study().state().inputs;
    if (pause_.isActive()) return; // the user is typing
    geneFile_ = scene().entry() != nullptr ? std::min(scene().entry()->file, std::max(0, sizeOf(inputs.genes) - 1)) : 0;
    const auto load = [&](Editor& editor, const SourceFile& file, const std::string& role) {
        const bool tooLarge = file && file.text->size() > mostEditableBytes;
        editor.title->setText(qt(file ? concat(role, ": ", stemOf(file.name)) : role));
        editor.text->setReadOnly(tooLarge || inputs.reconciliations);
        editor.text->setPlaceholderText(tooLarge                 ? "This file is too large to edit here."
                                        : inputs.reconciliations ? "Another program's history cannot be edited."
                                                                 : "Type Newick, such as ((A,B),C);");
        if (std::exchange(editor.file, file) == file) return;
        const QSignalBlocker blocker(editor.text);
        editor.text->setPlainText(file && !tooLarge ? qt(*file.text) : "");
    };
    load(species_, inputs.species, "Species phylogeny");
    load(genes_, inputs.genes.empty() ? SourceFile() : inputs.genes[geneFile_], "Gene trees");
    mark(scene().problem);
}

void TextPanel::dropTyping() {
    pause_.stop();
    for (Editor* editor : {&species_, &genes_}) {
        const QSignalBlocker blocker(editor->text);
        editor->text->clear();
        editor->file = {};
    }
    invalidate();
}

void TextPanel::submit() {
    Inputs inputs = study().state().inputs;
    if (inputs.reconciliations) return dropTyping();
    const auto take = [](Editor& editor, SourceFile& file, const char* name) {
        const std::string text = editor.text->toPlainText().remove(QChar(0)).toStdString();
        if (editor.text->isReadOnly() || (file ? text == *file.text : text.empty())) editor.file = file;
        else editor.file = file = {file ? file.name : name, std::make_shared<const std::string>(text)};
    };
    take(species_, inputs.species, "Typed species");
    if (inputs.genes.empty()) inputs.genes.emplace_back();
    take(genes_, inputs.genes[std::min(geneFile_, sizeOf(inputs.genes) - 1)], "Typed genes");
    std::erase(inputs.genes, SourceFile());
    if (inputs == study().state().inputs) mark(scene().problem);
    study().changeInputs(
        "Typing", [inputs] { return inputs; }, Study::typing);
}

void TextPanel::mark(const std::optional<Refusal>& refusal) {
    problem_->setText(refusal ? qt(refusal->what()) : "The picture follows as you type.");
    problem_->setForegroundRole(refusal ? QPalette::WindowText : QPalette::PlaceholderText);
    for (const Editor* editor : {&species_, &genes_}) {
        QList<QTextEdit::ExtraSelection> marks;
        if (refusal && editor->file && refusal->position().file == editor->file.name && refusal->position().line > 0) {
            const Position& at = refusal->position();
            const QTextBlock line =
                editor->text->document()->findBlockByNumber(std::min(at.line, editor->text->blockCount()) - 1);
            QTextCursor cursor(line);
            cursor.movePosition(QTextCursor::Right, QTextCursor::MoveAnchor,
                                std::clamp(at.column - 1, 0, std::max(0, line.length() - 2)));
            const bool isOfGenes = refusal->cure() == Cure::MatchGenes || refusal->cure() == Cure::MapGenes ||
                                   refusal->cure() == Cure::NameRule;
            if (isOfGenes && scene().problem && scene().entry() != nullptr)
                marks = unknownGenesAt(cursor,
                                       scene().data->matching.byTree[scene().entry() - scene().data->families.data()]);
            // Without a column, the whole tree is at fault.
            cursor.movePosition(at.column > 0 ? QTextCursor::Right : QTextCursor::EndOfBlock, QTextCursor::KeepAnchor);
            if (marks.isEmpty()) marks << faultAt(cursor, at.column > 0);
        }
        editor->text->setExtraSelections(marks);
    }
}

} // namespace reticule
