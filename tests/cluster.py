"""A real Dask scheduler and workers, each in its own process, confined to 127.0.0.1."""

import contextlib
import subprocess
import sys

# Stops a node before it could reach or listen on anything but the loopback address.
LOOPBACK_ONLY = """
import sys
def loopback_only(event, arguments):
    if event in ("socket.connect", "socket.bind", "socket.sendto"):
        if isinstance(arguments[1], tuple) and arguments[1][0] != "127.0.0.1":
            raise RuntimeError(f"{event} beyond 127.0.0.1: {arguments[1]}")
sys.addaudithook(loopback_only)
"""

NODE = """
import asyncio, distributed
async def serve():
    local = dict(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0")
    if len(sys.argv) > 1:
        node = distributed.Worker(sys.argv[1], nthreads=1, local_directory=sys.argv[2], **local)
    else:
        node = distributed.Scheduler(**local)
    async with node:
        print(node.address, flush=True)
        await node.finished()
asyncio.run(serve())
"""


@contextlib.contextmanager
def dask_cluster(folder, workers=2):
    """Yields the scheduler's address and the workers' processes."""
    processes = []

    def start(*arguments):
        command = [sys.executable, "-c", LOOPBACK_ONLY + NODE, *map(str, arguments)]
        with open(folder / f"node{len(processes)}.log", "w") as log:
            processes.append(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log))
        return processes[-1]

    def address_of(process):
        address = process.stdout.readline().decode().strip()
        assert address.startswith("tcp://127.0.0.1:"), f"see the logs in {folder}"
        return address

    try:
        scheduler = address_of(start())
        for worker in [start(scheduler, folder) for _ in range(workers)]:
            address_of(worker)
        yield scheduler, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.communicate()
