// Runs in the browser, and hydrates each island that the server marked.
import { h, hydrate } from "preact";

for (const root of document.querySelectorAll<HTMLElement>("[data-island]")) {
  const address = new URL(`${root.dataset.island}.js`, import.meta.url).href;
  import(address).then(({ default: Island }) => {
    hydrate(h(Island, JSON.parse(root.dataset.props!)), root);
  });
}
