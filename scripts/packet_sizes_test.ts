// How a link's throughput depends on the size of each write. Try it with --device /dev/ttyACM0.
import { scenario, sweepLink } from "gridbench";

scenario("every packet size echoes intact, near the line's limit", async (bench) => {
  const link = await bench.link();
  const duration = bench.param("duration", "100ms");
  const runs = await sweepLink(link, { baud: "115.2k", packet: [1, 8, 32], duration });

  // A byte is ten bits on the line.
  const limit = 115_200 / 10;
  for (const { packet, bytesPerSecond, lost, corrupted, extra } of runs) {
    bench.measure(`rate, ${packet} B packets`, bytesPerSecond, { min: 0.8 * limit, unit: "B/s" });
    bench.measure(`damage, ${packet} B packets`, lost + corrupted + extra, { max: 0, unit: "B" });
  }
});
