import type { JSX } from "preact";
import { counted } from "../../base/format.ts";
import { plain } from "../../base/text.ts";
import type { ScenarioResult, Series } from "../../runner/run_scenario.ts";
import type { FirmwareFailure } from "../../runner/runs/firmware_failure.ts";
import { linearAxis } from "../charts/axis.ts";
import { Histogram } from "../charts/Histogram.tsx";
import { LineChart } from "../charts/LineChart.tsx";
import { type Moment, TimelineChart } from "../charts/TimelineChart.tsx";
import { showIn } from "../quantity.ts";

const time = showIn("s"), rate = showIn("B/s");

function RateOverTime({ intervals }: Pick<Series, "intervals">): JSX.Element {
  const rates = intervals.map(({ bytesPerSecond }) => bytesPerSecond).sort((a, b) => a - b);
  // A rate is its whole interval's mean, so it is drawn as a step.
  const points = intervals.flatMap(({ start, end, bytesPerSecond: y }) => [
    { x: start, y },
    { x: end, y },
  ]);
  const range = [...new Set([rate(rates[0]), rate(rates.at(-1)!)])].join(" to ");
  return (
    <LineChart
      title="Rate over time"
      summary={`${range} in ${counted(intervals.length, "interval")}`}
      lines={[{ points }]}
      x={linearAxis(points.map(({ x }) => x), time)}
      showY={rate}
    />
  );
}

/** The pictures that a result has the data for. */
export function ScenarioPictures({ result }: { result: ScenarioResult }): JSX.Element {
  const { series, waveform, seeds } = result;
  return (
    <div class="charts">
      {series && series.intervals.length > 0 && <RateOverTime intervals={series.intervals} />}
      {series?.histogram && (
        <Histogram title="Latency" bins={series.histogram} show={time} noun="round trip" />
      )}
      {waveform?.timeline && <TimelineChart title="First periods" timeline={waveform.timeline} />}
      {waveform && waveform.periods.length > 0 && (
        <Histogram title="Period lengths" bins={waveform.periods} show={time} noun="period" />
      )}
      {seeds?.spreads.map(({ name, unit, histogram }, index) => (
        <Histogram key={index} title={name} bins={histogram} show={showIn(unit)} noun="value" />
      ))}
    </div>
  );
}

/** A firmware's pins and serial text on one timeline, and its crash where `error` does not tell it. */
export function FirmwareStory(
  { firmware, error = "" }: { firmware: FirmwareFailure; error?: string },
): JSX.Element {
  const { device, start, end, serial, crash, vcd } = firmware;
  const { timelines = [{ start, end, lanes: [] }] } = firmware;
  const lines = serial.map(({ time, from, text }): Moment => (
    { time, text: `${from === "firmware" ? "<" : ">"} ${plain(text)}` }
  ));
  const moments = crash ? [...lines, { time: crash.time, text: crash.cause, bad: true }] : lines;
  return (
    <>
      <div class="charts">
        {timelines.map((timeline, index) => (
          <TimelineChart
            key={index}
            title={index === 0 ? `${device}, emulated clock` : "The last moments"}
            {...{ timeline, moments }}
            wide
          />
        ))}
      </div>
      {crash && !error.includes(crash.message) && <p class="detail figure">{crash.message}</p>}
      {lines.length > 0 && (
        <details class="detail">
          <summary>
            {`Serial text, ${counted(lines.length, "line")}: < from the firmware, > to it`}
          </summary>
          <pre class="figure">
            {lines.map((line) => `${(line.time * 1e3).toFixed(3).padStart(10)} ms  ${line.text}\n`)}
          </pre>
        </details>
      )}
      {vcd && (
        <p class="detail">
          The pins as a VCD: <code>{`.gridbench/recordings/${vcd}`}</code>
        </p>
      )}
    </>
  );
}
