import { InputError } from "../../base/errors.ts";

/** Runs a parser, and puts the file's name in its error. */
export async function namingFile<T>(path: string | URL, parse: () => T | Promise<T>): Promise<T> {
  try {
    return await parse();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const named = error.message.replace(
      /^(Cannot read) the [\w ]+:/,
      (_, verb) => `${verb} ${path}:`,
    );
    throw new InputError(named === error.message ? `${path}: ${named}` : named);
  }
}
