/** Starts and stops the language server. */

import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn, State } from "vscode-languageclient/node";

import { type EditorCommand, showPage } from "./commands";
import { answerFullStops, hiddenItem } from "./fullStop";
import type { Keylog } from "./keylog";
import { findProgram } from "./program";
import type { Prompter } from "./prompter";
import {
  logStateNotification,
  type SourceResult,
  STATUS,
  sourceRequest,
  statusRequest,
} from "./protocol";
import type { Spacing } from "./spacing";

// By name and not by language, which depends on the other extensions installed.
const DOCUMENTS = [{ scheme: "file", pattern: "**/*.{md,markdown,mdx,txt,text,po,MD,TXT,PO}" }];
const POLL_MS = 200;
const NEVER_CANCELLED = new vscode.CancellationTokenSource().token;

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
    private readonly keylog: Keylog,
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
    this.keylog.connect(undefined);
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

  /** Runs a command of the user's on the active editor. */
  async run(command: EditorCommand): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (this.client?.state === State.Running && editor) {
      await command(this.client, editor);
    } else {
      void vscode.window.showInformationMessage("enface is not running for this file.");
    }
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
    client.onNotification(logStateNotification, (news) => {
      this.keylog.hear(news);
    });
    // Also after the client has restarted a server that crashed.
    client.onDidChangeState(({ newState }) => {
      this.keylog.connect(this.client);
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
        initializationOptions: { reportsActivity: true, editsByCommand: true },
        middleware: {
          didChange: (event, next) => {
            this.keylog.stamp(event);
            return next(event);
          },
          workspace: {
            handleApplyEdit: (params, next) =>
              this.keylog.duringAction(() => next(params, NEVER_CANCELLED)),
          },
          window: { showDocument: ({ uri }) => showPage(vscode.Uri.parse(uri)) },
          provideInlineCompletionItems: async (document, position, context, token, next) => {
            const version = document.version;
            const answer = await next(document, position, this.prompter.correct(context), token);
            if (version === document.version && !token.isCancellationRequested) {
              const items = Array.isArray(answer) ? answer : answer?.items;
              this.keylog.offered(document, position, items?.[0]);
            }
            return this.spacing.offered(answer);
          },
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
