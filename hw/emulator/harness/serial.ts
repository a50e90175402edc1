import type { Duration } from "../../../base/units.ts";
import { LineReader } from "../../links/line_reader.ts";
import type { Link } from "../../links/link.ts";
import type { News } from "../news.ts";
import { type SerialLine, Transcript } from "./transcript.ts";

/** A link that tells of all its traffic, whoever reads it. */
export interface TappedLink extends Link {
  readonly received: News<number>;
  readonly written: News<Uint8Array>;
}

/** A serial port of an emulated firmware. It remembers what both sides have said. */
export class FirmwareSerial extends LineReader {
  readonly #transcript = new Transcript();

  /** Scripts get theirs from a `Firmware`. */
  constructor(link: TappedLink) {
    super(link);
    link.received.listen((byte) => this.#transcript.add("firmware", byte, link.clock.now()));
    link.written.listen((bytes) => {
      for (const byte of bytes) this.#transcript.add("script", byte, link.clock.now());
    });
  }

  /** The last 10,000 lines in both directions, whether they were read or not. */
  get transcript(): SerialLine[] {
    return this.#transcript.last();
  }

  /** As a `LineReader`'s. If nothing comes, the error shows the lines that came before. */
  override async expect(pattern: string | RegExp, timeout?: Duration): Promise<RegExpExecArray> {
    try {
      return await super.expect(pattern, timeout);
    } catch (error) {
      if (error instanceof Error && error.message.endsWith("Nothing came.")) {
        const message = `${error.message} ${this.summary()}`;
        error.stack = error.stack?.replace(error.message, () => message);
        error.message = message;
      }
      throw error;
    }
  }

  /** The firmware's last few lines, as one sentence. */
  summary(): string {
    return this.#transcript.summary();
  }

  /** The transcript as a snapshot stores it: `<` came from the firmware, and `>` went to it. */
  toText({ times = false }: { readonly times?: boolean } = {}): string {
    return this.#transcript.toText(times);
  }
}
