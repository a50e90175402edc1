// Turns what is typed at the prompt into the body of an async function. Top-level declarations
// become globals, so that they outlive their line and can be made again.
import { stripTypeScriptTypes } from "node:module";
import {
  type ImportDeclaration,
  type ModuleDeclaration,
  parse,
  type Pattern,
  type Statement,
} from "acorn";

export interface Compiled {
  /** It returns the last expression's value, and calls `$import` for each module. */
  readonly body: string;
  readonly declared: readonly string[];
}

function withoutTypes(source: string): string {
  // Stripping keeps every column where it was; only these few forms need new code.
  const modes = /\b(enum|namespace|constructor)\b/.test(source)
    ? ["strip", "transform"] as const
    : ["strip"] as const;
  for (const mode of modes) {
    try {
      return stripTypeScriptTypes(source, { mode });
    } catch { /* The parser below words a syntax error better. */ }
  }
  return source;
}

function parseLine(source: string) {
  const script = withoutTypes(source);
  const importCalls: number[] = [];
  const { body } = parse(script, {
    ecmaVersion: "latest",
    allowAwaitOutsideFunction: true,
    allowImportExportEverywhere: true,
    onToken: ({ type, start }) => {
      if (type.keyword === "import" && /^import\s*\(/.test(script.slice(start))) {
        importCalls.push(start);
      }
    },
  });
  /** A part of the script, with its `import(` calls made ours. */
  const text = ({ start, end }: { start: number; end: number }) =>
    [start, ...importCalls.filter((at) => at >= start && at < end)]
      .map((from, index, cuts) => script.slice(from, cuts[index + 1] ?? end)).join("$");
  return { statements: body, text };
}

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "ObjectPattern":
      return pattern.properties.flatMap((one) =>
        namesIn(one.type === "Property" ? one.value : one)
      );
    case "RestElement":
      return namesIn(pattern.argument);
    case "AssignmentPattern":
      return namesIn(pattern.left);
    default:
      return [];
  }
}

function importAsAssignments({ source, specifiers }: ImportDeclaration): string {
  const module = `(await $import(${source.raw}))`;
  const assignments = specifiers.map((one) => {
    if (one.type === "ImportNamespaceSpecifier") return `${one.local.name} = ${module}`;
    const imported = one.type === "ImportSpecifier" ? one.imported : { name: "default" };
    return `${one.local.name} = ${module}[${
      JSON.stringify("name" in imported ? imported.name : imported.value)
    }]`;
  });
  return `${[module, ...assignments].join(", ")};`;
}

function compileStatements(source: string): Compiled {
  const { statements, text } = parseLine(source);
  const declared: string[] = [], hoisted: string[] = [];

  function compileOne(node: Statement | ModuleDeclaration, last: boolean): string {
    switch (node.type) {
      case "VariableDeclaration":
        return node.declarations.map(({ id, init }) => {
          declared.push(...namesIn(id));
          // As ever, `var x;` leaves a value alone.
          if (!init && node.kind === "var") return "";
          return `void (${text(id)} = (${init ? text(init) : undefined}));`;
        }).join("");
      case "FunctionDeclaration":
        declared.push(node.id.name);
        hoisted.push(`${node.id.name} = ${text(node)};`);
        return "";
      case "ClassDeclaration":
        declared.push(node.id.name);
        return `${node.id.name} = ${text(node)};`;
      case "ImportDeclaration":
        declared.push(...node.specifiers.map(({ local }) => local.name));
        return importAsAssignments(node);
      case "ExportNamedDeclaration":
        return node.declaration ? compileOne(node.declaration, false) : "";
      case "ExpressionStatement":
        return `${last ? "return" : "void"} (${text(node.expression)});`;
      default:
        return `${text(node)};`;
    }
  }

  const rest = statements.map((node) => compileOne(node, node === statements.at(-1)));
  return { body: [...hoisted, ...rest].join("\n"), declared };
}

/** Throws a SyntaxError for source that is no TypeScript. */
export function compile(source: string): Compiled {
  // At a prompt, braces far more often hold an object than a block.
  if (/^\s*\{[^]*\}\s*$/.test(source)) {
    try {
      return compileStatements(`(${source})`);
    } catch { /* It is a block after all. */ }
  }
  return compileStatements(source);
}

const TEXT_OR_COMMENT =
  /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|\/\/.*|\/\*[^]*?\*\//g;

/**
 * Whether more lines could still make it whole. A parser cannot tell, since the types of an
 * unfinished statement cannot be stripped; so this looks for an open bracket, template or comment.
 */
export function isUnfinished(source: string): boolean {
  try {
    compile(source);
    return false;
  } catch {
    const code = source.replace(TEXT_OR_COMMENT, (text) => text.startsWith("/") ? "" : "0");
    if (/`|\/\*|(=>|[=+*&|?:,-])\s*$/.test(code)) return true;
    const count = (brackets: RegExp) => code.match(brackets)?.length ?? 0;
    return !/["']/.test(code) && count(/[([{]/g) > count(/[)\]}]/g);
  }
}
