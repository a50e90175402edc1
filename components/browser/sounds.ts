import type { GameView } from "../live/state.ts";

/** Each is one tone that glides from a pitch to another, in hertz. */
const TONES = {
  move: { wave: "triangle", from: 180, to: 140, seconds: 0.04, volume: 0.08 },
  eat: { wave: "sine", from: 440, to: 880, seconds: 0.14, volume: 0.15 },
  hit: { wave: "square", from: 220, to: 70, seconds: 0.1, volume: 0.08 },
  over: { wave: "sawtooth", from: 330, to: 45, seconds: 0.9, volume: 0.1 },
} as const;

export type Cue = keyof typeof TONES;

/** The weightiest thing that happened between two views of one game. */
export function cueBetween(before: GameView, after: GameView): Cue | undefined {
  if (after.over && !before.over) return "over";
  return (["hit", "eat", "move"] as const).find((cue) => after.cues[cue] > before.cues[cue]);
}

export function playCue(audio: AudioContext, cue: Cue): void {
  const { wave, from, to, seconds, volume } = TONES[cue];
  const end = audio.currentTime + seconds;
  const tone = new OscillatorNode(audio, { type: wave, frequency: from });
  const envelope = new GainNode(audio, { gain: volume });
  tone.frequency.setValueAtTime(from, audio.currentTime).exponentialRampToValueAtTime(to, end);
  envelope.gain.setValueAtTime(volume, audio.currentTime).exponentialRampToValueAtTime(0.001, end);
  tone.connect(envelope).connect(audio.destination);
  tone.start();
  tone.stop(end);
}
