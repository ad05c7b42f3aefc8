/**
 * VS Code asks for ghost text only after an edit. A translator who moves to an empty line or an
 * empty `msgstr` should see the suggestion before the first key.
 */

import * as vscode from "vscode";

const NOTHING_TO_THE_RIGHT = /^"?\s*$/;

export class Prompter {
  private last:
    { document: vscode.TextDocument; version: number; cursor: vscode.Position } | undefined;
  private pending = 0;
  /** VS Code asks only once at each place, so the first time must not be too early. */
  modelsReady = false;

  forget(): void {
    this.last = undefined;
  }

  cursorRests({ document, selection }: vscode.TextEditor): void {
    const last = this.last;
    const cursor = selection.active;
    this.last = { document, version: document.version, cursor };
    const moved =
      last?.document === document
        ? last.version === document.version && !last.cursor.isEqual(cursor)
        : this.modelsReady;
    const rest = document.lineAt(cursor).text.slice(cursor.character);
    if (moved && selection.isEmpty && NOTHING_TO_THE_RIGHT.test(rest)) {
      void this.prompt();
    }
  }

  /** The server offers more when the translator has asked, and here they have not. */
  correct(context: vscode.InlineCompletionContext): vscode.InlineCompletionContext {
    const triggerKind =
      this.pending > 0 ? vscode.InlineCompletionTriggerKind.Automatic : context.triggerKind;
    return { ...context, triggerKind };
  }

  private async prompt(): Promise<void> {
    const editor = vscode.workspace.getConfiguration("editor", this.last?.document);
    if (editor.get<boolean>("inlineSuggest.enabled", true)) {
      this.pending += 1;
      try {
        await vscode.commands.executeCommand("editor.action.inlineSuggest.trigger");
      } finally {
        this.pending -= 1;
      }
    }
  }
}
