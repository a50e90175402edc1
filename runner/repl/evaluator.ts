import type { Runtime } from "node:inspector";
import { Session } from "node:inspector/promises";
import { toScript } from "./source.ts";

/**
 * Evaluates in this very process, in V8's REPL mode: `await` works at the top, and a `const` can be
 * declared again. The inspector session is in memory, and opens no port.
 */
export class Evaluator implements Disposable {
  readonly #session = new Session();

  constructor() {
    this.#session.connect();
  }

  /** Resolves with the value of TypeScript source, awaited if it is a promise. */
  async evaluate(source: string): Promise<unknown> {
    const objectGroup = `gridbench.${crypto.randomUUID()}`;

    const request: Runtime.EvaluateParameterType & { replMode: boolean } = {
      expression: toScript(source),
      replMode: true,
      awaitPromise: true,
      objectGroup,
    };
    const { result, exceptionDetails } = await this.#session.post(
      "Runtime.evaluate",
      request,
    ) as unknown as Runtime.EvaluateReturnType;
    const [value] = await this.#fetch(exceptionDetails?.exception ?? result, objectGroup);
    if (exceptionDetails) throw value;
    return value;
  }

  /** Every name in scope. */
  async names(): Promise<string[]> {
    const { names } = await this.#session.post("Runtime.globalLexicalScopeNames", {});
    return [...names, ...Object.getOwnPropertyNames(globalThis)];
  }

  [Symbol.dispose](): void {
    this.#session.disconnect();
  }

  /** The inspector only describes a value; a call on its side hands over the thing itself. */
  async #fetch(
    { value, unserializableValue, objectId }: Runtime.RemoteObject,
    objectGroup: string,
  ): Promise<[unknown]> {
    const scope = await this.#session.post("Runtime.evaluate", { expression: "this", objectGroup });
    await this.#session.post("Runtime.callFunctionOn", {
      objectId: scope.result.objectId,
      functionDeclaration: "function (key, value) { this[key] = value }",
      arguments: [{ value: objectGroup }, { value, unserializableValue, objectId }],
    });
    const fetched = Reflect.get(globalThis, objectGroup);
    Reflect.deleteProperty(globalThis, objectGroup);
    await this.#session.post("Runtime.releaseObjectGroup", { objectGroup });
    return [fetched];
  }
}
