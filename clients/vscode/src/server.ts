/** Starts and stops the language server. */

import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn, State } from "vscode-languageclient/node";

import { findProgram } from "./program";
import { type SourceResult, sourceRequest } from "./protocol";
import { ACCEPTED } from "./spacing";

// By name and not by language, which depends on the other extensions installed.
const DOCUMENTS = [{ scheme: "file", pattern: "**/*.{md,markdown,mdx,txt,text,po,MD,TXT,PO}" }];

export class Server {
  private client: LanguageClient | undefined;
  private needed = false;
  private turn = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("enface", { log: true });
  private readonly news = new vscode.EventEmitter<void>();

  /** Fires when the server may answer differently although no document has changed. */
  readonly onNews = this.news.event;

  /** The server starts with the first document that could be a translation. */
  notice(document: vscode.TextDocument): void {
    if (!this.needed && vscode.languages.match(DOCUMENTS, document) > 0) {
      this.needed = true;
      void this.restart();
    }
  }

  restart(): Promise<void> {
    this.turn = this.turn.then(async () => {
      await this.stop();
      if (this.needed) {
        await this.start();
      }
    });
    return this.turn;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  async source(editor: vscode.TextEditor, revision: string | undefined): Promise<SourceResult> {
    const client = this.client;
    if (client?.state !== State.Running || vscode.languages.match(DOCUMENTS, editor.document) === 0) {
      return { isTarget: false };
    }
    const place = client.code2ProtocolConverter.asTextDocumentPositionParams(
      editor.document,
      editor.selection.active,
    );
    const answer = await client.sendRequest(sourceRequest, { ...place, revision }).catch(() => null);
    return answer ?? { isTarget: false };
  }

  private async start(): Promise<void> {
    const command = vscode.workspace.getConfiguration("enface").get("command", "enface");
    const base = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
    const program = findProgram(command, base?.uri.fsPath);
    if (program === undefined) {
      void reportMissing(command);
      return;
    }
    this.client = this.createClient(program);
    // The client tells the user itself if the program fails.
    await this.client.start().catch(() => undefined);
    this.news.fire();
  }

  private createClient(program: string): LanguageClient {
    return new LanguageClient(
      "enface",
      { command: program, args: ["serve"] },
      {
        documentSelector: DOCUMENTS,
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        middleware: {
          provideInlineCompletionItems: async (document, position, context, token, next) =>
            reportingAcceptance(await next(document, position, context, token)),
          provideCompletionItem: async (document, position, context, token, next) =>
            reportingAcceptance(await next(document, position, context, token)),
          handleWorkDoneProgress: (token, progress, next) => {
            next(token, progress);
            if (progress.kind === "end") {
              this.news.fire();
            }
          },
        },
      },
    );
  }
}

interface Item {
  command?: vscode.Command;
}

function reportingAcceptance<Answer extends Item[] | { items: Item[] } | null | undefined>(
  answer: Answer,
): Answer {
  const items: Item[] = Array.isArray(answer) ? answer : (answer?.items ?? []);
  for (const item of items) {
    item.command = { command: ACCEPTED, title: "" };
  }
  return answer;
}

async function reportMissing(command: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(
    `The program "${command}" was not found. Install enface, or give its path in the setting enface.command.`,
    "Open Setting",
  );
  if (choice !== undefined) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "enface.command");
  }
}
