"""The sign under cocotb and Icarus.

    glowcast export sign --out out
    python3 test_sign.py
"""

import sys
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge, with_timeout
from cocotb.utils import get_sim_time
from cocotb_tools.runner import get_results, get_runner

CLOCK_PS = 83_334
CLOCKS_PER_BIT = 6
POLL_WITH_TAG_7 = bytes.fromhex("00 03 10 07 05 A5 EC 26 AC 00")


async def power_up(sign):
    sign.rx.value = 1
    Clock(sign.clock, CLOCK_PS, "ps").start()
    await ClockCycles(sign.clock, 12)


async def read_byte(sign):
    await FallingEdge(sign.tx)
    await ClockCycles(sign.clock, CLOCKS_PER_BIT // 2)
    byte = 0
    for bit in range(8):
        await ClockCycles(sign.clock, CLOCKS_PER_BIT)
        byte |= int(sign.tx.value) << bit
    return byte


async def write_bytes(sign, data):
    for byte in data:
        for bit in range(10):
            sign.rx.value = (1 << 9 | byte << 1) >> bit & 1
            await ClockCycles(sign.clock, CLOCKS_PER_BIT)


@cocotb.test()
async def the_light_flashes_at_100_khz_in_silence(sign):
    await power_up(sign)
    starts = []
    for _ in range(11):
        await with_timeout(FallingEdge(sign.oe_n), 20, "us")
        starts.append(get_sim_time("us"))
    assert abs(starts[-1] - starts[0] - 100) < 0.1


@cocotb.test()
async def a_poll_is_answered_with_the_panels_size_and_its_tag(sign):
    await power_up(sign)
    cocotb.start_soon(write_bytes(sign, POLL_WITH_TAG_7))
    status = [await with_timeout(read_byte(sign), 100, "us") for _ in range(16)]
    assert status[:6] == [0xA5, 1, 0, 64 // 8, 16, 7]


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(
        sources=["out/sign.v"],
        hdl_toplevel="sign",
        build_dir="out/cocotb",
        timescale=("1ps", "1ps"),
        always=True,
    )
    results = runner.test(hdl_toplevel="sign", test_module=Path(__file__).stem)
    sys.exit(get_results(results)[1])
