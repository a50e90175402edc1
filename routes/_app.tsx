import type { JSX } from "preact";
import type { AppProps } from "../components/context.ts";

/** Each has a style sheet of its name. Every other address is one of the saved runs. */
const SECTIONS: Record<string, string> = { "/": "Live", "/capture": "Capture" };

export default function App({ Component, url }: AppProps): JSX.Element {
  const section = SECTIONS[url.pathname] ?? "Runs";
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="dark light" />
        <title>{`${section} · gridbench`}</title>
        <link rel="icon" href="/icon.svg" />
        <link rel="stylesheet" href="/base.css" />
        <link rel="stylesheet" href={`/${section.toLowerCase()}.css`} />
      </head>
      <body>
        <Component />
      </body>
    </html>
  );
}
