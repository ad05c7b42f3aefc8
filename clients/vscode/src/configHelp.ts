/**
 * Completes and explains the keys of enface.toml, from its schema. VS Code itself knows no TOML,
 * and the extensions that do take a schema from an address only.
 */

import { readFileSync } from "node:fs";
import * as vscode from "vscode";

import { CONFIGURATION } from "./projects";

const HEADER = /^\s*\[+\s*([\w-]+)/;
const KEY_SO_FAR = /^(\s*)(\[*[\w-]*)$/;
const BLANKS: Record<string, string> = {
  string: '"$0"',
  array: '["$0"]',
  boolean: "${1|true,false|}",
};

interface Schema {
  type: string;
  description?: string;
  properties?: Record<string, Schema>;
  items?: Schema;
}

export function helpWithConfiguration(schemaFile: string): vscode.Disposable {
  const schema = JSON.parse(readFileSync(schemaFile, "utf8")) as Schema;
  const files = { pattern: `**/${CONFIGURATION}` };

  function keysAt(document: vscode.TextDocument, line: number): Record<string, Schema> {
    for (let above = line - 1; above >= 0; above--) {
      const table = HEADER.exec(document.lineAt(above).text)?.[1];
      if (table !== undefined) {
        return keysOf(schema.properties?.[table]) ?? {};
      }
    }
    return schema.properties ?? {};
  }

  return vscode.Disposable.from(
    vscode.languages.registerHoverProvider(files, {
      provideHover(document, position) {
        const { text } = document.lineAt(position);
        const table = HEADER.exec(text)?.[1];
        const key = table ?? /^\s*([\w-]+)\s*=/.exec(text)?.[1] ?? "";
        const keys = table === undefined ? keysAt(document, position.line) : schema.properties;
        const description = keys?.[key]?.description;
        return description === undefined ? undefined : new vscode.Hover(description);
      },
    }),
    vscode.languages.registerCompletionItemProvider(files, {
      provideCompletionItems(document, position) {
        const { text, range: line } = document.lineAt(position);
        const indent = KEY_SO_FAR.exec(text.slice(0, position.character))?.[1];
        if (indent === undefined || text.includes("=")) {
          return [];
        }
        // With the brackets that the editor has closed by itself.
        const end = /^\]*$/.test(text.slice(position.character)) ? line.end : position;
        const range = new vscode.Range(position.with({ character: indent.length }), end);
        const keys = Object.entries(keysAt(document, position.line)).filter(
          ([, of]) => !keysOf(of),
        );
        const tables = Object.entries(schema.properties ?? {}).filter(([, of]) => keysOf(of));
        return [...keys, ...tables].map(([name, of]) => Object.assign(itemOf(name, of), { range }));
      },
    }),
  );
}

function keysOf(schema: Schema | undefined): Record<string, Schema> | undefined {
  return (schema?.items ?? schema)?.properties;
}

function itemOf(name: string, schema: Schema): vscode.CompletionItem {
  const header = keysOf(schema) && (schema.items ? `[[${name}]]` : `[${name}]`);
  const { Module, Property } = vscode.CompletionItemKind;
  const item = new vscode.CompletionItem(header ?? name, header ? Module : Property);
  item.insertText = header ?? new vscode.SnippetString(`${name} = ${BLANKS[schema.type] ?? ""}`);
  item.documentation = new vscode.MarkdownString(schema.description);
  return item;
}
