// What a program can reach of gridbench: the exports with their members, and the commands' flags.
// At a release, `deno task pin` adds today's to the lists that `surface_test.ts` holds us to.
import { join } from "@std/path";
import * as gridbench from "gridbench";
import { Project, ts } from "ts-morph";
import { loadProgram } from "../../cli/program.ts";
import { ROOT } from "../support/tools.ts";

/** Names by the path that leads to them: "Board.pwm.(1)" is the second argument of `board.pwm`. */
export type Surface = Record<string, string[]>;

const PINNED = { api: "api.json", flags: "flags.json" };

export function pinned(list: keyof typeof PINNED): Surface {
  return JSON.parse(Deno.readTextFileSync(new URL(PINNED[list], import.meta.url)));
}

/** The types of the exports of `mod.ts`, as the TypeScript compiler sees them. */
export class Api {
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;
  readonly #exports = new Map<string, ts.Type[]>();

  constructor() {
    const entry = join(ROOT, "mod.ts");
    const compilerOptions = {
      strict: true,
      noEmit: true,
      allowImportingTsExtensions: true,
      module: ts.ModuleKind.Preserve,
      lib: ["lib.esnext.d.ts"],
      types: [],
    };
    const project = new Project({ compilerOptions });
    project.addSourceFileAtPath(entry);
    this.#program = project.getProgram().compilerObject;
    const checker = this.#checker = this.#program.getTypeChecker();
    const module = checker.getSymbolAtLocation(this.#program.getSourceFile(entry)!)!;
    for (const exported of checker.getExportsOfModule(module)) {
      const isAlias = exported.flags & ts.SymbolFlags.Alias;
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
      const types = [checker.getDeclaredTypeOfSymbol(symbol)];
      // A class that is exported as a type alone shows no constructor.
      if (exported.name in gridbench) types.push(checker.getTypeOfSymbol(symbol));
      this.#exports.set(exported.name, types);
    }
  }

  /** The names one step below a path; none where the path leads nowhere. */
  namesAt(path: string): string[] {
    let below = this.#exports;
    for (const step of path ? path.split(".") : []) below = this.#below(below.get(step) ?? []);
    return [...below.keys()];
  }

  /** Each type once, under the shortest path to it. */
  surface(): Surface {
    const surface: Surface = { "": this.namesAt("").sort() }, seen = new Set<ts.Type>();
    const queue = [...this.#exports];
    for (const [path, types] of queue) {
      const fresh = types.flatMap((type) => this.#ours(type)).filter((type) => !seen.has(type));
      for (const type of fresh) seen.add(type);
      const below = this.#below(fresh);
      if (below.size > 0) surface[path] = [...below.keys()].sort();
      for (const [name, types] of below) queue.push([`${path}.${name}`, types]);
    }
    return surface;
  }

  /** The types declared in this project that a type is made of, as in `Promise<A[] | B>`. */
  #ours(type: ts.Type, seen = new Set<ts.Type>()): ts.Type[] {
    if (seen.has(type)) return [];
    seen.add(type);
    if (type.isUnion()) return type.types.flatMap((part) => this.#ours(part, seen));
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
    const file = type.symbol?.declarations?.[0]?.getSourceFile();
    const isMapped = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
    if (type.isIntersection() || isMapped) return [type];
    if (file && !file.isDeclarationFile) return [type];
    const parts = this.#checker.getTypeArguments(type as ts.TypeReference);
    return parts.flatMap((part) => this.#ours(part, seen));
  }

  #below(types: ts.Type[]): Map<string, ts.Type[]> {
    const below = new Map<string, ts.Type[]>();
    const add = (name: string, type: ts.Type) => below.set(name, [...below.get(name) ?? [], type]);
    for (const type of types.flatMap((type) => this.#ours(type))) {
      for (const member of type.getProperties().filter(isPublic)) {
        add(member.name, this.#checker.getTypeOfSymbol(member));
      }
      for (const call of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
        add("()", call.getReturnType());
        call.parameters.forEach((one, at) => add(`(${at})`, this.#checker.getTypeOfSymbol(one)));
      }
    }
    return below;
  }
}

function isPublic(member: ts.Symbol): boolean {
  const hidden = ts.ModifierFlags.NonPublicAccessibilityModifier;
  return /^(?!prototype$)[a-z]/i.test(member.name) &&
    !member.getJsDocTags().some(({ name }) => name === "internal") &&
    !member.declarations?.some((one) => ts.getCombinedModifierFlags(one) & hidden);
}

/** Each command's flags, and the values of those that offer a choice. */
export async function flags(): Promise<Surface> {
  const { commands } = await loadProgram();
  return Object.fromEntries(commands.map((command) => [
    command.name(),
    command.options.flatMap(({ long, short, argChoices = [] }) => [
      ...[long, short].filter((flag) => flag !== undefined),
      ...argChoices.map((choice) => `${long}=${choice}`),
    ]),
  ]));
}

/** What `released` lists and `namesAt` no longer gives. */
export function missing(released: Surface, namesAt: (path: string) => string[]): string[] {
  return Object.entries(released).flatMap(([path, names]) => {
    const present = namesAt(path);
    return names.filter((name) => !present.includes(name)).map((name) => `${path} ${name}`.trim());
  });
}

if (import.meta.main) {
  for (const [list, today] of [["api", new Api().surface()], ["flags", await flags()]] as const) {
    const all = pinned(list);
    for (const path in today) all[path] = [...new Set([...all[path] ?? [], ...today[path]])];
    const lines = Object.keys(all).sort().map((path) => `"${path}": ${JSON.stringify(all[path])}`);
    Deno.writeTextFileSync(new URL(PINNED[list], import.meta.url), `{\n${lines.join(",\n")}\n}\n`);
  }
}
