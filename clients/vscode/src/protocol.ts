/** What enface adds to the protocol. docs/protocol.md describes it. */

import {
  type Range,
  RequestType,
  type TextDocumentPositionParams,
} from "vscode-languageclient/node";

export interface SourceParams extends TextDocumentPositionParams {
  revision?: string;
}

export interface Source {
  uri: string;
  range: Range;
  revision?: string;
  text?: string;
}

export interface SourceResult {
  isTarget: boolean;
  source?: Source;
}

export const sourceRequest = new RequestType<SourceParams, SourceResult | null, void>(
  "enface/source",
);

export const STATUS = { command: "enface.status" };

export const statusRequest = new RequestType<typeof STATUS, { ready: boolean } | null, void>(
  "workspace/executeCommand",
);
