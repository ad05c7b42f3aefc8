/** Starts and stops the language server. */

import { homedir } from "node:os";
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import {
  LanguageClient,
  RevealOutputChannelOn,
  ShowMessageNotification,
  State,
} from "vscode-languageclient/node";

import type { Chooser } from "./chooser";
import { type EditorCommand, showPage } from "./commands";
import { addSuffixes, documentSelector, isDocument, mayBeNamed } from "./documents";
import { answerFullStops, hiddenItem } from "./fullStop";
import type { Keylog } from "./keylog";
import { showMessage } from "./messages";
import type { Prompter } from "./prompter";
import {
  logStateNotification,
  type SourceResult,
  type Status,
  STATUS,
  sourceRequest,
  statusRequest,
} from "./protocol";
import type { Spacing } from "./spacing";

const POLL_MS = 200;
const NEVER_CANCELLED = new vscode.CancellationTokenSource().token;

export type Phase = "idle" | "missing" | "starting" | "running" | "stopped";

const PHASES: Record<State, Phase> = {
  [State.Starting]: "starting",
  [State.Running]: "running",
  [State.StartFailed]: "stopped",
  [State.Stopped]: "stopped",
};

export class Server {
  phase: Phase = "idle";
  /** The last that the server gave. */
  status: Status | undefined;
  private client: LanguageClient | undefined;
  private needed = false;
  private waits = 0;
  private turn = Promise.resolve();
  private readonly news = new vscode.EventEmitter<void>();

  /** Fires when the server may answer differently although no document has changed. */
  readonly onNews = this.news.event;
  private readonly changes = new vscode.EventEmitter<void>();
  /** Fires when `phase` or `status` may have changed. */
  readonly onChange = this.changes.event;

  constructor(
    private readonly chooser: Chooser,
    private readonly log: vscode.LogOutputChannel,
    private readonly prompter: Prompter,
    private readonly spacing: Spacing,
    private readonly keylog: Keylog,
  ) {}

  /** The server starts with the first document that could be a translation. */
  notice(document: vscode.TextDocument): void {
    if (!isDocument(document) && !mayBeNamed(document)) {
      return;
    }
    if (this.needed) {
      void this.awaitModels(); // it may belong to a project that is not loaded yet
    } else {
      void this.launch();
    }
  }

  /** Also where no document has called for it. */
  launch(): Promise<void> {
    this.needed = true;
    return this.restart();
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
    this.enter("idle");
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  async source(editor: vscode.TextEditor, revision: string | undefined): Promise<SourceResult> {
    const client = this.client;
    if (client?.state !== State.Running || !isDocument(editor.document)) {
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

  async askStatus(): Promise<Status | undefined> {
    const client = this.client;
    if (client?.state !== State.Running) {
      return undefined;
    }
    const status = await client.sendRequest(statusRequest, STATUS).catch(() => null);
    if (client === this.client) {
      this.status = status ?? undefined;
      this.changes.fire();
      if (addSuffixes(status?.suffixes ?? [])) {
        void this.restart(); // a client's selector is fixed
      }
    }
    return this.status;
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    this.status = undefined;
    this.changes.fire();
  }

  private async start(): Promise<void> {
    const program = this.chooser.choose();
    this.enter(program === undefined ? "missing" : "starting");
    if (program === undefined) {
      return;
    }
    this.log.info(`Starting ${program}`);
    const client = (this.client = this.createClient(program));
    client.onNotification(ShowMessageNotification.type, (params) => void showMessage(params));
    client.onNotification(logStateNotification, (news) => {
      this.keylog.hear(news);
    });
    // Also after the client has restarted a server that crashed.
    client.onDidChangeState(({ newState }) => {
      this.keylog.connect(this.client);
      if (client === this.client) {
        this.enter(PHASES[newState]);
      }
      if (newState === State.Running) {
        void this.started(client);
      }
    });
    // The client tells the user itself if the program fails.
    await client.start().catch(() => undefined);
  }

  private async started(client: LanguageClient): Promise<void> {
    await client.start(); // the state changes before the features are registered
    answerFullStops(client, documentSelector());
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
      status = await this.askStatus();
    } while (status?.ready === false);
    this.prompter.modelsReady = true;
    this.news.fire();
  }

  private createClient(program: string): LanguageClient {
    // A version manager's shim lets a file in the working folder pick the real program.
    const options = vscode.workspace.isTrusted ? {} : { cwd: homedir() };
    return new LanguageClient(
      "enface",
      { command: program, args: ["serve"], options },
      {
        documentSelector: documentSelector(),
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
