/** @internal What the play screen can do besides single actions. */
export const SCREEN_COMMANDS = [
  "explore",
  "travel",
  "inventory",
  "look",
  "messages",
  "help",
] as const;

/** `explore` and `travel` take steps until something happens; the others take no turn. */
export type ScreenCommand = typeof SCREEN_COMMANDS[number];
