import { figure } from "../../base/format.ts";
import type { Link } from "./link.ts";

/** Says so, if the port's driver took another rate when it was asked for this one. */
export function driverRateNote({ name, driverRates }: Link, asked: number): string | undefined {
  const taken = driverRates?.get(asked);
  if (taken === undefined) return undefined;
  return `The driver of ${name} took ${figure(taken)} baud when it was asked for ${figure(asked)}.`;
}
