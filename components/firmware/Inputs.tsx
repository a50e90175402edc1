import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Connected } from "../browser/connection.ts";
import {
  type FirmwarePinView,
  FIRST_ANALOG_PIN,
  type Hold,
  pinLabel,
  SUPPLY_VOLTS,
} from "../live/firmware_state.ts";

/** Pins 0 and 1 are the serial port's. */
const FIRST_INPUT = 2;

interface Props extends FirmwarePinView {
  readonly set: (value: Hold) => void;
}

/** A button to the level that the pin does not rest at, for as long as it is down. */
function PushButton({ pin, high, held, set }: Props): JSX.Element {
  const down = useRef(false), pressedLevel = useRef(!high);
  if (held === null && !down.current) pressedLevel.current = !high;
  const press = () => {
    down.current = true;
    set(pressedLevel.current);
  };
  const release = () => {
    if (down.current) set(null);
    down.current = false;
  };
  const isPressKey = ({ key }: KeyboardEvent) => key === " " || key === "Enter";
  return (
    <button
      type="button"
      aria-label={`Press pin ${pinLabel(pin)}`}
      onPointerDown={({ button, pointerId, currentTarget }) => {
        if (button !== 0) return;
        currentTarget.setPointerCapture(pointerId);
        press();
      }}
      onLostPointerCapture={release}
      onKeyDown={(event) => isPressKey(event) && !event.repeat && press()}
      onKeyUp={(event) => isPressKey(event) && release()}
      onBlur={release}
    >
      Press
    </button>
  );
}

function Knob({ pin, held, set }: Props): JSX.Element {
  // While it is dragged, an answer to an earlier position must not pull it back.
  const [dragged, setDragged] = useState<number>();
  const volts = typeof held === "number" ? held : undefined;
  return (
    <>
      <input
        type="range"
        aria-label={`Volts on pin ${pinLabel(pin)}`}
        min={0}
        max={SUPPLY_VOLTS}
        step={0.01}
        value={dragged ?? volts ?? 0}
        onInput={({ currentTarget: { valueAsNumber } }) => {
          setDragged(valueAsNumber);
          set(valueAsNumber);
        }}
        onBlur={() => setDragged(undefined)}
      />
      <span class="figure volts">{volts === undefined ? "–" : `${volts.toFixed(2)} V`}</span>
    </>
  );
}

function Input(props: Props): JSX.Element {
  const { pin, high, held, set } = props, name = pinLabel(pin), analog = pin >= FIRST_ANALOG_PIN;
  return (
    <li class={analog ? "analog" : ""} data-input={name}>
      <b class="figure">{name}</b>
      <span class={`level ${high ? "high" : ""}`} role="img" aria-label={high ? "high" : "low"} />
      {analog && <Knob {...props} />}
      <PushButton {...props} />
      <button
        type="button"
        aria-label={`Hold pin ${name}`}
        aria-pressed={held !== null}
        onClick={() => set(held === null ? !high : null)}
      >
        Hold
      </button>
    </li>
  );
}

/** The pins that the firmware does not drive, to press and to turn. */
export function Inputs({ live }: Connected): JSX.Element {
  const pins = live.state.firmware.value?.pins ?? [];
  return (
    <section class="panel inputs" aria-labelledby="inputs">
      <header>
        <h2 id="inputs">Inputs</h2>
      </header>
      <fieldset disabled={!live.inControl}>
        <ul>
          {pins.filter(({ pin, driven }) => pin >= FIRST_INPUT && !driven).map((one) => (
            <Input
              key={one.pin}
              {...one}
              set={(value) => live.send({ type: "input", pin: one.pin, value })}
            />
          ))}
        </ul>
      </fieldset>
    </section>
  );
}
