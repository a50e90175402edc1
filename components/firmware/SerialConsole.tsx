import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Connected } from "../browser/connection.ts";
import { LONGEST_TYPED, type SerialLine } from "../live/firmware_state.ts";

const ENDINGS = [["LF", "\n"], ["CR", "\r"], ["CR LF", "\r\n"], ["No ending", ""]] as const;

function Line({ time, from, text }: SerialLine): JSX.Element {
  return (
    <p class={from}>
      <span class="time">{time.toFixed(3)}</span>
      <span class="side">{from === "script" ? ">" : "<"}</span>
      <span class="text">{text}</span>
    </p>
  );
}

function Prompt({ live }: Connected): JSX.Element {
  const field = useRef<HTMLInputElement>(null), ending = useRef<HTMLSelectElement>(null);
  const last = useRef("");
  const send = (event: Event) => {
    event.preventDefault();
    last.current = field.current!.value;
    const text = last.current + ENDINGS[ending.current!.selectedIndex][1];
    if (text) live.send({ type: "serial", text });
    field.current!.value = "";
  };
  const recall = (event: KeyboardEvent) => {
    if (event.key !== "ArrowUp") return;
    event.preventDefault();
    field.current!.value = last.current;
  };
  return (
    <form onSubmit={send}>
      <fieldset disabled={!live.inControl}>
        <input
          ref={field}
          class="figure"
          aria-label="Text to send"
          placeholder="Type to the firmware"
          maxLength={LONGEST_TYPED - 2}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          onKeyDown={recall}
        />
        <select ref={ending} aria-label="Line ending">
          {ENDINGS.map(([name]) => <option key={name}>{name}</option>)}
        </select>
        <button type="submit">Send</button>
      </fieldset>
    </form>
  );
}

/** Both sides of the serial port, and a line to type in. */
export function SerialConsole({ live }: Connected): JSX.Element {
  const [held, setHeld] = useState<readonly SerialLine[]>();
  const newest = live.state.serial.value, lines = held ?? newest;
  const log = useRef<HTMLDivElement>(null), atEnd = useRef(true);
  useLayoutEffect(() => {
    if (atEnd.current) log.current!.scrollTop = log.current!.scrollHeight;
  }, [lines]);
  return (
    <section class="panel console" aria-labelledby="serial">
      <header>
        <h2 id="serial">Serial</h2>
        <button
          type="button"
          aria-label="Hold the text"
          aria-pressed={!!held}
          onClick={() => setHeld(held ? undefined : newest)}
        >
          Hold
        </button>
      </header>
      <div
        ref={log}
        class={`lines figure ${lines.length === 0 ? "silent" : ""}`}
        role="log"
        aria-live="off"
        aria-label="Serial lines, with their times in seconds"
        tabIndex={0}
        onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) =>
          atEnd.current = scrollHeight - scrollTop - clientHeight < 8}
      >
        {lines.length === 0 && <p class="dim">The firmware has printed nothing.</p>}
        {lines.map((line, index) => <Line key={index} {...line} />)}
      </div>
      <Prompt live={live} />
    </section>
  );
}
