/** Messages that hold text from a project. */

import * as vscode from "vscode";
import { MessageType, type ShowMessageParams } from "vscode-languageclient/node";

const INIT = "Create enface.toml";

/** A message would turn `[label](command:…)` into a link that runs a command. */
export function plainText(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

/** Shows a message of the server's. Where it advises `enface init`, a button runs that. */
export async function showMessage({ type, message }: ShowMessageParams): Promise<void> {
  const { window } = vscode;
  const text = plainText(message);
  const buttons = text.includes("`enface init`") && vscode.workspace.isTrusted ? [INIT] : [];
  const answer = await (type === MessageType.Error
    ? window.showErrorMessage(text, ...buttons)
    : type === MessageType.Warning
      ? window.showWarningMessage(text, ...buttons)
      : window.showInformationMessage(text, ...buttons));
  if (answer !== undefined) {
    await vscode.commands.executeCommand("enface.init");
  }
}
