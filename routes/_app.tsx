import type { JSX } from "preact";
import type { AppProps } from "../components/context.ts";

export default function App({ Component, url }: AppProps): JSX.Element {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="dark light" />
        <title>{url.pathname === "/" ? "Live · gridbench" : "Runs · gridbench"}</title>
        <link rel="icon" href="/icon.svg" />
        <link rel="stylesheet" href="/base.css" />
        <link rel="stylesheet" href={url.pathname === "/" ? "/live.css" : "/runs.css"} />
      </head>
      <body>
        <Component />
      </body>
    </html>
  );
}
