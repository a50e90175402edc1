import type { JSX } from "preact";
import type { Connected } from "../browser/connection.ts";

const RESET_BY = { pin: "the reset pin", watchdog: "the watchdog", jump: "a jump to address 0" };

/** A crash with its cause, and the last reset. */
export function Mishaps({ live }: Connected): JSX.Element {
  const { crash, lastReset } = live.state.firmware.value ?? {};
  const [what, ...wayOut] = crash?.message.split("\n") ?? [];
  return (
    <>
      <div role="alert">
        {crash && (
          <div class="crash">
            <b>{`Crashed at ${crash.time.toFixed(6)} s: ${what}`}</b>
            <p>{wayOut.join(" ")}</p>
          </div>
        )}
      </div>
      {lastReset && (
        <p class="reset">
          {`Started again at ${lastReset.time.toFixed(3)} s, by ${RESET_BY[lastReset.cause]}.`}
        </p>
      )}
    </>
  );
}
