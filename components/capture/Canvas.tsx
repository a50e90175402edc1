import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Span } from "../../hw/signals/waveform/trace.ts";
import { useSize } from "../browser/use_size.ts";
import type { Sheet, Theme } from "./paint.ts";

const THEME_NAMES = ["panel", "line", "text", "dim", "accent", "good", "warn", "bad", "mono"];

/** Follows a change between light and dark. Undefined on the server. */
function useTheme(): Theme | undefined {
  const [theme, setTheme] = useState<Theme>();
  useEffect(() => {
    const read = () => {
      const style = getComputedStyle(document.documentElement);
      const values = THEME_NAMES.map((name) => [name, style.getPropertyValue(`--${name}`)]);
      setTheme(Object.fromEntries(values));
    };
    const scheme = matchMedia("(prefers-color-scheme: dark)");
    scheme.addEventListener("change", read);
    read();
    return () => scheme.removeEventListener("change", read);
  }, []);
  return theme;
}

interface CanvasProps {
  readonly view: Span;
  /** What it shows, in words. */
  readonly label: string;
  /** It is painted again when this or the view changes. */
  readonly content?: unknown;
  paint(sheet: Sheet): void;
}

/** A canvas that fills its parent, with a pixel for each of the screen's. */
export function Canvas({ view, label, content, paint }: CanvasProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas), theme = useTheme();
  useLayoutEffect(() => {
    if (!size?.width || !theme) return;
    const { width, height, ratio } = size, element = canvas.current!;
    const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (element.width !== across || element.height !== down) {
      Object.assign(element, { width: across, height: down });
    }
    const pen = element.getContext("2d")!;
    pen.clearRect(0, 0, across, down);
    pen.save();
    pen.scale(ratio, ratio);
    pen.font = `11px ${theme.mono}`;
    pen.textBaseline = "middle";
    paint({ pen, width, height, theme, view });
    pen.restore();
  }, [size, theme, view, content]);
  return <canvas ref={canvas} role="img" aria-label={label} />;
}
