/** What `help()` prints. It fits 80 columns by 24 rows, with the prompt. */
export const TOUR = `\
bench, game, board and all of "gridbench" are in scope, with await and types.
Game   game                            its screen, status and last messages
       game.move("east")               also wait(5), pickUp(), eat("apple")
       game.player.hp                  also fullness, hunger, inventory
       game = bench.game({ seed: 7 })  a new one; also rules, map, player
Board  board                           its channels; it connects on first use
       lamp = board.pwm(9)             also relay, servo, motor, stepper, leds
       lamp.set("25%")                 board.allOff() makes every output safe
       game.on("turn", () => lamp.set(game.player.fullness / 1000))
Bench  pwm(9, "25%")                   sets a pin, and measures its timing
       serial({ duration: "1s" })      the link's throughput; also mode, baud
       measureLinearity(board, { pin: 6 })
       bench.measure("hp", game.player.hp, { min: 1 })
Files  load("lamp.ts")                 runs its scenarios, takes its exports
       saveTest("walk_test.ts")        the game so far, as a regression test
       reset()                         a fresh bench, game and board
Keys   Tab completes, Up recalls, Ctrl-C stops a line, _ is the last value.
       Ctrl-D or exit() leaves, with every output in its safe state.`;
