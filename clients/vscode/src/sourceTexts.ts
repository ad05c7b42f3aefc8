/**
 * Sources as read-only documents. They hold the server's text and not the file's, so that its
 * ranges fit whatever the file's encoding, and a slip of the focus cannot edit the source.
 */

import * as path from "node:path";
import * as vscode from "vscode";

import type { Source } from "./protocol";

export const SCHEME = "enface-source";

export class SourceTexts implements vscode.TextDocumentContentProvider {
  private latest: { uri: vscode.Uri; revision: string | undefined; text: string } | undefined;
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;

  get revision(): string | undefined {
    return this.latest?.revision;
  }

  /** Keeps the text that came with an answer, and gives the address at which to show it. */
  take(source: Source): vscode.Uri {
    const { name, ext } = path.posix.parse(vscode.Uri.parse(source.uri).path);
    const uri = vscode.Uri.from({
      scheme: SCHEME,
      path: `/${name} (source)${ext}`,
      query: source.uri,
    });
    if (source.text !== undefined) {
      this.latest = { uri, revision: source.revision, text: source.text };
      this.changes.fire(uri);
    }
    return uri;
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return uri.toString() === this.latest?.uri.toString() ? this.latest.text : "";
  }
}
