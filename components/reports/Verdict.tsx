import type { JSX } from "preact";

const TONES: Record<string, string> = {
  pass: "good",
  passed: "good",
  improved: "good",
  fail: "bad",
  failed: "bad",
  error: "bad",
  regressed: "bad",
  measured: "",
  same: "",
};

/** A badge in the colour that its word deserves. */
export function Verdict({ word }: { word: string }): JSX.Element {
  return <span class={`badge ${TONES[word] ?? "warn"}`}>{word}</span>;
}
