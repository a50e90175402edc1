import { EXIT_CODES } from "../../base/errors.ts";
import { counted } from "../../base/format.ts";
import { plain } from "../../base/text.ts";
import { writeAtomically } from "../../runner/files/write_atomically.ts";
import { progressBar } from "../../terminal/progress.ts";
import { paint } from "../../terminal/style.ts";
import { checkOutputs } from "../capture_options.ts";
import { checkViewerFlags, showCapture } from "../capture_viewer.ts";
import { type AnyDecoding, decodeFile } from "../decode/decode_file.ts";
import { itemRows } from "../decode/item_rows.ts";
import { checkFlags, decodeCommand } from "../decode/options.ts";
import { examples, printJson } from "../options.ts";
import { describeAnalog, describeSource } from "../print/capture_source.ts";
import { formatDecoding } from "../print/decode_report.ts";

/** Why the limit is missed; undefined where it is met. A dead line has no errors, but must not pass. */
function missOf(decodings: readonly AnyDecoding[], most: number): string | undefined {
  const errors = decodings.reduce((sum, { errors }) => sum + errors.length, 0);
  if (errors > most) return `${counted(errors, "error")}, over ${most}`;
  if (decodings.some(({ items }) => items.length === 0)) return "a line carried no data";
}

export const command = decodeCommand()
  .addHelpText(
    "after",
    examples(
      "decode boot.sr --protocol uart --channel TX RX --dashboard",
      "decode sensor.dsl --protocol i2c --channel clock=D0 data=D1 --max-errors 0",
      "decode flash.vcd --protocol spi --channel SCK MOSI MISO CS --csv words.csv",
    ),
  )
  .action(async (file, options) => {
    const { protocol, csv, maxErrors, all = false } = options;
    checkFlags(options);
    checkViewerFlags(options);
    checkOutputs(file, { csv });
    const bar = progressBar("decode");
    const { trace, facts: { format, timeBase }, analog, decodings } = await decodeFile(
      file,
      options,
      { onProgress: (fraction) => bar.update(fraction) },
    ).finally(() => bar.clear());
    if (csv !== undefined) writeAtomically(csv, itemRows(decodings));

    const { clock, resolution, start, end } = trace;
    const source = { format, clock, timeBase, resolution, start, duration: end - start };
    const used = analog.filter(({ name }) =>
      decodings.some(({ lines }) => Object.values(lines).includes(name))
    );
    const miss = maxErrors === undefined ? undefined : missOf(decodings, maxErrors);
    Deno.exitCode = EXIT_CODES[miss ? "check" : "passed"];
    const notes = new Set([
      ...used.map((line) => describeAnalog(line.name, line)),
      ...decodings.flatMap(({ notes }) => notes),
    ]);
    if (options.json) {
      // The times of a million items would swamp the document; --csv has them.
      const [first, ...others] = decodings.map(({ items: _, ...rest }) => rest);
      printJson({
        file,
        protocol,
        ...source,
        analog: used,
        ...first,
        others,
        passed: !miss,
      });
    } else {
      const verdict = miss ? `${paint("red", "FAIL")} ${miss}` : maxErrors !== undefined &&
        `${paint("green", "PASS")} at most ${counted(maxErrors, "error")}`;
      const parts = [
        plain(describeSource(file, source)),
        ...decodings.map((decoding) => formatDecoding(decoding, all)),
        [...notes].map((note) => paint("yellow", plain(note))).join("\n"),
        verdict,
      ];
      console.log(parts.filter(Boolean).join("\n\n"));
    }
    if (!options.dashboard) return;
    const { busInViewer } = await import("../decode/in_viewer.ts");
    const about = { name: file, facts: [describeSource(file, source)], notes: [...notes] };
    await showCapture(busInViewer(trace, decodings, about), options);
  });
