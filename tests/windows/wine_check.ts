// `deno task test:windows`: Deno's Windows build runs gridbench under Wine.
import { simavr } from "../hw/flash/simavr_board.ts";
import { standardFirmata } from "../support/standard_firmata.ts";
import { testWith } from "../support/tools.ts";
import { commandChecks } from "./command_checks.ts";
import { portChecks } from "./port_checks.ts";
import { safetyChecks } from "./safety_checks.ts";
import { Wine, wineNeeds } from "./wine.ts";

let started: Promise<Wine> | undefined;
Deno.test.afterAll(() => started?.then((wine) => wine[Symbol.asyncDispose](), () => {}));

const needs = [wineNeeds, simavr, standardFirmata].flat();
for (const [name, check] of Object.entries({ ...portChecks, ...safetyChecks, ...commandChecks })) {
  testWith(needs, name, async () => check(await (started ??= Wine.start())));
}
