/**
 * Tells the server's keystroke log what the protocol does not: times, causes, the cursor and the
 * suggestions shown. Shows whether the log is on.
 */

import * as vscode from "vscode";
import { type LanguageClient, State } from "vscode-languageclient/node";

import { type Activity, activityNotification, type LogState } from "./protocol";

const CAUSES = {
  [vscode.TextDocumentChangeReason.Undo]: "undo",
  [vscode.TextDocumentChangeReason.Redo]: "redo",
};
const LOOKS = {
  on: {
    text: "$(record) Logging keys",
    tooltip: "enface logs your edits to this translation, in .enface/logs. Click to pause.",
    command: "enface.pauseLog",
  },
  paused: {
    text: "$(debug-pause) Log paused",
    tooltip: "enface logs no keys. Click to resume.",
    command: "enface.resumeLog",
  },
  failed: {
    text: "$(warning) Log failed",
    tooltip: "enface could not write its keystroke log. Click to try again.",
    command: "enface.resumeLog",
  },
};

export class Keylog {
  private client: LanguageClient | undefined;
  private readonly states = new Map<string, LogState>();
  private applying = 0;
  readonly item = vscode.window.createStatusBarItem("log", vscode.StatusBarAlignment.Right, 200);

  /** With a server that has just started, or with none. */
  connect(client: LanguageClient | undefined): void {
    this.client = client;
    this.states.clear();
    this.item.name = "enface Keystroke Log";
    this.show();
  }

  hear(news: LogState): void {
    this.states.set(news.uri, news);
    this.show();
    if (!news.suggesting) {
      void vscode.commands.executeCommand("editor.action.inlineSuggest.hide");
    }
  }

  readonly show = (): void => {
    const log = this.states.get(vscode.window.activeTextEditor?.document.uri.toString() ?? "");
    if (log === undefined || log.state === "off") {
      this.item.hide();
      return;
    }
    Object.assign(this.item, LOOKS[log.state]);
    this.item.text += log.suggesting ? "" : ", without suggestions for now";
    this.item.show();
  };

  /** To be called just before the server is told of the change. */
  stamp({ document, reason }: vscode.TextDocumentChangeEvent): void {
    const cause = reason === undefined ? (this.applying > 0 ? "action" : "") : CAUSES[reason];
    this.report(document, { version: document.version, cause });
  }

  async duringAction<Result>(apply: () => Result): Promise<Awaited<Result>> {
    this.applying += 1;
    try {
      return await apply();
    } finally {
      this.applying -= 1;
    }
  }

  moved({ document, selection }: vscode.TextEditor): void {
    if (this.states.has(document.uri.toString())) {
      this.report(document, { cursor: plain(selection.active), anchor: plain(selection.anchor) });
    }
  }

  /** VS Code does not say what it shows, so this goes by what it is given in time. */
  offered(
    document: vscode.TextDocument,
    cursor: vscode.Position,
    item: vscode.InlineCompletionItem | undefined,
  ): void {
    if (typeof item?.insertText === "string") {
      const typed = cursor.character - (item.range?.start ?? cursor).character;
      this.report(document, { cursor: plain(cursor), shown: item.insertText.slice(typed) });
    }
  }

  private report(document: vscode.TextDocument, activity: Partial<Activity>): void {
    const uri = document.uri.toString();
    // Until the server has said, keys may be on their way to a log.
    if (this.client?.state === State.Running && (this.states.get(uri)?.state ?? "on") === "on") {
      const params = { textDocument: { uri }, time: Date.now(), ...activity };
      this.client.sendNotification(activityNotification, params).catch(() => undefined);
    }
  }
}

function plain({ line, character }: vscode.Position): { line: number; character: number } {
  return { line, character };
}
