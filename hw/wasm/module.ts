// Wraps code in a WebAssembly module of one function.
import { assemble, type Code, END, integer, type Local, local } from "./code.ts";

const TYPE_CODES = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b };
const FUNCTION = 0x60, UNREACHABLE = 0;

/** What a parameter or a variable holds. */
export type Type = keyof typeof TYPE_CODES;

/** What a module can import. The memory is of one page, and the function is like the module's own. */
const IMPORTS = { memory: [2, 1, 1, 1], table: [1, 0x70, 0, 0], function: [0, 0] };

/** A function that gives a 32-bit integer. */
export interface FunctionPlan {
  readonly parameters: readonly Type[];
  /** As locals, they come after the parameters. They start at 0. */
  readonly variables: readonly Type[];
  readonly body: Code;
}

function sized(...code: Code): Code {
  const bytes = assemble(code);
  return [integer(bytes.length), bytes];
}

const list = (entries: Code): Code => [integer(entries.length), entries];
const name = (text: string): Code => sized(...new TextEncoder().encode(text));
const section = (id: number, entries: Code): Code => [id, sized(list(entries))];

/** A module for `instantiate`, with the names and kinds of its imports. */
export function moduleOf(
  imports: Record<string, keyof typeof IMPORTS>,
  { parameters, variables, body }: FunctionPlan,
): WebAssembly.Module {
  const [TYPES, IMPORTED, FUNCTIONS, EXPORTS, BODIES] = [1, 2, 3, 7, 10];
  const imported = Object.entries(imports);
  const importedFunctions = imported.filter(([, kind]) => kind === "function").length;
  const declared = list(variables.map((type) => [1, TYPE_CODES[type]]));
  return new WebAssembly.Module(Uint8Array.from(assemble([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(TYPES, [[
      FUNCTION,
      list(parameters.map((type) => TYPE_CODES[type])),
      1,
      TYPE_CODES.i32,
    ]]),
    section(IMPORTED, imported.map(([text, kind]) => [name("host"), name(text), IMPORTS[kind]])),
    section(FUNCTIONS, [0]),
    section(EXPORTS, [[name("run"), 0, importedFunctions]]),
    section(BODIES, [sized(declared, body, UNREACHABLE, END)]),
  ])));
}

/** The function of a module from `moduleOf`, given its imports by name. */
export function instantiate(
  module: WebAssembly.Module,
  host: WebAssembly.ModuleImports,
): (...parameters: number[]) => number {
  return new WebAssembly.Instance(module, { host }).exports.run as () => number;
}

/** Hands out a function's locals. All its parameters must be asked for first. */
export class Locals {
  readonly parameters: Type[] = [];
  readonly variables: Type[] = [];

  parameter(type: Type): Local {
    return local(this.parameters.push(type) - 1);
  }

  variable(type: Type): Local {
    return local(this.parameters.length + this.variables.push(type) - 1);
  }
}
