import type { JSX } from "preact";
import { Plot } from "./Plot.tsx";
import type { Connected } from "./browser/connection.ts";

const BENCHMARKS = [["link", "Measure link"], ["pwm", "Measure PWM"]] as const;

export function LinkPanel({ live }: Connected): JSX.Element {
  const link = live.state.link.value, { tasks } = live.state.run.value;
  return (
    <section class="panel link" aria-labelledby="link">
      <header>
        <h2 id="link">Link</h2>
        {link && <span class="dim">{link.name}</span>}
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
      {link
        ? (
          <div class="plots">
            <Plot title="Throughput" unit="B/s" series={link.throughput} />
            <Plot title="Round trip" unit="s" series={link.latency} />
          </div>
        )
        : <p class="empty">Throughput and latency are plotted here while a link is measured.</p>}
    </section>
  );
}
