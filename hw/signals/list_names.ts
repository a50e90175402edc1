const MOST_LISTED = 12, LONGEST_NAME = 80;

/** Channels' names for an error message, which stays short however many a file has. */
export function listNames(channels: readonly { readonly name: string }[]): string {
  const shown = channels.slice(0, MOST_LISTED), more = channels.length - shown.length;
  const names = shown.map(({ name }) => name.slice(0, LONGEST_NAME)).join(", ");
  return more > 0 ? `${names} and ${more} more` : names || "none";
}
