/** The source beside the translation, with the current sentence marked. */

import * as vscode from "vscode";

import type { Source } from "./protocol";
import { SCHEME, SourceTexts } from "./sourceTexts";

interface Sentence {
  translation: vscode.TextEditor;
  /** The translation itself where it holds its source, else the read-only copy. */
  holder: vscode.Uri;
  range: vscode.Range;
}

export class SourceView {
  readonly texts = new SourceTexts();
  private sentence: Sentence | undefined;
  /** The translation that the view was last opened for. It is not opened twice unasked. */
  private openedFor: vscode.Uri | undefined;
  /** A view that the translator closes stays closed until they ask for it. */
  private dismissed = false;
  private readonly marker = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
    borderColor: new vscode.ThemeColor("focusBorder"),
    borderStyle: "solid",
    borderWidth: "0 0 1px",
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.findMatchForeground"),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  async follow(translation: vscode.TextEditor, source: Source): Promise<void> {
    const { start, end } = source.range;
    const separate = source.revision !== undefined;
    this.sentence = {
      translation,
      holder: separate ? this.texts.take(source) : translation.document.uri,
      range: new vscode.Range(start.line, start.character, end.line, end.character),
    };
    if (!same(this.openedFor, translation.document.uri)) {
      const wanted = vscode.workspace.getConfiguration("enface").get<boolean>("openSource", true);
      if (separate && (copyTabs().length > 0 || (wanted && !this.dismissed))) {
        await this.open(this.sentence);
      } else {
        await this.closeCopies();
      }
    } else if (separate && copyTabs().length === 0) {
      this.dismissed = true;
    }
    this.mark();
  }

  /** The cursor is on no source sentence, or in no translation. */
  async rest(): Promise<void> {
    this.sentence = undefined;
    this.mark();
    await this.closeIfOrphaned();
  }

  async closeIfOrphaned(): Promise<void> {
    if (!tabsWhere((uri) => same(uri, this.openedFor)).length) {
      await this.closeCopies();
    }
  }

  async toggle(): Promise<void> {
    const sentence = this.sentence;
    const beside = tabsWhere((uri) => uri.scheme === SCHEME || same(uri, sentence?.holder)).filter(
      (tab) => tab.isActive && tab.group.viewColumn !== sentence?.translation.viewColumn,
    );
    if (beside.length > 0) {
      await vscode.window.tabGroups.close(beside, true);
    } else if (sentence) {
      await this.open(sentence);
      this.dismissed = false;
      this.mark();
    } else {
      void vscode.window.showInformationMessage(
        "enface knows no source for the text at the cursor.",
      );
    }
  }

  mark(): void {
    const sentence = this.sentence;
    for (const editor of vscode.window.visibleTextEditors) {
      const holds = sentence !== undefined && same(editor.document.uri, sentence.holder);
      editor.setDecorations(this.marker, holds ? [sentence.range] : []);
      if (holds && editor !== sentence.translation && editor !== vscode.window.activeTextEditor) {
        editor.revealRange(sentence.range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    }
  }

  private async open({ translation, holder }: Sentence): Promise<void> {
    const columns = copyTabs().map((tab) => tab.group.viewColumn);
    const viewColumn = columns.find((column) => column !== translation.viewColumn);
    const editor = await vscode.window.showTextDocument(holder, {
      viewColumn: viewColumn ?? vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
    await this.closeCopies(editor);
    this.openedFor = translation.document.uri;
  }

  private async closeCopies(keep?: vscode.TextEditor): Promise<void> {
    this.openedFor = undefined;
    const stale = copyTabs().filter(
      (tab) => !same(uriOf(tab), keep?.document.uri) || tab.group.viewColumn !== keep?.viewColumn,
    );
    if (stale.length > 0) {
      await vscode.window.tabGroups.close(stale, true);
    }
  }
}

function same(a: vscode.Uri | undefined, b: vscode.Uri | undefined): boolean {
  return a !== undefined && a.toString() === b?.toString();
}

function uriOf(tab: vscode.Tab): vscode.Uri | undefined {
  return tab.input instanceof vscode.TabInputText ? tab.input.uri : undefined;
}

function tabsWhere(test: (uri: vscode.Uri) => boolean): vscode.Tab[] {
  return vscode.window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter((tab) => tab.input instanceof vscode.TabInputText && test(tab.input.uri));
}

function copyTabs(): vscode.Tab[] {
  return tabsWhere((uri) => uri.scheme === SCHEME);
}
