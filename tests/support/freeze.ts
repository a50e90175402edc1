/** Source that blocks its thread for ever, as `for (;;);` does, but without burning a core. */
export const FREEZE = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);";
