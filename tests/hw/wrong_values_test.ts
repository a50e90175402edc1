// `run` checks no types, so a call takes a value of another type as it was meant, or names it.
import { adalight, analyseTrace, expect, LineReader, openLink, toVcd, withFaults } from "gridbench";
import { wallClock } from "../../hw/links/clock.ts";
import { Bench } from "../../runner/bench.ts";

Deno.test("either clock takes a time with its unit", async () => {
  const link = await openLink("uno");
  for (const clock of [link.clock, wallClock]) {
    const start = clock.now();
    await new Promise((resolve) => clock.after("10ms", resolve));
    expect(clock.now() - start).toBeGreaterThan(0.00999);
  }
  await link.close();
});

Deno.test("a value of the wrong type is refused by name", async () => {
  const bench = new Bench({ seed: 1, device: "uno" });
  const board = await bench.board(), link = await bench.link();
  const calls = [
    ['"A7"', () => link.write("A7")],
    ['"1s"', () => link.read("1s")],
    ['"1"', () => link.heartbeat(0xfe, "1")],
    ['"soon"', () => link.clock.after("soon", () => {})],
    ["callback", () => link.clock.after(1)],
    ["Cannot send 5", () => new LineReader(link).send(5)],
    ["Cannot expect 5", () => new LineReader(link).expect(5)],
    ['"uno" as a link', () => new LineReader("uno")],
    ['"uno" as a link', () => withFaults("uno")],
    ['"no" as realTime', () => openLink("uno", { realTime: "no" })],
    ["a list as a duration", () => board.relay(7).pulse([1])],
    ["a listener", () => board.onChange("log")],
    ["a listener", () => board.button(2).onPress()],
    ['"low" as a pin', () => link.probe.setInput(3, "low")],
    ["listener", () => link.probe.watch(3)],
    ["9600 as the options", () => bench.link("uno", 9600)],
    ['"hello" as a screen', () => bench.show("hello")],
    ['"save.json" as a game', () => bench.adopt("save.json")],
    ["width", () => adalight(bench, "uno")],
    ['"a.vcd" as a trace', () => analyseTrace("a.vcd")],
    ['"a.vcd" as a trace', () => toVcd("a.vcd")],
  ];
  for (const [name, call] of calls) {
    expect(await Promise.try(call).catch((error) => error))
      .toMatchObject({ fault: "input", message: expect.stringContaining(name) });
  }
  await bench.close();
});
