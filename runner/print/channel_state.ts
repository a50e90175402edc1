import { toHex } from "../../core/console/colour.ts";
import type { ChannelState } from "../../hw/channels/state.ts";

const percent = (share: number) => `${+(share * 100).toFixed(2)}%`;

/** A channel's state in words. With `whole`, every LED and level is given, not only a count. */
export function formatState(state: ChannelState, { whole = false } = {}): string {
  switch (state.kind) {
    case "digital":
    case "relay":
    case "solenoid":
      return state.on ? "on" : "off";
    case "pwm":
      return percent(state.level) +
        (state.frequency ? ` at ${+state.frequency.toFixed(2)} Hz` : "");
    case "rgb":
      return toHex(state.colour);
    case "servo":
      return state.angle === null ? "released" : `${+state.angle.toFixed(2)}°`;
    case "motor":
      return state.mode === "drive" ? `drive ${percent(state.speed)}` : state.mode;
    case "stepper":
      // How far a move has come depends on the moment of asking, which a snapshot must not.
      return whole ? `to ${state.target}` : `at ${state.position}, to ${state.target}`;
    case "tlc5940":
      return whole
        ? state.levels.map(percent).join(" ")
        : `${state.levels.filter(Boolean).length} of ${state.levels.length} on`;
    case "leds": {
      const { width, height, pixels, brightness } = state;
      const title = `${width}×${height} at ${percent(brightness)}`;
      if (!whole) return `${title}, ${pixels.filter(Boolean).length} lit`;
      const cells = pixels.map((rgb, index) =>
        (index % width ? " " : "\n  ") + (rgb ? toHex(rgb).slice(1) : "......")
      );
      return title + cells.join("");
    }
    case "haptic":
      return state.pattern === null ? "still" : JSON.stringify(state.pattern);
  }
}
