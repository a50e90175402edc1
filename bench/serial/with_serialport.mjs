// Prints serialport's echo rate and its median round trip under Node, unverified. It takes PATH and
// SECONDS, and runs in a folder where serialport is installed.
import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import process from "node:process";

const { SerialPort } = createRequire(`${process.cwd()}/`)("serialport");
const port = new SerialPort({ path: process.argv[2], baudRate: 57600 });
const milliseconds = 1000 * Number(process.argv[3]);

/** Keeps `inFlight` bytes under way, and notes the time of each arrival. */
function exchange(inFlight) {
  const times = [performance.now()];
  let sent = inFlight, received = 0;
  port.write(Buffer.alloc(inFlight));
  return new Promise((resolve) => {
    port.removeAllListeners("data").on("data", (bytes) => {
      received += bytes.length;
      times.push(performance.now());
      if (times.at(-1) - times[0] < milliseconds) {
        port.write(bytes);
        sent += bytes.length;
      } else if (received === sent) resolve({ times, received });
    });
  });
}

const stream = await exchange(16384), { times } = await exchange(1);
const trips = times.slice(1).map((time, at) => time - times[at]).sort((a, b) => a - b);
console.log(JSON.stringify({
  rate: 1000 * stream.received / (stream.times.at(-1) - stream.times[0]),
  roundTrip: trips[trips.length >> 1] / 1000,
}));
port.close();
