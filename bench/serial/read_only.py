"""Prints the rate at which bare reads take a terminal's bytes, unchecked. Takes PATH SECONDS."""
import os
import sys
import termios
import time
import tty

port, seconds = os.open(sys.argv[1], os.O_RDONLY | os.O_NOCTTY), float(sys.argv[2])
# The default would throw input away, which can leave a waiting writer asleep for ever.
tty.setraw(port, termios.TCSANOW)
count, start = 0, time.perf_counter()
while (elapsed := time.perf_counter() - start) < seconds:
    count += len(os.read(port, 65536))
print(count / elapsed)
