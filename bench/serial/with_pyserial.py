"""Prints pyserial's best echo rate and its median round trip, unverified. Takes PATH SECONDS."""
import json
import statistics
import sys
import time

import serial

port = serial.Serial(sys.argv[1], 57600, timeout=5)
seconds = float(sys.argv[2])
block = bytes(range(256)) * 16


def rate(blocks_ahead):
    port.write(block * blocks_ahead)
    count, start = 0, time.perf_counter()
    while time.perf_counter() - start < seconds:
        port.write(block)
        count += len(port.read(len(block)))
    elapsed = time.perf_counter() - start
    port.read(len(block) * blocks_ahead)
    return count / elapsed


def round_trip():
    times, end = [], time.perf_counter() + seconds
    while (start := time.perf_counter()) < end:
        port.write(b"x")
        port.read(1)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


print(json.dumps({"rate": max(rate(0), rate(2)), "roundTrip": round_trip()}))
