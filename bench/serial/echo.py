"""Echoes on a new pseudo-terminal, whose path it prints. An argument paces it, in bytes a second."""
import os
import select
import sys
import time
import tty

far, near = os.openpty()
tty.setraw(near)
print(os.ttyname(near), flush=True)
rate = float(sys.argv[1]) if len(sys.argv) > 1 else None
free_at = 0.0

while True:
    if rate:
        # As on a wire, time in which nothing waited to be sent is gone for good.
        idle = not select.select([far], [], [], 0)[0]
        data = os.read(far, max(1, int(rate / 1000)))
        free_at = (time.monotonic() if idle else free_at) + len(data) / rate
        time.sleep(max(0, free_at - time.monotonic()))
    else:
        data = os.read(far, 65536)
    while data:
        data = data[os.write(far, data):]
