// Turns the mouse, fingers and keys into moves of the view.

/** What a reader can do. Places and distances are shares of the view's width. */
export interface Moves {
  /** Makes the view `factor` times as long, and carries the time at `from` to `to`. */
  move(factor: number, from: number, to?: number): void;
  /** Puts the cursor there. */
  point(share: number): void;
}

/** A mouse wheel's notch of 100 pixels zooms by about 1.5. */
const ZOOM_PER_PIXEL = 0.004;
/** A pinch on a touchpad comes as a wheel with Ctrl held, in much smaller steps. */
const ZOOM_PER_PINCH_PIXEL = 0.012;
const PIXELS_PER_LINE = 33;
const LONGEST_WHEEL_STEP = 400;

/** Listens to the tracks inside `surface`, until the signal aborts. */
export function followPointers(surface: HTMLElement, moves: Moves, signal: AbortSignal): void {
  const pressed = new Map<number, number>();
  const trackOf = ({ target }: Event) => (target as Element).closest(".track");
  const shareOf = (event: MouseEvent) => {
    const { left, width } = trackOf(event)!.getBoundingClientRect();
    return (event.clientX - left) / width;
  };
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ) => {
    const options = { signal, passive: false };
    surface.addEventListener(name, (event) => trackOf(event) && listener(event), options);
  };

  on("wheel", (event) => {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE;
    const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    const pixels = unit * (sideways ? event.deltaX : event.deltaY);
    if (sideways || event.shiftKey) return moves.move(1, pixels / trackOf(event)!.clientWidth, 0);
    const step = Math.max(-LONGEST_WHEEL_STEP, Math.min(LONGEST_WHEEL_STEP, pixels));
    const rate = event.ctrlKey ? ZOOM_PER_PINCH_PIXEL : ZOOM_PER_PIXEL;
    moves.move(Math.exp(step * rate), shareOf(event));
  });
  on("dblclick", (event) => moves.move(event.shiftKey ? 4 : 1 / 4, shareOf(event)));
  on("pointerdown", (event) => {
    if (event.button !== 0) return;
    trackOf(event)!.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, shareOf(event));
    moves.point(shareOf(event));
  });
  on("pointermove", (event) => {
    const now = shareOf(event), before = pressed.get(event.pointerId);
    if (before !== undefined) {
      const [, other] = [...pressed].find(([id]) => id !== event.pointerId) ?? [];
      pressed.set(event.pointerId, now);
      // Two fingers that are nearly above each other say nothing about a length of time.
      const apart = (share: number) => Math.max(0.03, Math.abs(share - other!));
      if (other === undefined) moves.move(1, before, now);
      else moves.move(apart(before) / apart(now), other);
    }
    if (pressed.size < 2) moves.point(now);
  });
  for (const name of ["pointerup", "pointercancel"] as const) {
    on(name, ({ pointerId }) => pressed.delete(pointerId));
  }
}

/** Runs the action that has a pressed key's name, until the signal aborts. */
export function followKeys(actions: Record<string, () => void>, signal: AbortSignal): void {
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) {
      return;
    }
    event.preventDefault();
    actions[event.key]();
  }, { signal });
}
