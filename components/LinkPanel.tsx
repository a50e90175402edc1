import type { JSX } from "preact";
import { Plot } from "./Plot.tsx";
import { RoundTripSpread } from "./RoundTripSpread.tsx";
import type { Connected } from "./browser/connection.ts";

const BENCHMARKS = [["link", "Measure link"], ["pwm", "Measure PWM"]] as const;

export function LinkPanel({ live }: Connected): JSX.Element {
  const link = live.state.link.value, { tasks, phase } = live.state.run.value;
  const hasPoints = link && link.throughput.length + link.latency.length > 0;
  const done = phase === "running" ? link?.fraction ?? 1 : 1;
  return (
    <section class="panel link" aria-labelledby="link">
      <header>
        <h2 id="link">Link</h2>
        {link && <span class="dim">{link.name}</span>}
        {done < 1 && <progress aria-label="Progress" value={done} />}
        {BENCHMARKS.filter(([task]) => tasks.includes(task)).map(([task, label]) => (
          <button
            key={task}
            type="button"
            onClick={() => live.send({ type: "start", task })}
          >
            {label}
          </button>
        ))}
      </header>
      {link && hasPoints
        ? (
          <div class="plots">
            {link.throughput.length > 0 && (
              <Plot title="Throughput" unit="B/s" series={link.throughput} />
            )}
            {link.latency.length > 0 && <Plot title="Round trip" unit="s" series={link.latency} />}
            {link.histogram && <RoundTripSpread bins={link.histogram} />}
          </div>
        )
        : <p class="empty">Throughput and latency are plotted here while a link is measured.</p>}
    </section>
  );
}
