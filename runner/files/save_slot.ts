import { dirname, join } from "@std/path";
import { fileProblem, UsageError } from "../../base/errors.ts";
import type { Game } from "../../core/game/game.ts";
import { saveGame } from "./game_files.ts";

const SAVES_FOLDER = join(".gridbench", "saves");
const EXTENSION = ".save.json";

/** The file that a game in play is saved to. */
export class SaveSlot {
  /** Whether it has been saved to in this run. */
  used = false;
  path: string;
  readonly #named: boolean;

  /** Without a path, the game gets a name of its own, so that it replaces no other game's save. */
  constructor(private readonly game: Game, path?: string) {
    const name = `${game.rules.name.replace(/[^\w-]+/g, "_").slice(0, 40)}-${game.seed}`;
    this.#named = path !== undefined;
    this.path = path ?? join(SAVES_FOLDER, name + EXTENSION);
    for (let copy = 2; path === undefined && modified(this.path) !== undefined; copy++) {
      this.path = join(SAVES_FOLDER, `${name}-${copy}${EXTENSION}`);
    }
  }

  /** A game that is over has no use for a save, nor one that was opened only for a look. */
  get wanted(): boolean {
    return !this.game.over && (this.game.turn > 0 || this.#named);
  }

  save(path = this.path): void {
    if (!path.trim()) throw new UsageError("Cannot save to a file without a name");
    // A name typed in the game must not cost a file that is no save.
    if (path !== this.path && modified(path) !== undefined && !path.endsWith(EXTENSION)) {
      throw new UsageError(`Cannot save to ${path}: it exists, and is not named *${EXTENSION}`);
    }
    try {
      if (dirname(path) === SAVES_FOLDER) Deno.mkdirSync(SAVES_FOLDER, { recursive: true });
    } catch (error) {
      throw new UsageError(`Cannot write ${path}: ${fileProblem(error)}`);
    }
    saveGame(path, this.game);
    this.path = path;
    this.used = true;
  }
}

function modified(path: string): number | undefined {
  try {
    return Deno.statSync(path).mtime?.getTime() ?? 0;
  } catch {
    return undefined;
  }
}

/** The game that was last saved under a name of its own. */
export function newestSave(): string {
  const names = modified(SAVES_FOLDER) === undefined ? [] : [...Deno.readDirSync(SAVES_FOLDER)];
  const [newest] = names.filter(({ name }) => name.endsWith(EXTENSION))
    .map(({ name }) => join(SAVES_FOLDER, name))
    .sort((a, b) => modified(b)! - modified(a)!);
  if (newest) return newest;
  throw new UsageError(
    `Cannot resume: ${SAVES_FOLDER} holds no saved game\nName one, as in --resume my.save.json.`,
  );
}
