/** Connects the parts to VS Code's events and commands. */

import * as vscode from "vscode";

import { chooseTranslation, searchMemory, translateFragment } from "./commands";
import { Follower } from "./follower";
import { Keylog } from "./keylog";
import { Prompter } from "./prompter";
import { Server } from "./server";
import { SCHEME } from "./sourceTexts";
import { SourceView } from "./sourceView";
import { Spacing } from "./spacing";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const prompter = new Prompter();
  const spacing = new Spacing();
  const keylog = new Keylog();
  const server = (running = new Server(prompter, spacing, keylog));
  const view = new SourceView();
  const follower = new Follower(server, view, prompter);
  const { commands, window, workspace } = vscode;

  context.subscriptions.push(
    commands.registerCommand("enface.restart", () => server.restart()),
    commands.registerCommand("enface.toggleSource", async () => {
      await follower.update();
      await view.toggle();
    }),
    commands.registerCommand("enface.translateFragment", () => server.run(translateFragment)),
    commands.registerCommand("enface.chooseTranslation", () => server.run(chooseTranslation)),
    commands.registerCommand("enface.searchMemory", () => server.run(searchMemory)),

    keylog.item,
    window.onDidChangeActiveTextEditor(keylog.show),
    window.onDidChangeTextEditorSelection(({ textEditor }) => {
      keylog.moved(textEditor);
    }),

    workspace.onDidOpenTextDocument((document) => {
      server.notice(document);
    }),
    workspace.onDidChangeWorkspaceFolders(() => server.restart()),
    workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("enface.command")) {
        await server.restart();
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
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
