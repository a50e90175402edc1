// Turns what is typed at the prompt into the body of an async function. Top-level declarations
// become assignments, so that they outlive their line and can be made again.
import { stripTypeScriptTypes } from "node:module";
import {
  type AnyNode,
  type ImportDeclaration,
  parse,
  type Pattern,
  type VariableDeclaration,
} from "acorn";

export interface Compiled {
  /** It returns the last statement's value, and uses `$import` in place of `import`. */
  readonly body: string;
  readonly declared: readonly string[];
  /** The names that it assigns to, declared or not. */
  readonly assigned: readonly string[];
}

function withoutTypes(source: string): string {
  try {
    // Stripping keeps every column where it was; only a few forms, such as enum, need new code.
    return stripTypeScriptTypes(source, { mode: "strip" });
  } catch {
    return stripTypeScriptTypes(source, { mode: "transform" });
  }
}

function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node).flat().filter((field) => typeof field?.type === "string");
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

/** Rewrites one script. Whatever it does not name keeps its text. */
class Rewriter {
  readonly declared: string[] = [];
  readonly assigned: string[] = [];
  readonly #script: string;
  readonly #hoisted: string[] = [];

  constructor(script: string) {
    this.#script = script;
  }

  body(): string {
    const { body } = parse(this.#script, { ecmaVersion: "latest", sourceType: "module" });
    const rest = body.map((node) => `$value = undefined; ${this.#topLevel(node)};`);
    return ["let $value;", ...this.#hoisted, ...rest, "return $value;"].join("\n");
  }

  #topLevel(node: AnyNode): string {
    switch (node.type) {
      case "VariableDeclaration":
        return this.#assignments(node);
      case "FunctionDeclaration":
      case "ClassDeclaration": {
        if (!node.id) return `$value = ${this.#text(node)}`;
        this.declared.push(node.id.name);
        const assignment = `${node.id.name} = ${this.#text(node)};`;
        if (node.type === "ClassDeclaration") return assignment;
        this.#hoisted.push(assignment);
        return "";
      }
      case "ImportDeclaration":
        return this.#imports(node);
      case "ExportNamedDeclaration":
      case "ExportDefaultDeclaration":
        return node.declaration ? this.#exported(node.declaration) : "";
      case "ExportAllDeclaration":
        return "";
      default:
        return this.#text(node);
    }
  }

  #exported(node: AnyNode): string {
    return node.type.endsWith("Declaration")
      ? this.#topLevel(node)
      : `$value = ${this.#text(node)}`;
  }

  /** An expression, which also fits where a loop declares its `var`. */
  #assignments({ kind, declarations }: VariableDeclaration): string {
    const assignments = declarations.flatMap(({ id, init }) => {
      this.declared.push(...namesIn(id));
      // As ever, `var x;` leaves a value alone.
      if (!init && kind === "var") return [];
      return `${this.#text(id)} = (${init ? this.#text(init) : undefined})`;
    });
    return `void (${assignments.join(", ") || 0})`;
  }

  #imports({ source, specifiers, attributes }: ImportDeclaration): string {
    const options = `{ with: { ${attributes.map((one) => this.#text(one)).join(", ")} } }`;
    const module = `(await $import(${source.raw}, ${options}))`;
    const assignments = specifiers.map((one) => {
      this.declared.push(one.local.name);
      if (one.type === "ImportNamespaceSpecifier") return `${one.local.name} = ${module}`;
      const imported = one.type === "ImportSpecifier" ? one.imported : { name: "default" };
      const key = JSON.stringify("name" in imported ? imported.name : imported.value);
      return `${one.local.name} = ${module}[${key}]`;
    });
    return [module, ...assignments].join(", ");
  }

  #text(node: AnyNode, inFunction = false, parent?: AnyNode): string {
    const loopsOver = parent && "left" in parent && parent.left === node &&
      parent.type.startsWith("For");
    if (node.type === "AssignmentExpression") this.assigned.push(...namesIn(node.left));
    if (loopsOver && node.type !== "VariableDeclaration") {
      this.assigned.push(...namesIn(node as Pattern));
    }
    if (!inFunction && node.type === "ExpressionStatement") {
      return `$value = (${this.#text(node.expression)});`;
    }
    if (!inFunction && node.type === "VariableDeclaration" && node.kind === "var") {
      const assignments = this.#assignments(node);
      if (loopsOver) return this.#text(node.declarations[0].id);
      const startsLoop = parent?.type === "ForStatement" && parent.init === node;
      return startsLoop ? assignments : `${assignments};`;
    }
    return this.#around(node, inFunction || /Function|StaticBlock/.test(node.type));
  }

  /** A node's own text, around that of its children. */
  #around(node: AnyNode, inFunction: boolean): string {
    const imports = node.type === "ImportExpression" ||
      (node.type === "MetaProperty" && node.meta.name === "import");
    let [text, at] = [imports ? "$" : "", node.start];
    // In `{ a = 1 }` the value covers the key, and a template lists its parts by kind.
    for (const child of childrenOf(node).sort((a, b) => a.start - b.start || b.end - a.end)) {
      if (child.start < at) continue;
      text += this.#script.slice(at, child.start) + this.#text(child, inFunction, node);
      at = child.end;
    }
    return text + this.#script.slice(at, node.end);
  }
}

function compileStatements(source: string): Compiled {
  const rewriter = new Rewriter(withoutTypes(source));
  return { body: rewriter.body(), declared: rewriter.declared, assigned: rewriter.assigned };
}

/** Throws a SyntaxError for source that is no TypeScript. */
export function compile(source: string): Compiled {
  // At a prompt, braces far more often hold an object than a block.
  if (/^\s*\{/.test(source)) {
    try {
      return compileStatements(`(${source.replace(/;\s*$/, "")}\n)`);
    } catch { /* It is a block after all. */ }
  }
  try {
    return compileStatements(source);
  } catch (error) {
    // The parsers name a file that does not exist.
    const { message } = error as Error;
    throw new SyntaxError(message.replace(/^SyntaxError: |\s+at file:\S+\s*$/g, ""));
  }
}
