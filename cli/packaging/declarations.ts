// The types of the package's libraries, as declaration files that any `tsc` reads.
import { join, relative, SEPARATOR } from "@std/path";
import { Project, ts } from "ts-morph";
import { ownFile } from "../../runner/installation.ts";

const SPECIFIER = /\b(from |import\(|import |declare module )"([^"]+)"/g;

/** The files that the entries' types reach, by their paths from our root. */
export function declarationsOf(entries: readonly string[]): Map<string, string> {
  const project = new Project({
    compilerOptions: {
      strict: true,
      declaration: true,
      emitDeclarationOnly: true,
      allowImportingTsExtensions: true,
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      types: [],
    },
  });
  for (const entry of entries) project.addSourceFileAtPath(entry);
  project.resolveSourceFileDependencies();

  const files = new Map<string, string>(), reached = new Set(entries);
  for (const path of reached) {
    const [output] = project.getSourceFileOrThrow(path).getEmitOutput().getOutputFiles();
    if (!output) throw new Error(`Cannot declare the types of ${path}: give its exports types`);
    const text = output.getText().replace(SPECIFIER, (whole, keyword, specifier, at, all) => {
      const isComment = /^\s*(\/\/|\/?\*)/.test(all.slice(all.lastIndexOf("\n", at) + 1, at));
      if (isComment) return whole;
      // Packages are bundled in, so a user has none of their types.
      if (!specifier.startsWith(".")) throw new Error(`Cannot ship ${path}: it shows ${specifier}`);
      reached.add(join(path, "..", specifier));
      return `${keyword}"${specifier.replace(/\.ts$/, ".js")}"`;
    });
    const name = relative(ownFile("./"), path).replaceAll(SEPARATOR, "/");
    files.set(name.replace(/\.ts$/, ".d.ts"), text);
  }
  return files;
}
