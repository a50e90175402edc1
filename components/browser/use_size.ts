import type { RefObject } from "preact";
import { useEffect, useState } from "preact/hooks";

/** An element's content size in CSS pixels, with the pixel ratio; undefined on the server. */
export function useSize(
  element: RefObject<HTMLElement>,
): { width: number; height: number; ratio: number } | undefined {
  const [size, setSize] = useState<ReturnType<typeof useSize>>();
  useEffect(() => {
    const measure = () => {
      const { clientWidth: width, clientHeight: height } = element.current!;
      setSize({ width, height, ratio: devicePixelRatio });
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element.current!);
    // Moving to another screen changes the ratio, and no size.
    const ratio = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    ratio.addEventListener("change", measure);
    return () => {
      observer.disconnect();
      ratio.removeEventListener("change", measure);
    };
  }, [size?.ratio]);
  return size;
}
