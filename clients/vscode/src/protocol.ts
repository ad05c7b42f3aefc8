/** What enface adds to the protocol. docs/protocol.md describes it. */

import {
  NotificationType,
  type Position,
  type Range,
  RequestType,
  type TextDocumentIdentifier,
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

export interface Activity {
  textDocument: TextDocumentIdentifier;
  time: number;
  version?: number;
  cause?: string;
  cursor?: Position;
  anchor?: Position;
  shown?: string;
}

export const activityNotification = new NotificationType<Activity>("enface/activity");

export interface LogState {
  uri: string;
  state: "off" | "on" | "paused" | "failed";
  suggesting: boolean;
}

export const logStateNotification = new NotificationType<LogState>("enface/logState");

export interface ProjectStatus {
  root: string;
  sourceLanguage: string;
  targetLanguage: string;
  units: number;
  model: string;
  neural: { name: string; state: string; reason: string };
  assumption: string | null;
}

export interface Status {
  suffixes?: string[];
  ready: boolean;
  version: string;
  projects: ProjectStatus[];
  problems: string[];
}

export const STATUS = { command: "enface.status" };

export const statusRequest = new RequestType<typeof STATUS, Status | null, void>(
  "workspace/executeCommand",
);
