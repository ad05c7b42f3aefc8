/**
 * A suggestion often ends with a space. If the very next key is a space, a comma, a full stop or
 * Enter, that space is one too many, and is taken out again.
 */

import * as vscode from "vscode";

/** Internal: run by VS Code when a suggestion has been accepted. */
export const ACCEPTED = "enface.accepted";

const ENDS_WITH_ONE_SPACE = /\S $/;
const NEEDS_NO_SPACE = /^(?:[ ,.]|\r?\n[ \t]*)$/;

interface Place {
  document: vscode.TextDocument;
  offset: number;
}

export class Spacing {
  private lastEditEnd: Place | undefined;
  private afterAcceptedSpace: Place | undefined;

  accepted(): void {
    const end = this.lastEditEnd;
    if (end && ENDS_WITH_ONE_SPACE.test(textBetween(end.document, end.offset - 2, end.offset))) {
      this.afterAcceptedSpace = end;
    }
  }

  changed({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const [change, ...others] = contentChanges;
    const editor = vscode.window.activeTextEditor;
    if (change === undefined || editor?.document !== document) {
      return;
    }
    const watched = this.afterAcceptedSpace;
    const typed = others.length === 0 && reason === undefined;
    this.afterAcceptedSpace = undefined;
    this.lastEditEnd = typed ? { document, offset: change.rangeOffset + change.text.length } : undefined;
    if (
      typed &&
      watched?.document === document &&
      watched.offset === change.rangeOffset &&
      NEEDS_NO_SPACE.test(change.text)
    ) {
      void removeSpace(editor, watched.offset - 1, change.text);
    }
  }
}

async function removeSpace(editor: vscode.TextEditor, offset: number, typed: string): Promise<void> {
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
