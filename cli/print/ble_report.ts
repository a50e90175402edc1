import { figure, withPrefix } from "../../base/format.ts";
import { indent, plain } from "../../base/text.ts";
import type { BlePeer, BleResult } from "../../hw/ble/bleuio.ts";
import { formatHistogram } from "../../terminal/histogram.ts";
import { paint } from "../../terminal/style.ts";
import { table } from "../../terminal/table.ts";
import { describeLatency } from "./link_report.ts";

const time = (seconds: number) => withPrefix(seconds, "s");

function rate(bytesPerSecond: number): string {
  return `${withPrefix(bytesPerSecond, "B/s")}, ${withPrefix(8 * bytesPerSecond, "bit/s")}`;
}

export function formatBleResult(result: BleResult): string {
  const { device, peer, handle, clock, packetTime } = result;
  const summary = table([
    ["link", plain(`${device} to ${peer}, handle ${handle}, ${clock} clock`)],
    ["payload", rate(result.bytesPerSecond)],
    ["wire", `${rate(result.wireBytesPerSecond)}, with the commands around it`],
    [
      "sent",
      `${figure(result.bytes)} B in ${
        figure(result.packets)
      } packets of up to ${result.packet} B, ` +
      `in ${time(result.seconds)}`,
    ],
    ...packetTime
      ? [["a packet", `mean ${time(packetTime.mean)}, ${describeLatency(packetTime)}`]]
      : [],
    ...result.notes.map((note) => ["note", paint("yellow", plain(note))]),
  ]);
  if (!packetTime) return summary;
  return `${summary}\n\n${indent(formatHistogram(packetTime.histogram, time))}`;
}

export function formatBlePeers(peers: readonly BlePeer[]): string {
  if (peers.length === 0) return "No BLE device was heard.";
  const rows = peers.map(({ address, rssi, name }) => [address, `${rssi} dBm`, plain(name ?? "–")]);
  return table([["peer", "signal", "name"], ...rows], [1]);
}
