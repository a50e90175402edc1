import { basename, join } from "@std/path";
import type { SavedRuns } from "../components/context.ts";
import { compareReports, type Comparison } from "../runner/reports/compare.ts";
import { RECORDINGS_FOLDER, REPORTS_FOLDER } from "../runner/reports/folders.ts";
import { type Report, REPORT_ID } from "../runner/reports/report.ts";
import { listReports, readReport } from "../runner/reports/store.ts";
import type { ReplayAnswer, ReplayRequest } from "./replay.worker.ts";

const LISTED_RUNS = 200;
const REPLAY_SECONDS = 60;

/** The reports of one project. */
export class RunShelf implements SavedRuns {
  readonly #reports: string;
  readonly #recordings: string;

  /** `named` lists the rule modules that its recordings may need. */
  constructor(project: string, private readonly named: readonly string[] = []) {
    this.#reports = join(project, REPORTS_FOLDER);
    this.#recordings = join(project, RECORDINGS_FOLDER);
  }

  async list(): Promise<{ reports: Report[]; unreadable: string[] }> {
    const unreadable: string[] = [];
    const onUnreadable = (why: string) => unreadable.push(why);
    const reports = await listReports(this.#reports, { limit: LISTED_RUNS, onUnreadable });
    return { reports, unreadable };
  }

  async get(id: string): Promise<Report | undefined> {
    if (!REPORT_ID.test(id)) return undefined;
    return await readReport(join(this.#reports, `${id}.json`)).catch(() => undefined);
  }

  compare(before: Report, after: Report, mixClocks: boolean): Comparison {
    return compareReports(before, after, { mixClocks });
  }

  async recording(id: string, scenario: number): Promise<string | undefined> {
    const name = (await this.get(id))?.scenarios[scenario]?.failure?.recording;
    if (!name?.endsWith(".recording.json") || name !== basename(name)) return undefined;
    return await Deno.readTextFile(join(this.#recordings, name)).catch(() => undefined);
  }

  async frames(id: string, scenario: number): Promise<string | undefined> {
    const text = await this.recording(id, scenario);
    if (text === undefined) return undefined;
    const worker = new Worker(new URL("./replay.worker.ts", import.meta.url), { type: "module" });
    const { promise, resolve } = Promise.withResolvers<ReplayAnswer>();
    const giveUp = (why: string) => resolve({ failure: `Cannot play the recording: ${why}` });
    const timer = setTimeout(giveUp, REPLAY_SECONDS * 1000, `it takes over ${REPLAY_SECONDS} s`);
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      giveUp(event.message);
    };
    worker.postMessage({ text, named: this.named } satisfies ReplayRequest);
    const answer = await promise;
    clearTimeout(timer);
    worker.terminate();
    if ("failure" in answer) throw new Error(answer.failure);
    return answer.frames;
  }
}
