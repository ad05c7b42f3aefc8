/** Asks the server about the cursor as it moves, and acts on the answer. */

import * as vscode from "vscode";

import type { Prompter } from "./prompter";
import type { Server } from "./server";
import { SCHEME } from "./sourceTexts";
import type { SourceView } from "./sourceView";

// Long enough for the request for ghost text to reach the server first.
const DELAY_MS = 60;

export class Follower {
  private scheduled = false;
  private turn = Promise.resolve();
  private readonly quietened = new WeakSet<vscode.TextDocument>();
  private translation: vscode.TextDocument | undefined;
  private readonly changes = new vscode.EventEmitter<vscode.TextDocument | undefined>();
  /** Fires with the active document if it is a translation, and else with nothing. */
  readonly onTranslation = this.changes.event;

  constructor(
    private readonly server: Server,
    private readonly view: SourceView,
    private readonly prompter: Prompter,
  ) {}

  readonly schedule = (): void => {
    if (!this.scheduled) {
      this.scheduled = true;
      setTimeout(() => void this.update(), DELAY_MS);
    }
  };

  /** Updates run one at a time, because each may open or close the view. */
  update(): Promise<void> {
    const next = () => this.look();
    this.turn = this.turn.then(next, next);
    return this.turn;
  }

  private async look(): Promise<void> {
    this.scheduled = false;
    const editor = vscode.window.activeTextEditor;
    if (editor?.document.uri.scheme === SCHEME) {
      await this.view.closeIfOrphaned();
      return;
    }
    const answer = editor && (await this.server.source(editor, this.view.texts.revision));
    if (editor !== vscode.window.activeTextEditor) {
      return;
    }
    this.announce(answer?.isTarget ? editor?.document : undefined);
    if (editor && answer?.isTarget) {
      await this.quieten(editor.document);
    }
    // One side of a diff has no column, and no room for a view.
    if (editor?.viewColumn !== undefined && answer?.source) {
      this.prompter.cursorRests(editor);
      await this.view.follow(editor, answer.source);
    } else {
      this.prompter.forget();
      await this.view.rest();
    }
  }

  private announce(translation: vscode.TextDocument | undefined): void {
    if (translation !== this.translation) {
      this.translation = translation;
      void vscode.commands.executeCommand("setContext", "enface.inTranslation", !!translation);
      if (translation) {
        void vscode.commands.executeCommand("setContext", "enface.hasTranslation", true);
      }
      this.changes.fire(translation);
    }
  }

  /**
   * In plain text VS Code opens a menu of words unasked, which hides ghost text and takes Tab.
   * That is a setting of the language, so translations get a language of their own.
   */
  private async quieten(document: vscode.TextDocument): Promise<void> {
    if (document.languageId === "plaintext" && !this.quietened.has(document)) {
      this.quietened.add(document);
      await vscode.languages.setTextDocumentLanguage(document, "enface-text");
    }
  }
}
