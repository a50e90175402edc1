import { figure } from "./text.ts";

/** "1 edge", "1,200 edges". */
export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}
