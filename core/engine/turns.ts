import { unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import type { Entity } from "./entity.ts";
import { EVENT_NAMES, EventBus, type EventType } from "./events.ts";
import { applyEdits, type EditBatch } from "./history/edits.ts";
import type { History } from "./history/history.ts";
import { Outcome } from "./history/step_log.ts";
import type { Action } from "./rules.ts";
import { runActors } from "./scheduler.ts";
import { Vision } from "./vision.ts";
import type { World } from "./world.ts";

type Bus = EventBus<Record<string, unknown>>;

/**
 * Carries out actions and delivers events, and keeps apart what the rules do, which a replay does
 * again, from what a script does, which a replay must be told.
 */
export class Turns {
  readonly vision = new Vision();
  /** While replaying: the edits that listeners made during the action in hand, in order. */
  expectedEdits: EditBatch[] | undefined;
  #systems: Bus | undefined;
  #listeners: Bus | undefined;
  #phase: "starting" | "idle" | "acting" = "starting";
  /** How many events the rules have sent during this action. */
  #events = 0;
  #failures: unknown[] | undefined;

  constructor(readonly world: World, readonly history: History) {}

  begin(PlayerClass: typeof Entity): void {
    const { world } = this;
    world.begin(PlayerClass);
    for (const system of world.game.rules.systems ?? []) system(world.game);
    this.vision.remember(world.player);
    this.history.addStep(0, Outcome.Refused);
    this.#phase = "idle";
  }

  on(type: string | EventType<unknown>, listener: (event: unknown) => void): () => void {
    if (typeof type === "string" ? !EVENT_NAMES.has(type) : typeof type?.name !== "string") {
      const { message } = unknownName("event", type, EVENT_NAMES);
      throw new InputError(`${message} defineEvent makes one of your own.`);
    }
    const name = typeof type === "string" ? type : type.name;
    if (typeof listener !== "function") {
      throw new InputError(`Cannot listen to "${name}" with ${quoted(listener)}: give a function`);
    }
    if (this.#phase === "starting") return (this.#systems ??= new EventBus()).on(name, listener);
    if (this.world.journal.byScript) return (this.#listeners ??= new EventBus()).on(name, listener);
    throw new InputError(
      `Cannot listen to "${name}" from within the rules: a save would lose the listener\n` +
        "Subscribe in one of the rules' `systems`.",
    );
  }

  emit(name: string, event: unknown): void {
    this.#systems?.emit(name, event);
    if (this.world.journal.byScript) return this.#listeners?.emit(name, event);
    this.#events++;
    if (this.expectedEdits || this.#listeners?.hasListeners(name)) this.#interrupt(name, event);
  }

  /** Lets the script have its say in the middle of an action, and notes what it changes. */
  #interrupt(name: string, event: unknown): void {
    const { world, expectedEdits } = this;
    world.journal.handToScript();
    try {
      if (expectedEdits?.[0]?.event === this.#events) applyEdits(world, expectedEdits.shift()!);
      this.#listeners?.emit(name, event);
    } catch (error) {
      // The action runs to its end first: half a turn could be neither saved nor replayed.
      (this.#failures ??= []).push(error);
    }
    this.history.keepEdits(this.#events);
    world.journal.handToRules();
  }

  act(given: Action): boolean {
    const { world, history } = this, { actions } = world.game.rules;
    if (typeof given?.type !== "string" || !Object.hasOwn(actions, given.type)) {
      throw unknownName("action", given?.type ?? given, Object.keys(actions));
    }
    this.#refuseMidAction("act");
    if (world.over) return false;
    const number = history.actions.numberOf(given), action = history.actions.list[number];
    this.#listeners?.emit("action", { action });
    if (world.over) return false;

    // The script may have changed tiles before the player's eyes.
    this.vision.correctMemory(world.player);
    history.keepEdits(0);
    world.journal.handToRules();
    this.#phase = "acting";
    this.#events = 0;
    const { turn } = world;
    let outcome: Outcome;
    try {
      outcome = this.#carryOut(action);
    } catch (error) {
      (this.#failures ??= []).push(error);
      outcome = world.turn > turn ? Outcome.TookTurn : Outcome.Threw;
    }
    this.#phase = "idle";
    this.vision.remember(world.player);
    history.addStep(number, outcome);

    const failures = this.#failures;
    this.#failures = undefined;
    if (outcome === Outcome.TookTurn) this.#listeners?.emit("turn", { turn: world.turn });
    if (failures) throw failures[0];
    return outcome === Outcome.TookTurn;
  }

  #carryOut(action: Action): Outcome {
    const { world } = this, { game } = world;
    this.#systems?.emit("action", { action });
    const tookTurn = game.rules.actions[action.type](game, action);
    if (typeof tookTurn !== "boolean") {
      throw new InputError(
        `Cannot finish the action "${action.type}": it must return whether it took the turn`,
      );
    }
    if (!tookTurn) return Outcome.Refused;
    if (!world.over) runActors(game);
    // A player who was delayed owes the others further rounds.
    for (const { player } = world; player.energy < 0 && !world.over;) {
      player.energy++;
      runActors(game);
    }
    world.turn++;
    this.#systems?.emit("turn", { turn: world.turn });
    return Outcome.TookTurn;
  }

  /** The history, complete up to now. */
  settle(purpose: string): History {
    this.#refuseMidAction(purpose);
    this.history.keepEdits(0);
    return this.history;
  }

  #refuseMidAction(purpose: string): void {
    if (this.#phase === "idle") return;
    throw new InputError(
      `Cannot ${purpose} in the middle of an action\n` +
        'Do it between actions, or in a script\'s "action" or "turn" listener.',
    );
  }
}
