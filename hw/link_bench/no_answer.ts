// Why no far end was found: what was heard, and then what may cause it.
import { DeviceError } from "../../base/errors.ts";
import { interferenceNotes } from "./diagnoses.ts";
import { contentOf } from "./recognition/stream_checker.ts";

/** The latest bytes that came at one line setting, none of them an answer. */
export interface Overheard {
  /** Such as " at 9600 baud"; empty where the line's settings are not ours to choose. */
  readonly at: string;
  readonly bytes: Uint8Array;
}

const OTHER_MODES = "Measure its own stream with --mode listen, or its commands with --send and " +
  "--expect. The other modes need an echo sketch or gridbench's firmware.";

/** Whether the bytes made sense, which they do only at the right baud rate. */
export function isReadable({ bytes }: Overheard): boolean {
  return bytes.length >= 4 && contentOf(bytes).kind !== "binary";
}

function explain(heard: Overheard[], rtscts: boolean): [seen: string, cause: string] {
  const places = (some: Overheard[]) =>
    some.map(({ at }) => at).join(" or").replaceAll("or at", "or");
  const [wanted] = heard, readable = heard.find(isReadable);
  const noisy = heard.filter(({ bytes }) => bytes.length > 0);
  if (readable) {
    const { description, sample } = contentOf(readable.bytes);
    return [
      `it sends ${description}, such as ${sample},${readable.at}, and no answer`.replace(",,", ","),
      readable === wanted ? OTHER_MODES : `Give that rate with --baud. ${OTHER_MODES}`,
    ];
  }
  if (noisy.length === 0) {
    return [
      `silence${places(heard)}`,
      `Check the wiring${rtscts ? ", CTS" : ""} and the baud rate, and that it runs an echo ` +
      "sketch, gridbench's firmware or Firmata. For its own commands, use --send and --expect.",
    ];
  }
  const seen = `bytes such as ${contentOf(noisy[0].bytes).sample} come${places(noisy)}`;
  if (noisy[0] !== wanted) {
    return [
      `silence${wanted.at}, and ${seen}`,
      "It may have printed just while another rate was tried. --mode listen stays at your rate, " +
      "and shows what it sends.",
    ];
  }
  return [
    `${seen}, and no answer`,
    "They are neither text nor a counter. If they are garbage, the baud rate or framing is " +
    "wrong: give its rate with --baud. If they are its own data, use --mode listen.",
  ];
}

/** `heard` has each setting that was tried, the one asked for first. */
export function noAnswerError(device: string, heard: Overheard[], rtscts: boolean): DeviceError {
  const [seen, cause] = explain(heard, rtscts);
  const text = heard.map(({ bytes }) => String.fromCharCode(...bytes)).join("");
  const lines = [`Cannot test ${device}: ${seen}`, ...interferenceNotes(device, text), cause];
  return new DeviceError(lines.join("\n"));
}
