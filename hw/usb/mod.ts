// The USB and BLE benchmarks' public names.
export {};
