/** Runs a program to its end, never through a shell. */

import { spawn } from "node:child_process";
import { constants, setPriority } from "node:os";
import { createInterface } from "node:readline";

export interface Outcome {
  /** Null if it was stopped, or did not start. */
  status: number | null;
  output: string[];
  errors: string[];
}

export interface Options {
  cwd: string;
  signal?: AbortSignal;
  /** Hears the lines of both streams as they come. */
  onLine?: (line: string) => void;
  /** Leaves the processor to whoever is typing. */
  inBackground?: boolean;
}

export function runChild(program: string, args: string[], options: Options): Promise<Outcome> {
  const { cwd, signal, onLine, inBackground } = options;
  const outcome: Outcome = { status: null, output: [], errors: [] };
  return new Promise((resolve) => {
    const child = spawn(program, args, {
      cwd,
      signal,
      env: { ...process.env, PYTHONIOENCODING: "utf-8" },
      stdio: ["ignore", "pipe", "pipe"],
      windowsHide: true,
    });
    for (const [input, lines] of [
      [child.stdout, outcome.output],
      [child.stderr, outcome.errors],
    ] as const) {
      createInterface({ input }).on("line", (line) => {
        lines.push(line);
        onLine?.(line);
      });
    }
    child.on("error", (error) => outcome.errors.push(error.message));
    child.on("close", (status) => {
      resolve({ ...outcome, status });
    });
    if (inBackground && child.pid !== undefined) {
      try {
        setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
      } catch {
        // It has ended already, or its priority is lower still.
      }
    }
  });
}
