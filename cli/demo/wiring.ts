import { foodConsumer } from "../../core/components/food.ts";
import { health } from "../../core/components/health.ts";
import type { Game } from "../../core/game/game.ts";
import type { Board } from "../../hw/board/board.ts";
import { OUR_FIRMWARE } from "../../hw/firmata/protocol.ts";
import { bind } from "../../runner/bindings.ts";

export const LAMP_PIN = 6;

const BEARINGS = Array.from({ length: 16 }, (_, index) => index * Math.PI / 8);
const SONAR_CELLS = 8;

/** How far it is from the player to a wall along a bearing, as a share of the sonar's range. */
function clearance({ player, level }: Game, angle: number): number {
  for (let cells = 1; cells <= SONAR_CELLS; cells++) {
    const x = Math.round(player.x + cells * Math.sin(angle));
    const y = Math.round(player.y - cells * Math.cos(angle));
    if (!level.tileAt(x, y)?.transparent) return (cells - 1) / SONAR_CELLS;
  }
  return 1;
}

/** Joins a game to outputs, for `demo` and `dashboard`. What its player lacks counts as 0. */
export function wire(game: Game, board: Board): () => void {
  const { player } = game;
  const lamp = board.pwm(LAMP_PIN, { name: "lamp" });
  const relay = board.relay(7, { name: "hit relay", solidState: true });
  const needle = board.servo(9, { name: "health" });
  const motor = board.motor({ in1: 4, in2: 8, pwm: 5, name: "treadmill" });
  const healthShare = () => {
    const body = player.find(health);
    return body ? body.hp / body.maxHp : 0;
  };
  const bindings = [
    bind.level(game, lamp, () => player.find(foodConsumer)?.fullness ?? 0, { from: [0, 1000] }),
    bind.level(game, needle, healthShare, { from: [0, 1], to: [0, 180] }),
    bind.pulse(game, "attack", relay, { when: () => true, duration: "60ms" }),
    game.on("move", ({ entity, fromX }) => {
      if (entity === player) motor.set(Math.sign(player.x - fromX) * 0.6);
    }),
    game.on("death", ({ entity }) => entity === player && motor.coast()),
  ];
  if (board.firmware === OUR_FIRMWARE) {
    const matrix = board.leds(2, { name: "map panel", width: 8, height: 8 });
    const bars = board.tlc5940({ name: "sonar", xlat: 12 });
    const sound = () => BEARINGS.forEach((angle, bar) => bars.set(bar, clearance(game, angle)));
    sound();
    bindings.push(bind.screen(game, matrix), game.on("turn", sound));
  }
  return () => bindings.forEach((unbind) => unbind());
}
