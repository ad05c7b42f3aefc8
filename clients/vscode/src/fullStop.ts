/**
 * Keeps a full stop from opening the completion menu.
 *
 * The Markdown extension asks for completions after each full stop. If the next word has begun by
 * the time it answers, VS Code asks every provider that has given no item yet, as if the user had
 * asked, and the menu opens and takes Tab. So we answer the full stop too, with an item that is
 * never shown.
 */

import * as vscode from "vscode";
import {
  CompletionRequest,
  type DocumentSelector,
  type LanguageClient,
} from "vscode-languageclient/node";

export function answerFullStops(client: LanguageClient, documentSelector: DocumentSelector): void {
  const completion = client.getFeature(CompletionRequest.method);
  completion.clear();
  const registerOptions = { documentSelector, triggerCharacters: ["."] };
  completion.register({ id: "enface", registerOptions });
}

export function hiddenItem(afterFullStop: vscode.Position): vscode.CompletionItem {
  // Its label cannot match the full stop that it covers.
  const item = new vscode.CompletionItem("enface");
  item.range = new vscode.Range(afterFullStop.translate(0, -1), afterFullStop);
  return item;
}
