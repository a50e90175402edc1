"""Streams on a new pseudo-terminal, whose path it prints. Takes KIND, and perhaps a pace.

KIND is 8, 16 or 32 for a counter, "lines" for a count alone, "readings" for a count after readings
of changing width, or "words" for one after ever new words. Without a pace it repeats its data as
fast as the terminal takes it. With one, in bytes a second, a counter or "lines" leaves out every
997th value, and prints how many bytes or lines that is in two seconds' worth; it sends those once
it has heard a byte.
"""
import array
import os
import random
import sys
import time
import tty

kind, rate = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else None
numbers = [n for n in range(3 * rate if rate else 1 << 21) if not rate or n % 997 != 996]
if kind == "lines":
    width, data = 13, b"".join(b"count=%d\n" % (n + 100_000) for n in numbers)
elif kind == "readings":
    pick = random.Random(1).randrange
    data = b"".join(
        b"ms=%d x=%.2f adc=%d seq=%d\r\n" % (10 * n + pick(3), pick(-999, 999) / 50, pick(1024), n)
        for n in numbers[:500_000]
    )
elif kind == "words":
    pick = random.Random(1).choices
    data = b"".join(b"%s seq=%d\n" % (bytes(pick(range(97, 123), k=8)), n) for n in numbers[:500_000])
else:
    width = int(kind) // 8
    code = {1: "B", 2: "H", 4: "I"}[width]
    data = array.array(code, (n % 256**width for n in numbers)).tobytes()

far, near = os.openpty()
tty.setraw(near)


def write(data):
    while data:
        data = data[os.write(far, data):]


if not rate:
    print(os.ttyname(near), flush=True)
    while True:
        write(memoryview(data))

# It ends well after a gap, which only the values that follow can prove.
count = 2 * rate // width
count -= 40 * (count % 996 < 20)
data = data[:count * width]
lost = (numbers[count - 1] + 1 - count) * (1 if kind == "lines" else width)
print(os.ttyname(near), len(data), lost, flush=True)
os.read(far, 1)
start, lump = time.monotonic(), max(1, rate // 1000)
for at in range(0, len(data), lump):
    time.sleep(max(0, start + (at + lump) / rate - time.monotonic()))
    write(data[at:at + lump])
time.sleep(60)
