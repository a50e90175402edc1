/** The clock of an Uno's ATmega328P, real or emulated. */
export const CPU_HZ = 16_000_000;
