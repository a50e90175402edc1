// The public names for map files and the terminal.
export { loadMap, loadPicture } from "../files/load_map.ts";
export { saveMap } from "../files/save_map.ts";
export { openTerminal, type Terminal, type TerminalOptions } from "./terminal.ts";
