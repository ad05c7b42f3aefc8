/** Connects the parts to VS Code's events and commands. */

import * as vscode from "vscode";

import { Chooser } from "./chooser";
import { Cli } from "./cli";
import { chooseTranslation, searchMemory, translateFragment } from "./commands";
import { helpWithConfiguration } from "./configHelp";
import { Doctor, DOCTOR_PAGE } from "./doctor";
import { DocumentsView, openDocument } from "./documentsView";
import { Follower } from "./follower";
import { Keylog } from "./keylog";
import * as projectCommands from "./projectCommands";
import { Prompter } from "./prompter";
import { Server } from "./server";
import { Setup } from "./setup";
import { SCHEME } from "./sourceTexts";
import { SourceView } from "./sourceView";
import { Spacing } from "./spacing";
import { showMenu, StatusItem } from "./statusItem";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { commands, window, workspace } = vscode;
  const log = window.createOutputChannel("enface", { log: true });
  const setup = new Setup(context, log);
  const chooser = new Chooser(context.workspaceState, setup);
  const cli = new Cli(chooser, log);
  const prompter = new Prompter();
  const spacing = new Spacing();
  const keylog = new Keylog();
  const server = (running = new Server(chooser, log, prompter, spacing, keylog));
  const view = new SourceView();
  const follower = new Follower(server, view, prompter);
  const status = new StatusItem(server);
  const doctor = new Doctor(cli);
  const documents = new DocumentsView(cli, context.workspaceState);

  async function startAfresh(): Promise<void> {
    documents.refresh();
    await server.restart();
  }

  const handlers: Record<string, (argument: string) => unknown> = {
    restart: startAfresh,
    setUp: () => setup.request(),
    toggleSource: async () => {
      await follower.update();
      await view.toggle();
    },
    translateFragment: () => server.run(translateFragment),
    chooseTranslation: () => server.run(chooseTranslation),
    searchMemory: () => server.run(searchMemory),
    init: async () => {
      await projectCommands.init(cli);
      documents.refresh();
    },
    import: () => projectCommands.importTranslations(cli),
    openReport: () => projectCommands.openReport(cli),
    doctor: () => doctor.consult(),
    openSample: () => projectCommands.openSample(context),
    getStarted: () =>
      commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#start`),
    showMenu,
    showOutput: () => {
      log.show(true);
    },
    refreshDocuments: documents.refresh,
    openDocument,
  };

  context.subscriptions.push(
    ...Object.entries(handlers).map(([name, run]) =>
      commands.registerCommand(`enface.${name}`, run),
    ),
    helpWithConfiguration(context.asAbsolutePath("enface.schema.json")),
    workspace.registerTextDocumentContentProvider(DOCTOR_PAGE.scheme, doctor),

    status,
    server.onChange(status.show),
    server.onNews(() => commands.executeCommand("setContext", "enface.hasRun", true)),
    follower.onTranslation(status.follow),
    documents,
    workspace.onDidSaveTextDocument((document) => {
      documents.saved(document);
    }),

    keylog.item,
    window.onDidChangeActiveTextEditor(keylog.show),
    window.onDidChangeTextEditorSelection(({ textEditor }) => {
      keylog.moved(textEditor);
    }),

    workspace.onDidOpenTextDocument((document) => {
      server.notice(document);
    }),
    setup.onInstalled(async () => {
      documents.refresh();
      await server.launch();
    }),
    chooser.onConsent(startAfresh),
    workspace.onDidGrantWorkspaceTrust(startAfresh),
    workspace.onDidChangeWorkspaceFolders(startAfresh),
    workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("enface.command")) {
        await startAfresh();
      }
    }),

    workspace.registerTextDocumentContentProvider(SCHEME, view.texts),
    workspace.onDidChangeTextDocument((event) => {
      spacing.changed(event);
      if (event.document.uri.scheme === SCHEME) {
        view.mark();
      } else if (event.document === window.activeTextEditor?.document) {
        follower.schedule();
      }
    }),
    window.onDidChangeTextEditorSelection(follower.schedule),
    window.onDidChangeActiveTextEditor(follower.schedule),
    window.onDidChangeVisibleTextEditors(follower.schedule),
    server.onNews(() => {
      prompter.forget();
      follower.schedule();
    }),
  );
  for (const document of workspace.textDocuments) {
    server.notice(document);
  }
  void projectCommands.showSamplePage(context);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
