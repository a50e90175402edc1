// The public names for map files and the terminal.
export { loadMap } from "../files/load_map.ts";
