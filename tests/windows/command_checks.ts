export const commandChecks = {};
