import { suggestion } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";

/** avr-gcc gives each memory a range of one address space. */
const MEMORIES = { 0: "flash", 0x80: "sram", 0x81: "eeprom" } as const;

/** An entry of an ELF file's symbol table. */
export interface ElfSymbol {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  readonly isFunction: boolean;
  /** True for a number that the linker defined, which is in no memory. */
  readonly isConstant: boolean;
}

/** Where a variable lies. */
export interface Variable {
  readonly memory: "flash" | "sram" | "eeprom";
  readonly address: number;
  readonly size: number;
}

/** The names at the start of a C++ symbol (Itanium ABI), without templates' or calls' arguments. */
function namesIn(mangled: string): string[] {
  const names = [];
  let rest = mangled.replace(/^_ZZ?/, "");
  const nested = rest.startsWith("N");
  rest = rest.replace(/^NK?/, "");
  for (let found; (found = /^L?(\d+)/.exec(rest)) && (nested || names.length === 0);) {
    const from = found[0].length, to = from + +found[1];
    names.push(rest.slice(from, to));
    rest = rest.slice(to);
  }
  if (nested && /^[CD]\d/.test(rest)) names.push((rest[0] === "D" ? "~" : "") + names.at(-1));
  return names;
}

/** A symbol as its source spells it: `_ZN5Motor4stepEv` is `Motor::step`, `count.12` is `count`. */
export function sourceName(symbol: string): string {
  const bare = symbol.replace(/(?<=.)\..*/, "");
  if (!bare.startsWith("_Z")) return bare;
  const names = namesIn(bare);
  // A function's static variable follows the function's own name and arguments.
  if (bare.startsWith("_ZZ")) {
    const local = [...bare.matchAll(/E(\d+)/g)].map(({ 0: lead, 1: length, index }) =>
      [bare.slice(index + lead.length), +length] as const
    ).find(([rest, length]) => rest.length >= length && /^(_+\d+_?)?$/.test(rest.slice(length)));
    if (local) names.push(local[0].slice(0, local[1]));
  }
  return names.join("::") || bare;
}

/** The names that a program gives to its functions and variables. */
export class Symbols {
  readonly #symbols: readonly ElfSymbol[];

  constructor(symbols: readonly ElfSymbol[]) {
    this.#symbols = symbols.filter(({ isConstant, address }) => !isConstant || address >> 16 > 0);
  }

  /** The address of a symbol, within its own memory. */
  addressOf(name: string): number | undefined {
    const found = this.#symbols.find((symbol) => symbol.name === name);
    return found && found.address & 0xffff;
  }

  /** The function that a byte address of flash lies in. */
  functionAt(at: number): string | undefined {
    const around = this.#symbols.filter(({ address, size }) =>
      at >= address && at < address + size
    );
    const found = around.find(({ isFunction }) => isFunction) ?? around[0];
    return found && sourceName(found.name);
  }

  /** Finds a variable by its symbol, by its name in the source, or by that name's last part. */
  variable(name: string): Variable {
    const all = this.#symbols.filter(({ size, isFunction }) => size > 0 && !isFunction);
    const found = [
      all.filter((symbol) => symbol.name === name),
      all.filter((symbol) => sourceName(symbol.name) === name),
      all.filter((symbol) => sourceName(symbol.name).endsWith(`::${name}`)),
    ].find(({ length }) => length > 0) ?? [];
    if (found.length > 1) {
      throw new UsageError(
        `Cannot tell which variable ${quoted(name)} is: ${found.length} have that name\n` +
          `Their symbols are ${found.map((symbol) => symbol.name).join(", ")}.`,
      );
    }
    const memory = found[0] && MEMORIES[found[0].address >> 16 as keyof typeof MEMORIES];
    if (memory) return { memory, address: found[0].address & 0xffff, size: found[0].size };
    const known = all.filter(({ address }) => address >> 16 > 0).map((one) => sourceName(one.name));
    throw new UsageError(
      `Cannot find the variable ${quoted(name)} in the firmware\n` +
        `${suggestion(name, new Set(known.slice(0, 200)))} ` +
        "The compiler drops one that nothing reads, unless it is volatile.",
    );
  }
}
