/** Translating a fragment, and searching the memory. */

import * as vscode from "vscode";
import {
  CodeAction,
  CodeActionRequest,
  CodeActionTriggerKind,
  type LanguageClient,
} from "vscode-languageclient/node";

const FRAGMENT_KIND = "refactor.rewrite.translate";

export type EditorCommand = (client: LanguageClient, editor: vscode.TextEditor) => Promise<void>;

export const translateFragment: EditorCommand = async (client, editor) => {
  const actions = await translations(client, editor);
  await take(actions.find((action) => action.isPreferred));
};

export const chooseTranslation: EditorCommand = async (client, editor) => {
  const actions = await translations(client, editor);
  if (actions.length > 0) {
    const items = actions.map((action) => ({ label: action.title, action }));
    const chosen = await vscode.window.showQuickPick(items, { placeHolder: "Translations" });
    await take(chosen?.action);
  }
};

export const searchMemory: EditorCommand = async (_client, { document, selection }) => {
  const phrase = selection.isEmpty
    ? await vscode.window.showInputBox({ prompt: "Search the memory, in either language" })
    : document.getText(selection);
  if (phrase?.trim()) {
    await vscode.commands.executeCommand("enface.concordance", document.uri.toString(), phrase);
  }
};

/** For a page that the server wrote. */
export async function showPage(uri: vscode.Uri): Promise<{ success: boolean }> {
  try {
    await vscode.commands.executeCommand("markdown.showLockedPreviewToSide", uri);
    await vscode.commands.executeCommand("markdown.preview.refresh");
  } catch {
    // The Markdown extension can be switched off.
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside });
  }
  return { success: true };
}

/** Best first. If there is none, the server says why. */
async function translations(
  client: LanguageClient,
  { document, selection }: vscode.TextEditor,
): Promise<CodeAction[]> {
  const converter = client.code2ProtocolConverter;
  const actions = await client.sendRequest(CodeActionRequest.type, {
    textDocument: converter.asTextDocumentIdentifier(document),
    range: converter.asRange(selection),
    context: { diagnostics: [], only: [FRAGMENT_KIND], triggerKind: CodeActionTriggerKind.Invoked },
  });
  return actions?.filter((action) => CodeAction.is(action)) ?? [];
}

async function take(action: CodeAction | undefined): Promise<void> {
  if (action?.command) {
    const values: unknown[] = action.command.arguments ?? [];
    await vscode.commands.executeCommand(action.command.command, ...values);
  }
}
