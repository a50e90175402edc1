import type { Argument, HelpConfiguration, Option } from "@commander-js/extra-typings";

/** The first `Intl` object takes some 15 ms to make, so only the help may pay for it. */
function orList(choices: readonly string[]): string {
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(choices);
}

/** Puts the choices into the sentence, and the default, unquoted, at its end. */
function describe({ description, argChoices, ...given }: Option | Argument): string {
  const [, text, stated] = description.match(/^(.*?)(?: \(default: ([^()]*)\))?$/s)!;
  const value = [given.defaultValue].flat().filter((part) => typeof part !== "object").join(" ");
  const usual = stated ?? given.defaultValueDescription ?? (value === "true" ? "" : value);
  const isListed = argChoices?.every((choice) => text.includes(choice)) ?? true;
  const choices = isListed ? "" : `: ${orList(argChoices!)}`;
  const sentence = text.replaceAll("(default: ", "(by default ");
  return `${sentence}${choices}${usual ? `; by default ${usual}` : ""}`;
}

/** How every command's help words its options and arguments. */
export const helpWording: HelpConfiguration = {
  optionDescription: describe,
  argumentDescription: describe,
};
