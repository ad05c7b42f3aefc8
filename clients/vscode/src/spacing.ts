/**
 * A suggestion often ends with a space. If the very next key is a space, a comma, a full stop or
 * Enter, that space is one too many, and is taken out again.
 */

import * as vscode from "vscode";

const ENDS_WITH_ONE_SPACE = /\S $/;
const NEEDS_NO_SPACE = /^(?:[ ,.]|\r?\n[ \t]*)$/;
// VS Code goes on showing an older suggestion for as long as it is typed through.
const REMEMBERED_OFFERS = 100;

interface Item {
  insertText?: string | vscode.SnippetString;
}

export class Spacing {
  private offers: string[] = [];
  private afterAcceptedSpace: { document: vscode.TextDocument; offset: number } | undefined;

  /** Notes the suggestions in an answer, and passes it on. */
  offered<Answer extends Item[] | { items: Item[] } | null | undefined>(answer: Answer): Answer {
    const items: Item[] = Array.isArray(answer) ? answer : (answer?.items ?? []);
    const texts = items.map((item) => item.insertText).filter((text) => typeof text === "string");
    this.offers = [...texts, ...this.offers].slice(0, REMEMBERED_OFFERS);
    return answer;
  }

  changed({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const [change, ...others] = contentChanges;
    const editor = vscode.window.activeTextEditor;
    if (change === undefined || editor?.document !== document) {
      return;
    }
    const watched = this.afterAcceptedSpace;
    this.afterAcceptedSpace = undefined;
    if (others.length > 0 || reason !== undefined) {
      return;
    }
    const { rangeOffset, text } = change;
    if (
      watched?.document === document &&
      watched.offset === rangeOffset &&
      NEEDS_NO_SPACE.test(text)
    ) {
      void removeSpace(editor, rangeOffset - 1, text);
    } else if (ENDS_WITH_ONE_SPACE.test(text) && this.wasOffered(text)) {
      this.afterAcceptedSpace = { document, offset: rangeOffset + text.length };
    }
  }

  /** An item's `command` would tell too, but a quick next key can arrive before it. */
  private wasOffered(inserted: string): boolean {
    const lastLine = inserted.slice(inserted.lastIndexOf("\n") + 1);
    return this.offers.some((offer) => offer.endsWith(lastLine));
  }
}

async function removeSpace(
  editor: vscode.TextEditor,
  offset: number,
  typed: string,
): Promise<void> {
  const { document } = editor;
  // VS Code refuses an edit that a newer key has overtaken, so try again while the space is there.
  let triedVersion;
  while (
    document.version !== triedVersion &&
    textBetween(document, offset, offset + 1 + typed.length) === ` ${typed}`
  ) {
    triedVersion = document.version;
    const space = new vscode.Range(document.positionAt(offset), document.positionAt(offset + 1));
    const removed = await editor.edit(
      (edit) => {
        edit.delete(space);
      },
      { undoStopBefore: false, undoStopAfter: false },
    );
    if (removed) {
      return;
    }
  }
}

function textBetween(document: vscode.TextDocument, start: number, end: number): string {
  return document.getText(new vscode.Range(document.positionAt(start), document.positionAt(end)));
}
