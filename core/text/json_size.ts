/** Room for a tile map of 1000×1000, a million actions, or a save with 100,000 entities. */
const MOST_CONTAINERS = 1.3e6, MOST_VALUES = 5e6, MOST_NAMES = 200_000, DEEPEST = 200;
/** No shorter text can cost much memory. */
const WORTH_COUNTING = 1e6;
/** Keys are told apart by a hash of this many bits: a few pass for each other, which is no harm. */
const NAME_BITS = 22;

const [QUOTE, BACKSLASH, COMMA, COLON] = [...'"\\,:'].map((mark) => mark.charCodeAt(0));
/** Setting this bit turns [ and ] into { and }. */
const BRACE_BIT = 32, OPEN = 0x7b, CLOSE = 0x7d;

/**
 * Why JSON text is too much to parse, if it is. `JSON.parse` takes up to twenty times the text's
 * size, and running out of memory ends the process, so what the text holds is counted first.
 */
export function jsonSizeProblem(text: string): string | undefined {
  if (text.length < WORTH_COUNTING) return undefined;
  const isKnown = new Uint8Array(1 << NAME_BITS);
  let depth = 0, containers = 0, values = 0, names = 0, hash = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (hash = 0; ++at < text.length && text.charCodeAt(at) !== QUOTE;) {
        if (text.charCodeAt(at) === BACKSLASH) at++;
        hash = Math.imul(hash + text.charCodeAt(at), 0x9e3779b1);
      }
    } else if (code === COMMA) {
      if (++values > MOST_VALUES) return over(MOST_VALUES, "values");
    } else if (code === COLON) {
      const name = hash >>> (32 - NAME_BITS);
      if (!isKnown[name] && ++names > MOST_NAMES) return over(MOST_NAMES, "different keys");
      isKnown[name] = 1;
    } else if ((code | BRACE_BIT) === OPEN) {
      if (++containers > MOST_CONTAINERS) return over(MOST_CONTAINERS, "lists and objects");
      if (++depth > DEEPEST) return over(DEEPEST, "levels of nesting");
    } else if ((code | BRACE_BIT) === CLOSE) depth--;
  }
}

function over(limit: number, what: string): string {
  return `it is over the limit of ${limit.toLocaleString("en")} ${what}`;
}
