// A game as one HTML file.

const escapeHtml = (text: string) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Tells a page that `build` wrote, and may replace, from one of the user's. */
export const GENERATOR_TAG = '<meta name="generator" content="gridbench">';

/** A game that fails before it has drawn anything would leave a black page. */
const SHOW_FAILURE = `addEventListener("error", ({ message }) => {
  const game = document.getElementById("game");
  if (!game.querySelector("div")) game.textContent = "The game cannot start. " + message;
});`;

/**
 * The script is inline, since a browser loads no module beside a page that is opened from disk.
 * In code, what would end it can only be inside a string, a pattern or a comment.
 */
export function pageWith(title: string, script: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${GENERATOR_TAG}
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>html, body, main { height: 100%; margin: 0; background: #000; color: #cfd6de; }</style>
</head>
<body>
<main id="game"><noscript>This game needs JavaScript.</noscript></main>
<script>${SHOW_FAILURE}</script>
<script type="module">${script.replace(/<(?=!--|\/script)/gi, "\\x3C")}</script>
</body>
</html>
`;
}
