import type { JSX } from "preact";

function Marked({ text, other }: { text: string; other: string }): JSX.Element {
  const otherRows = other.split("\n");
  return (
    <pre tabIndex={0}>
      {text.split("\n").map((row, y) => {
        if (row === otherRows[y]) return `${row}\n`;
        const others = [...otherRows[y] ?? ""];
        return [[...row].map((cell, x) => cell === others[x] ? cell : <mark key={x}>{cell}</mark>), "\n"];
      })}
    </pre>
  );
}

/** Both grids side by side, with the cells that differ marked. */
export function SnapshotDifference(
  { name, expected, actual }: { name: string; expected: string; actual: string },
): JSX.Element {
  return (
    <div class="difference">
      <figure>
        <figcaption>{`Snapshot "${name}", expected`}</figcaption>
        <Marked text={expected} other={actual} />
      </figure>
      <figure>
        <figcaption>Actual</figcaption>
        <Marked text={actual} other={expected} />
      </figure>
    </div>
  );
}
