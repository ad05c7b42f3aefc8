/** Starts and stops the language server. */

import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn, State } from "vscode-languageclient/node";

import { answerFullStops, hiddenItem } from "./fullStop";
import { findProgram } from "./program";
import type { Prompter } from "./prompter";
import { type SourceResult, STATUS, sourceRequest, statusRequest } from "./protocol";
import type { Spacing } from "./spacing";

// By name and not by language, which depends on the other extensions installed.
const DOCUMENTS = [{ scheme: "file", pattern: "**/*.{md,markdown,mdx,txt,text,po,MD,TXT,PO}" }];
const POLL_MS = 200;

export class Server {
  private client: LanguageClient | undefined;
  private needed = false;
  private waits = 0;
  private turn = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("enface", { log: true });
  private readonly news = new vscode.EventEmitter<void>();

  /** Fires when the server may answer differently although no document has changed. */
  readonly onNews = this.news.event;

  constructor(
    private readonly prompter: Prompter,
    private readonly spacing: Spacing,
  ) {}

  /** The server starts with the first document that could be a translation. */
  notice(document: vscode.TextDocument): void {
    if (vscode.languages.match(DOCUMENTS, document) === 0) {
      return;
    }
    if (this.needed) {
      void this.awaitModels(); // it may belong to a project that is not loaded yet
    } else {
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
    if (
      client?.state !== State.Running ||
      vscode.languages.match(DOCUMENTS, editor.document) === 0
    ) {
      return { isTarget: false };
    }
    const place = client.code2ProtocolConverter.asTextDocumentPositionParams(
      editor.document,
      editor.selection.active,
    );
    const answer = await client
      .sendRequest(sourceRequest, { ...place, revision })
      .catch(() => null);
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
    const client = (this.client = this.createClient(program));
    // Also after the client has restarted a server that crashed.
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) {
        void this.started(client);
      }
    });
    // The client tells the user itself if the program fails.
    await client.start().catch(() => undefined);
  }

  private async started(client: LanguageClient): Promise<void> {
    await client.start(); // the state changes before the features are registered
    answerFullStops(client, DOCUMENTS);
    this.news.fire();
    await this.awaitModels();
  }

  private async awaitModels(): Promise<void> {
    const wait = ++this.waits;
    this.prompter.modelsReady = false;
    let status;
    do {
      await setTimeout(POLL_MS);
      if (wait !== this.waits || this.client?.state !== State.Running) {
        return;
      }
      status = await this.client.sendRequest(statusRequest, STATUS).catch(() => null);
    } while (status?.ready === false);
    this.prompter.modelsReady = true;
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
            this.spacing.offered(
              await next(document, position, this.prompter.correct(context), token),
            ),
          provideCompletionItem: async (document, position, context, token, next) =>
            context.triggerKind === vscode.CompletionTriggerKind.TriggerCharacter
              ? [hiddenItem(position)]
              : this.spacing.offered(await next(document, position, context, token)),
        },
      },
    );
  }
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
