// Echoes on a pseudo-terminal's far end until the near end closes.
import { libc, POLLIN, POLLOUT, pollRequest, shouldRetry } from "./libc.ts";

function echo(fd: number): void {
  const buffer = new Uint8Array(65_536);
  for (;;) {
    libc.poll(pollRequest(fd, POLLIN), 1, -1);
    const count = libc.read(fd, buffer, BigInt(buffer.length));
    if (count === 0 || (count < 0 && !shouldRetry())) return;
    for (let done = 0; done < count;) {
      const written = libc.write(fd, buffer.subarray(done), BigInt(count - done));
      if (written >= 0) done += written;
      else if (shouldRetry()) libc.poll(pollRequest(fd, POLLOUT), 1, -1);
      else return;
    }
  }
}

self.onmessage = ({ data: fd }: MessageEvent<number>) => {
  self.postMessage("echoing");
  echo(fd);
  libc.close(fd);
  self.close();
};
